import type { Mesh } from "../mesh/mesh.ts";
import { onNodesOf } from "../mesh/quadratic/quadratic.ts";
import type { SolveReport, SolverOptions } from "../solver/report.ts";
import { giveBack } from "../solver/spare.ts";
import type { Unanchored } from "./anchors.ts";
import { type Discretization, discretize, fieldsFrom } from "./discretize.ts";
import { PreparedSolver } from "./prepared.ts";
import type { Statement } from "./statement.ts";

export type SolveOptions = SolverOptions;

export interface Solution {
  /** The mesh that was given, with a node on each edge too if any field has degree 2. */
  mesh: Mesh;
  /** One field a component, with one value a node of `mesh`. It is NaN at nodes that no equation touches. */
  fields: Float64Array[];
  report: SolveReport;
}

/** What the checks would otherwise have to assemble the system again for. */
export interface Equilibrium {
  /** K u − F, by unknown. At a Dirichlet unknown it is what the boundary must supply; elsewhere, the solver's residual. */
  reactions: Float64Array;
  unanchored: Unanchored;
}

export interface SteadyState extends Solution {
  /** A preview has none. */
  equilibrium?: Equilibrium;
}

/**
 * What to solve. It is a function so that evaluating the data counts towards the time. The discretization must be a
 * new one, as the solve gives its `prescribed` away.
 */
export type Task = () => Discretization & { load?: Float64Array };

async function inOneRun<T>(
  options: SolveOptions,
  kept: PreparedSolver | undefined,
  work: (solver: PreparedSolver) => Promise<T>,
) {
  // Solves that overlap in time cannot share a solver.
  const solver = kept && !kept.busy ? kept : new PreparedSolver();
  try {
    await solver.begin(options);
    return await work(solver);
  } finally {
    solver.dispose();
  }
}

const solutionOf = (solver: PreparedSolver, discretization: Discretization, x: Float64Array): Solution => ({
  mesh: discretization.form.mesh,
  fields: fieldsFrom(discretization, x),
  report: solver.report(),
});

async function solveTask(solver: PreparedSolver, task: Task, { preview }: SolveOptions): Promise<SteadyState> {
  const discretization = task();
  const { system, unanchored } = await solver.update(discretization);
  const data = { ...system, load: discretization.load ?? system.load, preview };
  const { x, reactions } = preview ? { x: await solver.improve(data), reactions: undefined } : await solver.solve(data);
  solver.offer(x);
  // The solver may keep the system, but reads only its matrix and its fixed unknowns again.
  giveBack(system.load, system.prescribed);
  return { ...solutionOf(solver, discretization, x), equilibrium: reactions && { reactions, unanchored } };
}

/** The driver for a linear problem that does not change in time: one matrix and one load. */
export const solveSteady = (task: Task, options: SolveOptions, kept?: PreparedSolver): Promise<SteadyState> =>
  inOneRun(options, kept, (solver) => solveTask(solver, task, options));

/** The same, but a preview is left to the device alone if the kept solver has the problem there. */
export function solveStatement(
  statement: Statement,
  options: SolveOptions,
  kept: PreparedSolver,
): Promise<SteadyState> {
  return inOneRun(options, kept, async (solver) => {
    const found = options.preview && (await solver.previewOnDevice(statement));
    if (!found) return solveTask(solver, () => discretize(statement), options);
    giveBack(found.discretization.prescribed);
    return solutionOf(solver, found.discretization, found.x);
  });
}

/** The solution as its caller expects it: linear fields get values on the edges of a mesh that has nodes there. */
export function solutionOn(given: Mesh, { mesh: own, fields, report }: Solution): Solution {
  const mesh = given.quadratic ? given : own;
  return { mesh, fields: fields.map((values) => onNodesOf(mesh, values)), report };
}
