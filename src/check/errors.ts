import { treeOf } from "../expression/parse.ts";
import { axisOf, call, type Expression, literal, named } from "../expression/tree.ts";
import { floatingOf, type Unanchored } from "../fem/anchors.ts";
import { isList } from "../fem/datum.ts";
import { discretize } from "../fem/discretize.ts";
import { normH1, normL2, normMax } from "../fem/norms.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { integrate } from "../output/adaptive/integrate.ts";
import { largest } from "../output/adaptive/largest.ts";
import { Probe } from "../output/probe.ts";
import { realProblem } from "../problem/complex/real-problem.ts";
import { findUnanchored, keptOf } from "../problem/equilibrium.ts";
import { multipliersOf } from "../problem/flow.ts";
import type { Problem, SolveStep } from "../problem/schema.ts";
import { type CheckOptions, chooseStep, domainOf, type Solved, statementOf, unknownsOf } from "../problem/step.ts";
import type { Support } from "../space/support.ts";
import { locate, VfemError } from "../support/errors.ts";
import { type Pace, pacer } from "../support/pacer.ts";
import { formatNumber } from "../support/words.ts";

export interface Norms {
  L2: number;
  /** √(∫ e² + |∇e|²) */
  H1: number;
  /** Over the whole domain, not only at the nodes. */
  max: number;
}

/** The norms of the error of a step's fields together. */
export interface Errors extends Norms {
  /** The same norms of the computed solution, to divide by. */
  solution: Norms;
  fields: Record<string, Norms>;
  notes: string[];
}

export interface ErrorOptions extends CheckOptions {
  /** The estimated relative error allowed to the quadrature of each squared norm. */
  accuracy?: number;
}

const ROUNDING = 1e-11;

/** In time, the initial state fixes the level of a field that no condition holds. */
const ANCHORED: Unanchored = { shiftable: [], conserved: [] };

export const NO_EXACT_MODES =
  'A step with "modes" is not compared with "exact", since a mode is fixed only up to a factor. Give an "eigenvalue" output a "reference" instead.';

const minus = (a: Expression, b: Expression) => call("-", a, b);
const sumOfSquares = (terms: Expression[]) =>
  terms.map((term) => call("*", term, term)).reduce((a, b) => call("+", a, b));

const together = (norms: Norms[]): Norms => ({
  L2: Math.hypot(...norms.map(({ L2 }) => L2)),
  H1: Math.hypot(...norms.map(({ H1 }) => H1)),
  max: Math.max(...norms.map(({ max }) => max)),
});

/**
 * The norms of a step's fields as one. A multiplier such as a pressure is one derivative rougher than the others, so its
 * L2 norm stands beside their H1 norms, and it has no part in the other two.
 */
export function ofStep(problem: Problem, step: SolveStep, { dim }: Mesh, norms: Norms[]): Norms {
  const multipliers = multipliersOf(problem, step, dim);
  return together(norms.map((own, a) => (multipliers.includes(step.solve[a]) ? { L2: 0, H1: own.L2, max: 0 } : own)));
}

export const normsOf = ({ mesh }: Pick<Solved, "mesh">, field: Float64Array): Norms => ({
  L2: normL2(mesh, field),
  H1: normH1(mesh, field),
  max: normMax(mesh, field),
});

/**
 * On a sphere, the formula at the nearest point of the sphere. The flat cells lie inside it, where a formula may say
 * anything, and its slope across the surface would enter the H1 error at first order.
 */
function onTrueSurface(formula: Expression, { geometry }: Mesh, { definitions = {} }: Problem): Expression {
  if (geometry?.kind !== "sphere") return formula;
  const radial = geometry.center.map((c, p) => minus(named("xyz"[p]), literal(c)));
  const scale = call("/", literal(geometry.radius), call("sqrt", sumOfSquares(radial)));
  const lifted = radial.map((r, p) => call("+", literal(geometry.center[p]), call("*", scale, r)));
  const known = new Map<string, Expression>();
  const lift = (node: Expression): Expression => {
    if (node.kind !== "name") return node.kind === "call" ? { ...node, args: node.args.map(lift) } : node;
    if (!Object.hasOwn(definitions, node.name)) return lifted[axisOf(node.name)] ?? node;
    known.set(node.name, known.get(node.name) ?? lift(treeOf(definitions[node.name])));
    return known.get(node.name) as Expression;
  };
  return lift(formula);
}

