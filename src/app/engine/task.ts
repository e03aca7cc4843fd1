/** What a function that runs in the worker is given, besides its input. */
export interface TaskContext<Progress = never> {
  /** Work that ignores it for long costs the worker its life, and with it every cache. */
  signal: AbortSignal;
  report: (progress: Progress) => void;
  /** Arrays of the output that the worker needs no more. They move to the page instead of being copied. */
  giveAway: (arrays: Float64Array[]) => void;
}
