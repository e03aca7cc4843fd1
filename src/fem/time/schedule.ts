export const SCHEMES = ["backward-euler", "crank-nicolson", "bdf2", "forward-euler"] as const;

/** When a run starts and ends, and how it gets there. */
export interface Schedule {
  scheme?: (typeof SCHEMES)[number];
  from: number;
  to?: number;
  /** How many equal steps lead to `to`. */
  steps?: number;
  /** How many frames follow the first, if there is an end. */
  frames?: number;
  /** The time between frames where there is no end. By default it follows the pace of the solution. */
  interval?: number;
  tolerance: number;
}

/** The instant after k of `count` equal parts of a run. */
export function instantOf({ from, to = from }: Schedule, k: number, count: number): number {
  return k === count ? to : from + ((to - from) * k) / count;
}

/** How many of the equal steps lead to a frame. Where the steps are chosen, each frame counts as one. */
export const stepsTo = ({ frames = 1, steps = frames }: Schedule, frame: number): number =>
  Math.round((frame * steps) / frames);
