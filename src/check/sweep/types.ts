import type { StepReport } from "../../problem/result.ts";
import type { Warning } from "../warnings/warnings.ts";

/** What one value of the parameter gave. */
export interface SweepPoint {
  value: number;
  /** Every output of the sweep. One that has no value here is NaN. */
  outputs: Record<string, number>;
  /** Why the problem was not solved, if it was not. */
  failure?: string;
  /** By output, why it could not be read from the solution. */
  unread: Record<string, string>;
  warnings: Warning[];
  /** Fallbacks, and doubts about the mesh or an output. */
  notes: string[];
  steps: StepReport[];
}

export interface Sweep {
  parameter: string;
  /** The names of the outputs. */
  outputs: string[];
  /** In the order in which they were solved. */
  points: SweepPoint[];
}

export const failedPoint = (value: number, outputs: string[], failure: string): SweepPoint => ({
  value,
  outputs: Object.fromEntries(outputs.map((name) => [name, Number.NaN])),
  failure,
  unread: {},
  warnings: [],
  notes: [],
  steps: [],
});
