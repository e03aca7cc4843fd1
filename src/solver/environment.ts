import type { Pace } from "../support/pacer.ts";
import type { Accelerator } from "./inner.ts";
import type { SolverMemory } from "./memory.ts";
import type { Attempt } from "./plan.ts";
import type { SolverOptions, Timings } from "./report.ts";

/** What a solve has cost so far, and what the user should hear of it. */
export interface Log {
  attempt?: Attempt;
  /** Whether any attempt was made on the device. */
  triedGpu: boolean;
  iterations: number;
  rounds: number;
  /** The relative residual that the last solve reached by its own account. */
  estimate?: number;
  timings: Timings;
  notes: string[];
}

export interface Environment {
  options: SolverOptions;
  accelerator?: Accelerator;
  memory: SolverMemory;
  log: Log;
  pace: Pace;
}
