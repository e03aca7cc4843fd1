import type { Patch } from "../assembly/form.ts";
import type { Discretization } from "../fem/discretize.ts";
import type { Condition, Statement } from "../fem/statement.ts";
import { type Mesh, type Part, range, simplexCount } from "../mesh/mesh.ts";
import { meshOfDegree, onNodesOf } from "../mesh/quadratic/quadratic.ts";
import { nodesOf, type Support, supportOf } from "../space/support.ts";
import { VfemError } from "../support/errors.ts";
import { listOf } from "../support/words.ts";
import { stepDegree } from "./degrees.ts";
import type { Result } from "./result.ts";
import type { Problem, SolveStep } from "./schema.ts";
import { stepBVP } from "./step-bvp.ts";

/** A mesh, and the fields that have been computed on it. */
export type Solved = Pick<Result, "mesh" | "fields" | "kept" | "time" | "rates"> & Partial<Pick<Result, "steps">>;

export interface StepOption {
  /** The index of a solve step, from 0. The last by default. */
  step?: number;
}

export interface CheckOptions extends StepOption {
  signal?: AbortSignal;
}

export function chooseStep({ steps }: Problem, wanted?: number): { index: number; step: SolveStep } {
  const solving = steps.flatMap((step, index) => ("solve" in step ? [{ index, step }] : []));
  const found = solving.findLast(({ index }) => wanted === undefined || index === wanted);
  if (found) return found;
  if (solving.length === 0) throw new VfemError("input", "The problem has no solve step to check.");
  const numbers = listOf(solving.map(({ index }) => index + 1));
  throw new VfemError(
    "input",
    `Step ${Number(wanted) + 1} is not a solve step. Counting from 1, those are: ${numbers}.`,
  );
}

/** The problem without its outputs and the steps after `index`, which that step does not need. */
export const upTo = ({ outputs: _, ...problem }: Problem, index: number): Problem => ({
  ...problem,
  steps: problem.steps.slice(0, index + 1),
});

export const statementOf = (problem: Problem, index: number, solved: Solved): Statement =>
  stepBVP(problem, index, solved).statement;

/** The step's own fields, in order, on the mesh of its own degree. */
export function unknownsOf(step: SolveStep, { mesh, fields }: Solved): Float64Array[] {
  const { solve } = step;
  const missing = solve.filter((name) => !Object.hasOwn(fields, name));
  if (missing.length === 0) return solve.map((name) => onNodesOf(meshOfDegree(mesh, stepDegree(step)), fields[name]));
  throw new VfemError("input", `The result has no field ${listOf(missing)}. Solve the problem first.`);
}

/** The condition that holds for a component on each part, in the order in which they override one another. */
export function conditionsByPart({ conditions }: Statement, component: number): Map<Part, Condition> {
  const holding = new Map<Part, Condition>();
  for (const condition of conditions.filter((condition) => condition.component === component)) {
    for (const part of condition.parts) {
      holding.delete(part);
      holding.set(part, condition);
    }
  }
  return holding;
}

/** The highest dimension in which the step has an equation. */
export const topDimension = ({ equations }: Statement): number => Math.max(...equations.map((e) => e.dimension));

/** For each simplex of a dimension, the index of the equation that holds there, or −1. */
export function equationIndices({ mesh, equations }: Statement, dimension: number): Int32Array {
  const indices = new Int32Array(simplexCount(mesh, dimension)).fill(-1);
  for (const [k, equation] of equations.entries()) {
    if (equation.dimension === dimension)
      for (const part of equation.parts) for (const s of part.members) indices[s] = k;
  }
  return indices;
}

/** The simplices of the highest dimension that have an equation. */
export function domainOf(statement: Statement): Support {
  const dimension = topDimension(statement);
  const indices = equationIndices(statement, dimension);
  const members = range(0, indices.length).filter((s) => indices[s] >= 0);
  return supportOf(statement.mesh, dimension, members);
}

export const equationPatches = ({ form }: Discretization): Patch[] =>
  form.patches.filter(({ origin }) => origin === "equation");

/** The nodes of some simplices, each once. */
export const nodesIn = (mesh: Mesh, dimension: number, members: Iterable<number>): number[] => [
  ...new Set([...members].flatMap((s) => [...nodesOf(mesh, dimension, s)])),
];

export const hasNode = (
  mesh: Mesh,
  { dimension }: Pick<Part, "dimension">,
  s: number,
  test: (node: number) => boolean,
): boolean => nodesOf(mesh, dimension, s).some(test);
