import { clamp } from "../support/numbers.ts";
import { correctOnce } from "./correct.ts";
import type { InnerSolver, Request } from "./inner.ts";
import type { Refinement } from "./refine.ts";
import { giveBack, takeReals } from "./spare.ts";
import type { Structure } from "./structure.ts";
import { ABSENT, type LinearSystem } from "./system.ts";

/* When an answer is good enough to draw, on either backend. */

/** What a preview promises, as a share of each field's range. */
export const PREVIEW_ERROR = 1e-3;
/** What it aims for, since its error is only estimated. */
export const PREVIEW_GOAL = 0.3 * PREVIEW_ERROR;
/** From this contrast, a residual says too little of the error: a stiff part can float at any level. */
export const PREVIEW_CONTRAST = 1e4;
/** A field that is so much smaller than the largest may be zero in theory, and then has no range of its own. */
const NEGLIGIBLE = 1e-6;
const MOST_ROUNDS = 6;

/**
 * How many times more slowly the error may fall than the residual. That is √κ at worst, for the preconditioned
 * condition number κ, and CG takes about √κ iterations for a factor of ten.
 */
export const lagOf = (iterationsPerDecade: number): number => 2.5 * Math.max(1, iterationsPerDecade);

/** The least and the greatest value of each of m components. */
export function extentsOf(x: Float64Array, fixed: Uint8Array, m: number): { low: number; high: number }[] {
  return Array.from({ length: m }, (_, a) => {
    let [low, high] = [Infinity, -Infinity];
    for (let u = a; u < x.length; u += m) {
      if (fixed[u] === ABSENT) continue;
      if (x[u] < low) low = x[u];
      if (x[u] > high) high = x[u];
    }
    return { low, high };
  });
}

/** The largest of the components' changes, each over its range. */
export function relativeChange(changes: number[], ranges: number[], weights: number[]): number {
  const floor = NEGLIGIBLE * Math.max(...ranges.map((range, a) => range * weights[a]));
  return Math.max(...changes.map((change, a) => change && change / Math.max(ranges[a], floor / weights[a])));
}

function changeOf(x: Float64Array, before: Float64Array, fixed: Uint8Array, weights: number[]): number {
  const changes = weights.map((_, a) => {
    let most = 0;
    for (let u = a; u < x.length; u += weights.length) most = Math.max(most, Math.abs(x[u] - before[u]));
    return most;
  });
  const ranges = extentsOf(x, fixed, weights.length).map(({ low, high }) => high - low);
  return relativeChange(changes, ranges, weights);
}

/**
 * Improves `x` in place until it is good enough to draw. A correction measures the error before it, and the iteration's
 * own reduction says what share of that is left. `perDecade` is the least that the method is likely to need. Undefined
 * if the corrections do not settle, as in a flat field.
 */
export async function sketch(
  system: LinearSystem,
  { weights }: Structure,
  inner: InnerSolver,
  x: Float64Array,
  request: Omit<Request, "reduction">,
  perDecade: number,
): Promise<Refinement | undefined> {
  let lag = lagOf(perDecade);
  let [share, residual] = [0.05, 1];
  for (let rounds = 1; rounds <= MOST_ROUNDS; rounds++) {
    const before = takeReals(x.length);
    before.set(x);
    let iterations = 0;
    const record = (reduction: number) => {
      iterations++;
      request.record(residual * reduction);
    };
    const round = await correctOnce(system, inner, x, { ...request, record, reduction: share / lag });
    residual *= round.residual;
    if (round.failure || round.residual === 0) return { ...round, rounds, residual };
    lag = Math.max(lag, lagOf(iterations / -Math.log10(round.residual)));
    const left = lag * round.residual;
    const error = left * changeOf(x, before, system.fixed, weights);
    giveBack(before);
    if (left < 0.5 && error <= PREVIEW_GOAL) return { rounds, residual };
    share = clamp((0.5 * PREVIEW_GOAL) / error, 1e-4, 0.3);
  }
  return undefined;
}