/** Where and how the error is integrated. */
interface Setting {
  probe: Probe;
  domain: Support;
  pace: Pace;
}

async function meanOf({ probe, domain, pace }: Setting, expression: Expression, name: string): Promise<number> {
  const integrands = [expression, literal(1)].map((g) => ({ program: probe.compile(g), name }));
  const [integral, measure] = await integrate(probe, domain, integrands, { tolerance: 1e-9 }, pace);
  return integral.value / measure.value;
}

async function normsOfError(
  { probe, domain, pace }: Setting,
  error: Expression,
  field: string,
  size: Norms,
  tolerance: number,
) {
  const name = `exact solution for ${field}`;
  const slopes = probe.compile(sumOfSquares(probe.gradient(error)));
  const integrands = [
    { program: probe.compile(sumOfSquares([error])), name: `The ${name}`, floor: (ROUNDING * size.L2) ** 2 },
    { program: slopes, name: `The gradient of the ${name}`, floor: (ROUNDING * size.H1) ** 2 },
  ];
  // The squared error of quadratic elements is of degree 6 or so, which the lower of the two rules must hold too.
  const degree = probe.mesh.quadratic ? 9 : 7;
  const integrals = await integrate(probe, domain, integrands, { tolerance, degree }, pace);
  const [L2, semi] = integrals.map(({ value }) => Math.sqrt(Math.max(value, 0)));
  const doubtful = integrals.flatMap(({ value, error }, k) =>
    error > 0.02 * value + integrands[k].floor ? [["L2", "H1"][k]] : [],
  );
  const notes = doubtful.map(
    (norm) =>
      `The ${norm} error of ${field} is only a rough figure: the exact solution has a layer too thin, or a ` +
      "singularity too strong, for the quadrature to follow.",
  );
  // An exact solution may be infinite at a single point.
  const finite = call("if", call("<", call("abs", error), literal(Infinity)), call("abs", error), literal(0));
  const max = Math.max(0, (await largest(probe, domain, probe.compile(finite), pace)).value);
  return { norms: { L2, H1: Math.hypot(L2, semi), max }, notes };
}

/** The error of a solve step against its `exact`, which is integrated and differentiated as the formula that it is. A step with `time` is compared at its last instant. */
export async function errorNorms(stated: Problem, solved: Solved, options: ErrorOptions = {}): Promise<Errors> {
  const problem = realProblem(stated);
  const { index, step } = chooseStep(problem, options.step);
  const { exact, solve: names } = step;
  const path = ["steps", index, "exact"];
  if (exact === undefined) throw new VfemError("input", "This step has no exact solution to compare with.", { path });
  if (step.modes) throw new VfemError("input", NO_EXACT_MODES, { path });
  const pace = pacer(options.signal);
  const sizes = unknownsOf(step, solved).map((field) => normsOf(solved, field));
  const statement = statementOf(problem, index, solved);
  const unanchored =
    keptOf(problem, index, solved)?.unanchored ?? (step.time ? ANCHORED : findUnanchored(discretize(statement)));
  const domain = domainOf(statement);
  const setting = { probe: new Probe(problem, solved, domain.dimension, statement.mesh), domain, pace };
  const errors: Pick<Errors, "fields" | "notes"> = { fields: {}, notes: [] };
  try {
    for (const [a, name] of names.entries()) {
      let formula = onTrueSurface(treeOf(isList(exact) ? exact[a] : exact), solved.mesh, problem);
      if (unanchored.shiftable.includes(a)) {
        const mean = await meanOf(setting, formula, `The exact solution for ${name}`);
        formula = minus(formula, literal(mean));
        errors.notes.push(
          `${name} is fixed only up to a constant, so the exact solution's mean, ${formatNumber(mean)}, was taken off.`,
        );
      } else if (floatingOf(unanchored).includes(a)) {
        errors.notes.push(`Nothing anchors ${name}, so these errors hold only for an exact solution of zero mean.`);
      }
      const { norms, notes } = await normsOfError(
        setting,
        minus(named(name), formula),
        name,
        sizes[a],
        options.accuracy ?? 1e-4,
      );
      errors.fields[name] = norms;
      errors.notes.push(...notes);
    }
  } catch (error) {
    throw locate(error, path);
  }
  const [whole, solution] = [Object.values(errors.fields), sizes].map((each) =>
    ofStep(problem, step, solved.mesh, each),
  );
  return { ...whole, solution, ...errors };
}
