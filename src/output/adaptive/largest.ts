import type { Program } from "../../expression/compile.ts";
import type { Support } from "../../space/support.ts";
import { compositions } from "../../support/numbers.ts";
import type { Pace } from "../../support/pacer.ts";
import type { Probe } from "../probe.ts";

const BATCH = 2048;
/** How many of the best simplices are searched, and with how many moves. */
const CLIMBERS = 48;
const MOVES = 60;

interface Climber {
  simplex: number;
  point: number[];
  value: number;
  stride: number;
}

/** Which of `count` values from `first` on is largest. NaN is passed over. */
function highest(values: Float64Array, first: number, count: number): number {
  let best = 0;
  for (let q = 1; q < count; q++) {
    if (values[first + q] > values[first + best] || Number.isNaN(values[first + best])) best = q;
  }
  return best;
}

/** The best of the vertices, the midpoints of the edges and the centroid, in the simplices where that is highest. */
async function starts(probe: Probe, support: Support, program: Program, pace: Pace) {
  const { dimension } = support;
  const n = dimension + 1;
  const points = [...compositions(2, n).map((point) => point.map((k) => k / 2)), new Array<number>(n).fill(1 / n)];
  const lambda = Float64Array.from(points.flat());
  let best: Climber[] = [];
  let partial = false;
  for (let from = 0; from < support.members.length; from += BATCH) {
    const members = support.members.subarray(from, from + BATCH);
    const [values] = probe.evaluate([program], { dimension, members, each: points.length, lambda });
    const least = best[CLIMBERS - 1]?.value ?? -Infinity;
    for (let k = 0; k < members.length; k++) {
      const q = highest(values, k * points.length, points.length);
      const value = values[k * points.length + q];
      // A vertex alone may be a harmless 0/0, so the centroid decides.
      partial ||= Number.isNaN(values[(k + 1) * points.length - 1]);
      if (value > least) best.push({ simplex: members[k], point: points[q], value, stride: 0.25 });
    }
    best = best.sort((a, b) => b.value - a.value).slice(0, CLIMBERS);
    await pace();
  }
  return { climbers: best, partial };
}

export interface Largest {
  /** −∞ if there is none. */
  value: number;
  /** Set if the expression has no value inside some simplex. */
  partial: boolean;
}

/** A step parallel to each edge, either way, that stays inside the simplex. */
function neighbours({ point, stride }: Climber): number[][] {
  return point.flatMap((_, to) =>
    point.flatMap((weight, from) => {
      const step = Math.min(stride, weight);
      return from === to ? [] : [point.map((w, i) => (i === to ? w + step : i === from ? w - step : w))];
    }),
  );
}

/** The largest value over a support, between the nodes too, by a pattern search from the best samples. */
export async function largest(probe: Probe, support: Support, program: Program, pace: Pace): Promise<Largest> {
  const { dimension } = support;
  const { climbers, partial } = await starts(probe, support, program, pace);
  const members = Uint32Array.from(climbers, ({ simplex }) => simplex);
  const each = dimension * (dimension + 1);
  for (let move = 0; move < MOVES && each * members.length > 0; move++) {
    const trials = climbers.map(neighbours);
    const [values] = probe.evaluate([program], { dimension, members, each, lambda: Float64Array.from(trials.flat(2)) });
    for (const [k, climber] of climbers.entries()) {
      const q = highest(values, k * each, each);
      const value = values[k * each + q];
      if (value > climber.value) Object.assign(climber, { point: trials[k][q], value });
      else climber.stride /= 2;
    }
  }
  return { value: Math.max(...climbers.map(({ value }) => value)), partial };
}
