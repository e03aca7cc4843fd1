import { isZero } from "../../expression/algebra.ts";
import { coordinateNames } from "../../expression/tree.ts";
import { LAW_READERS } from "../../output/laws.ts";
import { fieldsByPart } from "../../problem/complex/parts.ts";
import { equationLaws, settingOf } from "../../problem/equation-laws.ts";
import type { Flow } from "../../problem/flow.ts";
import { entryOf, exactOf, type Physics, solveSteps, stepOf } from "../../problem/physics.ts";
import { fieldsOf, isElastic, type SolveStep } from "../../problem/schema.ts";
import { isSymbolic } from "../../problem/symbolic.ts";
import { memo } from "../geometry/memo.ts";
import type { Quantities } from "./quantities.ts";

export const LABELS = "@labels";
export const QUALITY = "@quality";

/** An entry of a menu: an expression, and what people call it. */
export interface Choice {
  expression: string;
  title: string;
  group: string;
}

export interface Catalogue {
  scalars: Choice[];
  /** The one that suits the problem best comes first. */
  vectors: Choice[];
  /** What a problem opens on. */
  first: string;
  displacement?: string;
}

const vectorOf = (components: string[]) => `vector(${components.join(", ")})`;

const MEDIUM_VECTORS = { fluid: "velocity", solid: "displacement" };

/** A slow flow and an incompressible solid obey the same equations, and then only the subject tells which it is. */
const flowTitle = ({ medium, velocity }: Flow) => (medium ? MEDIUM_VECTORS[medium] : `(${velocity.join(", ")})`);

/** The displacement, the velocity of a flow, and fields that are named as components, such as Vx and Vy. */
function vectorFields({ fields, elastic, flow, physics, domain: { mesh } }: Quantities): Choice[] {
  const found = elastic ? [{ expression: vectorOf(fieldsByPart(elastic)[0]), title: "displacement" }] : [];
  if (flow) found.push({ expression: vectorOf(flow.velocity), title: flowTitle(flow) });
  for (const stem of fields.flatMap((field) => /^(.+)x$/.exec(field)?.[1] ?? [])) {
    const components = coordinateNames(mesh.dim).map((axis) => stem + axis);
    const expression = vectorOf(components);
    const whole = components.every((field) => fields.includes(field));
    if (whole && found.every((v) => v.expression !== expression))
      found.push({ expression, title: stem.replace(/_$/, "") });
  }
  for (const step of physics.steps) {
    const names = fieldsOf(step);
    const fits = "apply" in step && names.length === mesh.dim && names.every((field) => fields.includes(field));
    const expression = vectorOf(names);
    if (fits && found.every((v) => v.expression !== expression))
      found.push({ expression, title: `(${names.join(", ")})` });
  }
  return mesh.dim > 1 ? found.map((choice) => ({ ...choice, group: "Fields" })) : [];
}

const REVOLVED_STRESSES: Record<string, string> = {
  xx: "radial stress",
  yy: "axial stress",
  xy: "shear stress",
  zz: "hoop stress",
};

/** A field; or of a complex one, its parts, its size and its phase. */
function partsOf(field: string, complex: Quantities["complex"]): Choice[] {
  if ([...complex.values()].includes(field)) return [];
  const titles = complex.has(field)
    ? {
        [field]: `Re ${field}`,
        [`imag(${field})`]: `Im ${field}`,
        [`abs(${field})`]: `|${field}|`,
        [`arg(${field})`]: `phase of ${field}`,
      }
    : { [field]: field };
  return Object.entries(titles).map(([expression, title]) => ({ expression, title, group: "Fields" }));
}

function stresses(quantities: Quantities): Choice[] {
  const { dim, axisymmetric } = quantities.domain.source;
  const titleOf = (pair: string) => (axisymmetric ? REVOLVED_STRESSES[pair] : `σ${pair}`);
  const pairs = [["xx"], ["xx", "yy", "xy", "zz"], ["xx", "yy", "zz", "xy", "yz", "xz"]][dim - 1];
  return [["vonMises", "von Mises stress"], ...pairs.map((pair) => [`sigma_${pair}`, titleOf(pair)])]
    .filter(([name]) => !quantities.isTaken(name))
    .map(([expression, title]) => ({ expression, title, group: "Stress" }));
}

function flowWords(quantities: Quantities): Choice[] {
  const { flow, domain } = quantities;
  if (flow?.medium !== "fluid") return [];
  const velocity = vectorOf(flow.velocity);
  const word = (name: string, meaning: string) => (quantities.isTaken(name) ? meaning : name);
  return [
    { expression: word("speed", `norm(${velocity})`), title: "speed" },
    { expression: word("pressure", flow.pressure), title: "pressure" },
    { expression: word("vorticity", `curl(${velocity})`), title: domain.mesh.dim > 2 ? "|vorticity|" : "vorticity" },
  ].map((choice) => ({ ...choice, group: "Flow" }));
}

