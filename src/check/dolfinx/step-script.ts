import { isRadial, RATES } from "../../fem/statement.ts";
import { fieldsByPart } from "../../problem/complex/parts.ts";
import { fieldDegrees } from "../../problem/degrees.ts";
import { fieldsOf, type SolveStep } from "../../problem/schema.ts";
import { VfemError } from "../../support/errors.ts";
import { listOf } from "../../support/words.ts";
import { Data } from "./data.ts";
import { Driver } from "./drivers.ts";
import { heading, listed } from "./names.ts";
import { cannotState } from "./refuse.ts";
import { confinedTo, ofStep, type Setting, weightOf } from "./setting.ts";
import { solverLines } from "./solver-choice.ts";
import { real } from "./translate.ts";
import {
  applyIntegrals,
  conditionsOf,
  equationIntegrals,
  formLines,
  type Inertia,
  type Integral,
  penFor,
  rateOf,
  robinIntegrals,
  testOf,
} from "./weak-form.ts";

/** The functions that stand for the first and the second derivative in time. */
const RATE_NAMES = ["rate", "acceleration"];

function complexLines({ problem, names }: Setting, index: number): string[] {
  const step = problem.steps[index];
  const [re, im] = "solve" in step ? fieldsByPart(step) : [];
  if (!im) return [];
  const wholes = re.map((field, a) => `${names.of(field)} + i ${names.of(im[a])}`);
  return [`# The usual build of DOLFINx is real, so a complex field stands as its two parts: ${listOf(wholes)}.`];
}

/** A displacement's first field is radial, in the real part and in the imaginary. */
function axisLines(setting: Setting, index: number): string[] {
  const statement = setting.statements[index];
  const radial = statement?.components.flatMap((_, a) => (isRadial(statement, a) ? a : [])) ?? [];
  return radial.map((a) => `${ofStep(setting, index, "problem")}.hold_on_axis(field=${a})`);
}

function spaceLines(setting: Setting, index: number, degrees: number[], order: number): string[] {
  const { problem, names, mesh } = setting;
  const fields = fieldsOf(problem.steps[index]);
  const [space, solution, test] = ["space", "solution", "test"].map((name) => ofStep(setting, index, name));
  const unpacked = (whole: string, value: string, parts: string[]) =>
    parts.length > 1
      ? [`${whole} = ${value}`, `${parts.join(", ")} = ufl.split(${whole})`]
      : [`${whole} = ${parts[0]} = ${value}`];
  const unknown = `fem.Function(${space})`;
  const rates = RATES.slice(0, order).flatMap((rate, k) =>
    unpacked(
      ofStep(setting, index, RATE_NAMES[k]),
      unknown,
      fields.map((field) => rateOf(setting, rate, field)),
    ),
  );
  const isStraight = mesh.quadratic?.curved && !degrees.includes(2);
  return [
    `# Lagrange elements: ${listOf(fields.map((field, a) => `P${degrees[a]} for ${names.of(field)}`))}.`,
    ...complexLines(setting, index),
    ...(isStraight ? ["# They lie on the curved cells of the other steps here, and on straight ones in vfem."] : []),
    `${space} = ${names.the("domain")}.space(${degrees.join(", ")})`,
    ...unpacked(
      solution,
      unknown,
      fields.map((field) => names.of(field)),
    ),
    ...unpacked(
      test,
      `ufl.TestFunction(${space})`,
      fields.map((field) => testOf(setting, field)),
    ),
    ...(order > 0 ? ["# The derivatives in time, which the scheme ties to the solution.", ...rates] : []),
  ];
}

function dirichletLines(setting: Setting, data: Data, index: number): string[] {
  const { mesh, tags, statements } = setting;
  const count = statements[index]?.components.length ?? 0;
  const entries = Array.from({ length: count }, (_, a) => conditionsOf(setting, index, a)).flatMap((conditions, a) =>
    conditions.flatMap((condition) => {
      if (!("dirichlet" in condition)) return [];
      const { dimension, labels } = condition;
      const where = [
        `labels=${listed(labels)}`,
        ...(count > 1 ? [`field=${a}`] : []),
        ...(dimension === mesh.d - 1 ? [] : [`dimension=${dimension}`]),
      ];
      return `    tools.Dirichlet(${data.nodal(condition.dirichlet)}, ${where.join(", ")}),${tags.named(dimension, labels)}`;
    }),
  );
  const variable = ofStep(setting, index, "conditions");
  if (entries.length === 0) return [`${variable} = []`];
  const order = count > 1 ? " Fields are counted from 0." : "";
  return [`# Values held at nodes. Where two labels meet, the later wins.${order}`, `${variable} = [`, ...entries, "]"];
}

function periodicLines(setting: Setting, index: number): string[] {
  const { mesh, tags, statements } = setting;
  const { periodic = [], components = [] } = statements[index] ?? {};
  const entries = periodic.map(({ parts, shift, component }) => {
    const { dimension } = parts[0];
    const sides = parts.map((part) => tags.of(dimension, [part]));
    const where = [
      ...sides.map((labels) => listed(labels)),
      `shift=${listed(shift.map(real))}`,
      ...(components.length > 1 ? [`field=${component}`] : []),
      ...(dimension === mesh.d - 1 ? [] : [`dimension=${dimension}`]),
    ];
    return `    tools.Periodic(${where.join(", ")}),${tags.named(dimension, sides.flat())}`;
  });
  if (entries.length === 0) return [];
  const variable = ofStep(setting, index, "periodic");
  return [
    "# Sides with the same values. The shift leads from the first to the second.",
    `${variable} = [`,
    ...entries,
    "]",
  ];
}

