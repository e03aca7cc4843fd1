import type { PreparedSolver } from "../fem/prepared.ts";
import type { Equilibrium, Solution } from "../fem/steady.ts";
import type { Frame, Result, StepReport } from "../problem/result.ts";
import type { Problem, SolveStep } from "../problem/schema.ts";
import type { SolverOptions } from "../solver/report.ts";

/** What becomes of the frames of the last step with `time`. */
export interface FrameOptions {
  /** Is given each as it is made. The run waits for a promise. */
  onFrame?: (frame: Frame) => unknown;
  /** Keeps them in the result's `frames`: within 256 MB, or within this many bytes. */
  keepFrames?: boolean | number;
}

/** A solve step of a problem, with the mesh and the fields of the steps before it. */
export interface StepTask extends FrameOptions {
  problem: Problem;
  index: number;
  step: SolveStep;
  solved: Result;
}

/** What a step gives. Fields are in the order of `solve`, on the mesh of the step's own degree. */
export interface StepOutcome extends Solution {
  report: Omit<StepReport, "fields">;
  equilibrium?: Equilibrium;
  /** The fields of each mode. */
  modes?: Float64Array[][];
  rates?: Result["rates"];
  record?: Pick<Result, "times" | "history" | "frames">;
}

/** Solves one kind of step. `kept` holds what the step's last solve left, and may be busy with one that overlaps. */
export type Driver = (task: StepTask, options: SolverOptions, kept: PreparedSolver) => Promise<StepOutcome>;