/** For each field of a step, whether it has a flux and a velocity to show. */
function transportOf(physics: Physics, step: SolveStep, dim: number): Record<"flux" | "velocity", boolean>[] {
  if (isSymbolic(step, physics)) {
    const laws = step.equations.map((equation) => equationLaws(equation, settingOf(physics, step, dim)));
    const has = (word: "flux" | "velocity", row: number) =>
      laws.some((rows) => !LAW_READERS[word](rows[row], step.solve[row]).every(isZero));
    return step.solve.map((_, row) => ({ flux: has("flux", row), velocity: has("velocity", row) }));
  }
  return step.solve.map((_, row) => {
    const terms = step.equations.map(({ operator = {} }) => entryOf(operator, row, row));
    return { flux: terms.some(({ A }) => A), velocity: terms.some(({ b, c }) => b || c) };
  });
}

export function catalogueOf(quantities: Quantities): Catalogue {
  const { fields, physics, elastic, flow, cellFields, complex } = quantities;
  const { dim } = quantities.domain.mesh;
  const own = vectorFields(quantities);
  const size = (choice: Choice) => (dim > 1 ? { ...choice, title: `|${choice.title}|` } : choice);
  const fluid = flow?.medium === "fluid" ? flow : undefined;
  const ofFlow = flowWords(quantities);
  const scalars = [
    ...ofFlow,
    ...fields.flatMap((field) => partsOf(field, complex)),
    ...own.filter(({ expression }) => expression !== (fluid && vectorOf(fluid.velocity))).map(size),
  ];
  const transport = memo((step: SolveStep) => transportOf(physics, step, dim));
  if (elastic) scalars.push(...stresses(quantities));
  const [velocities, fluxes, slopes, errors]: Choice[][] = [[], [], [], []];
  for (const field of fields) {
    const step = stepOf(physics, field);
    const add = (list: Choice[], name: string, title: string, group = "Derivatives") =>
      list.push({ expression: `${name}(${field})`, title, group });
    if (quantities.solved.rates?.[`dt(${field})`]) add(scalars, "dt", `∂${field}/∂t`);
    for (const axis of coordinateNames(dim)) add(scalars, `d${axis}`, `∂${field}/∂${axis}`);
    if (dim > 1) {
      add(scalars, "grad", `|∇${field}|`);
      add(slopes, "grad", `∇${field}`);
      add(slopes, "-grad", `−∇${field}`);
    }
    if (!step) continue;
    // What carries a flow is its own velocity, and the flux of its momentum is seldom wanted.
    const has = flow?.velocity.includes(field) ? undefined : transport(step)[step.solve.indexOf(field)];
    if (has?.velocity) add(velocities, "velocity", `velocity of ${field}`);
    if (has?.flux) {
      add(fluxes, "flux", `flux of ${field}`);
      scalars.push(size(fluxes[fluxes.length - 1]));
    }
    if (exactOf(step, field) !== undefined) {
      add(errors, "error", `error of ${field}`, "Exact solution");
      add(errors, "exact", `exact ${field}`, "Exact solution");
    }
  }
  scalars.push(
    ...errors,
    { expression: LABELS, title: "labels", group: "Mesh" },
    { expression: QUALITY, title: "cell quality", group: "Mesh" },
    ...Object.keys(cellFields).map((name) => ({ expression: name, title: name, group: "Mesh" })),
  );
  const last = solveSteps(physics).findLast((step) => fields.includes(step.solve[0]));
  const displacement = (elastic || flow?.medium === "solid") && dim > 1 ? own[0].expression : undefined;
  const motion =
    flow && last?.solve.includes(flow.pressure) ? (ofFlow[0]?.expression ?? vectorOf(flow.velocity)) : undefined;
  const first = (last && isElastic(last) ? displacement : motion) ?? last?.solve[0] ?? fields[0] ?? LABELS;
  return { scalars, vectors: [...own, ...velocities, ...fluxes, ...slopes], first, displacement };
}

/** What to call an expression: its title in the menu if it has one, whatever its spacing, or else its own text. */
export function choiceFor(choices: Choice[], expression: string): Choice {
  const bare = (text: string) => text.replaceAll(/\s/g, "");
  const listed = choices.find((choice) => bare(choice.expression) === bare(expression));
  return listed ?? { expression, title: expression, group: "Your own" };
}