/** M comes from `dtt`, or else from `dt`, or else is the plain mass. */
function massIntegrals(setting: Setting, index: number, inertias: Inertia[]): Integral[] {
  const { problem, names, mesh, domains, statements } = setting;
  const { solve } = problem.steps[index] as SolveStep;
  if (statements[index]?.nonlinear || statements[index]?.nonlinearMass)
    throw new VfemError("input", "Modes need a linear problem, and this one is not.");
  const rate = RATES.findLast((rate) => inertias.some((inertia) => inertia.rate === rate));
  const terms = solve.map((field) => `${names.of(field)}*${testOf(setting, field)}`);
  if (!rate) return [{ terms, dimension: mesh.d, labels: domains[index] }];
  const own = inertias.filter((inertia) => inertia.rate === rate);
  const massless = solve.filter((field) => !own.some((inertia) => inertia.field === field));
  if (massless.length > 0) throw cannotState("the modes of a field without mass", `Here that is ${listOf(massless)}.`);
  return own.map(({ field, integral }) => integral(names.of(field)));
}

/** A step's part of the script, and whether it has a variable for its Robin terms. */
export function stepScript(setting: Setting, index: number): { lines: string[]; hasRobin: boolean } {
  const { problem, python, names, domains } = setting;
  const step = problem.steps[index];
  const fields = fieldsOf(step);
  const { time, modes }: Partial<SolveStep> = "solve" in step ? step : {};
  const the = (name: string) => ofStep(setting, index, name);
  const degrees = fields.map((field) => fieldDegrees(problem).get(field)?.own ?? 1);
  const data = new Data(setting, index, Math.max(...degrees));
  const section = (title: string, lines: string[]) => [
    ...heading(problem.steps.length > 1 ? `Step ${index + 1}, ${listOf(fields)}: ${title.toLowerCase()}` : title),
    ...python.take(),
    ...lines,
  ];
  const form = (name: string, integrals: Integral[]) => formLines(setting, index, the(name), integrals);

  penFor(setting, index);
  const { integrals, inertias } =
    "solve" in step
      ? equationIntegrals(setting, data, index, !!time)
      : { integrals: applyIntegrals(setting, data, index), inertias: [] };
  const orderOf = (field: string) =>
    1 + RATES.findLastIndex((rate) => inertias.some((inertia) => inertia.rate === rate && inertia.field === field));
  const orders = fields.map((field) => (time ? orderOf(field) : 0));
  const order = Math.max(...orders);
  const residual = form("residual", integrals);
  if (residual.length === 0) throw new VfemError("input", "No part of the mesh has an equation.");
  const weakForm = section("The weak form", [
    "apply" in step
      ? `# The operator applied to ${listOf(step.to.map((field) => names.of(field)))}, and projected onto the space.`
      : "# The solution makes this 0 for every test function. Second derivatives are integrated by parts.",
    ...residual,
    ...(modes
      ? [
          "# Modes solve K u = λ M u. K is the derivative of the residual, and M that of this.",
          ...form("mass", massIntegrals(setting, index, inertias)),
        ]
      : []),
  ]);

  const robin = "solve" in step ? form("robin", robinIntegrals(setting, data, index)) : [];
  const natural = ["# Where the conormal derivative is g − a u, integrating by parts leaves (a u − g) v.", ...robin];
  const conditions = section("The conditions", [
    ...(robin.length > 0 ? [...natural, `${the("residual")} += ${the("robin")}`, ""] : []),
    ...dirichletLines(setting, data, index),
    ...periodicLines(setting, index),
  ]);

  const driver = new Driver(setting, data, index);
  const settings = [
    [names.the("domain"), ...["residual", "solution", "conditions", ...(modes ? [] : ["solver"])].map(the)].join(", "),
    confinedTo(setting, domains[index]),
    order > 0 ? `, rates=${listed(RATE_NAMES.slice(0, order).map(the))}` : "",
    weightOf(setting) && `, weight=${names.the("ring")}`,
    setting.statements[index]?.periodic ? `, periodic=${the("periodic")}` : "",
  ];
  const solver = section("The solver", [
    ...(modes
      ? ["# SLEPc finds the modes, with MUMPS for the shifted matrix."]
      : solverLines(setting, index, the("solver"))),
    `${the("problem")} = tools.Problem(${settings.join("")})`,
    ...axisLines(setting, index),
    ...(modes ? driver.modes(modes) : time ? driver.time(step as SolveStep, time, orders) : driver.steady()),
  ]);

  const afterTime = !time && problem.steps.slice(0, index).some((other) => "time" in other);
  const reset = [
    "# A steady step is solved at t = 0.",
    `${names.the("domain")}.change(${names.the("domain")}.time, 0)`,
  ];
  const space = section("The space", [...(afterTime ? reset : []), ...spaceLines(setting, index, degrees, order)]);
  return { lines: [...space, ...weakForm, ...conditions, ...solver], hasRobin: robin.length > 0 };
}
