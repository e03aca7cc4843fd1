import type { Effort, Stages } from "./stages.ts";
import type { State } from "./state.ts";

/** One step to take. */
export interface Step {
  from: State;
  /** The state before that, unless the run has just started or started again. */
  before?: { state: State; length: number };
  length: number;
  effort: Effort;
}

export interface Taken {
  state: State;
  /** An estimate of the error that the step has made, by unknown. It is good until the next pause. */
  error(): Float64Array;
}

export interface Scheme {
  name: string;
  /** The power of the step's length by which its estimate falls. */
  power: number;
  /** The share of the tolerance that one step may use, since the errors of many add up. */
  share: number;
  /** How many times as long as the last a step may be. */
  growth: number;
  take(stages: Stages, step: Step): Promise<Taken>;
}
