import { buildMesh } from "../problem/build-mesh.ts";
import type { Result, StepReport } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import { ProblemRunner, type RunOptions } from "../run/runner.ts";
import { TOLERANCE } from "./problems.ts";

/** A slider moves its parameter by this factor at a time. */
const MOVE = 1.05;
const MOVES = 5;

/** One call of the runner. */
export interface Timed {
  report: StepReport;
  /** Of the whole call, on a mesh that is in memory already. */
  seconds: number;
}

export interface Slide {
  /** Verified. */
  first: Timed;
  /** Previews. */
  moves: Timed[];
  /** The first solution and the last preview. */
  results: { first: Result; last: Result };
}

/** The value of the parameter after the last move. */
export const LAST_VALUE = MOVE ** MOVES;

/** Solves a problem for k = 1, and previews it as k moves on. It has a mesh of its own, and so inherits no pattern. */
export async function slide(problemAt: (k: number) => Problem, choices: RunOptions, moves = MOVES): Promise<Slide> {
  const options = { tolerance: TOLERANCE, ...choices, mesh: await buildMesh(problemAt(1).mesh) };
  const runner = new ProblemRunner();
  const times: Timed[] = [];
  const timed = async (move: number) => {
    const began = performance.now();
    const result = await runner.solve(problemAt(MOVE ** move), { ...options, preview: move > 0 });
    times.push({ report: result.steps[0], seconds: (performance.now() - began) / 1000 });
    return result;
  };
  try {
    const first = await timed(0);
    let last = first;
    for (let move = 1; move <= moves; move++) last = await timed(move);
    return { first: times[0], moves: times.slice(1), results: { first, last } };
  } finally {
    runner.dispose();
  }
}

/** The one in the middle, by some measure. */
export const medianBy = <T>(items: T[], measure: (item: T) => number): T =>
  items.toSorted((a, b) => measure(a) - measure(b))[items.length >> 1];

/** What the call would take on an infinitely fast GPU. */
export const cpuPart = ({ report, seconds }: Timed): number => seconds - (report.deviceWork?.waitSeconds ?? 0);
