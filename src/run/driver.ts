import type { PreparedSolver } from "../fem/prepared.ts";
import type { Equilibrium, Solution } from "../fem/steady.ts";
import type { StepReport } from "../problem/result.ts";
import type { Problem, SolveStep } from "../problem/schema.ts";
import type { Solved } from "../problem/step.ts";
import type { SolverOptions } from "../solver/report.ts";

/** A solve step of a problem, with the mesh and the fields of the steps before it. */
export interface StepTask {
  problem: Problem;
  index: number;
  step: SolveStep;
  solved: Solved;
}

/** What a step gives. Fields are in the order of `solve`, on the mesh of the step's own degree. */
export interface StepOutcome extends Solution {
  report: Omit<StepReport, "fields">;
  equilibrium?: Equilibrium;
  /** The fields of each mode. */
  modes?: Float64Array[][];
}

/** Solves one kind of step. `kept` holds what the step's last solve left, and may be busy with one that overlaps. */
export type Driver = (task: StepTask, options: SolverOptions, kept: PreparedSolver) => Promise<StepOutcome>;
