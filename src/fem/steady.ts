import type { Mesh } from "../mesh/mesh.ts";
import { onNodesOf } from "../mesh/quadratic/quadratic.ts";
import type { SolveReport, SolverOptions } from "../solver/report.ts";
import type { Unanchored } from "./anchors.ts";
import { type Discretization, fieldsFrom } from "./discretize.ts";
import { PreparedSolver } from "./prepared.ts";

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
  equilibrium: Equilibrium;
}

/** What to solve. It is a function so that evaluating the data counts towards the time. */
export type Task = () => Discretization & { load?: Float64Array };

const PREVIEW_TOLERANCE = 1e-4;

/** The driver for a linear problem that does not change in time: one matrix and one load. */
export async function solveSteady(task: Task, options: SolveOptions, kept?: PreparedSolver): Promise<SteadyState> {
  // Solves that overlap in time cannot share a solver.
  const solver = kept && !kept.busy ? kept : new PreparedSolver();
  try {
    await solver.begin(options.preview ? { ...options, tolerance: PREVIEW_TOLERANCE } : options);
    const discretization = task();
    const { system, unanchored } = await solver.update(discretization);
    const { x, reactions } = await solver.solve({ ...system, load: discretization.load ?? system.load });
    const fields = fieldsFrom(discretization, x);
    return { mesh: discretization.form.mesh, fields, report: solver.report(), equilibrium: { reactions, unanchored } };
  } finally {
    solver.dispose();
  }
}

/** The solution as its caller expects it: linear fields get values on the edges of a mesh that has nodes there. */
export function solutionOn(given: Mesh, { mesh: own, fields, report }: Solution): Solution {
  const mesh = given.quadratic ? given : own;
  return { mesh, fields: fields.map((values) => onNodesOf(mesh, values)), report };
}
