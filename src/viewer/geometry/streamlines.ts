import type { Locator } from "./locator.ts";
import { blend, type Spot } from "./piece.ts";
import { Crowd } from "./spread.ts";
import { along, distance, longest, type Vector } from "./vectors.ts";

/** The points of a streamline, in the direction of the flow. */
export type Streamline = Spot[];

interface Spacing {
  /** A line starts no nearer than this to another. */
  start: number;
  /** It ends where it comes this near to another; 0 lets it run on. */
  end: number;
  /** The greatest length in each direction. */
  length: number;
}

const MOST_STEPS = 2000;
const MOST_POINTS = 60_000;
/** Speeds under this fraction of the greatest are rounding errors, with no direction to follow. */
const STILL = 1e-7;

/** The points that a line has left behind, so that a spiral ends before its turns run together. */
class Wake {
  private readonly behind: Crowd;
  private readonly recent: { point: Vector; travelled: number }[] = [];
  private readonly reach: number;

  constructor(seed: Vector, { start, end }: Spacing) {
    this.behind = new Crowd(seed, start);
    this.reach = end;
  }

  /** Takes the line's next point, and tells whether it is near an earlier turn. */
  meets(point: Vector, travelled: number): boolean {
    const { recent, behind, reach } = this;
    recent.push({ point: [...point], travelled });
    for (; recent[0].travelled < travelled - 2 * reach; recent.shift()) behind.add(recent[0].point);
    return behind.hasWithin(point, reach);
  }
}

/** Integrates dx/ds = v/|v| by the classical Runge-Kutta method. */
class Tracer {
  private readonly locator: Locator;
  private readonly velocity: Float64Array;
  private readonly slowest: number;
  private readonly spacing: Spacing;
  private readonly slope = [0, 0, 0];
  private readonly trial = [0, 0, 0];
  private readonly mean = [0, 0, 0];

  constructor(locator: Locator, velocity: Float64Array, spacing: Spacing) {
    this.locator = locator;
    this.velocity = velocity;
    this.slowest = STILL * longest(velocity);
    this.spacing = spacing;
  }

  /** Sets `slope` to the flow's direction at a point, if there is one. */
  private look(point: Vector): boolean {
    const { locator, slope } = this;
    if (!locator.find(point)) return false;
    for (let k = 0; k < 3; k++) slope[k] = blend(locator, this.velocity, 3, k);
    const speed = Math.sqrt(slope[0] ** 2 + slope[1] ** 2 + slope[2] ** 2);
    for (let k = 0; k < 3; k++) slope[k] /= speed;
    return speed > this.slowest;
  }

  /** Moves the point, unless the step would leave the mesh or turn by more than about 30°. */
  private advance(point: number[], step: number): boolean {
    const { slope, trial, mean } = this;
    if (!this.look(point)) return false;
    for (let k = 0; k < 3; k++) mean[k] = slope[k] / 6;
    for (let stage = 1; stage <= 3; stage++) {
      for (let k = 0; k < 3; k++) trial[k] = point[k] + (stage < 3 ? step / 2 : step) * slope[k];
      if (!this.look(trial)) return false;
      for (let k = 0; k < 3; k++) mean[k] += slope[k] / (stage < 3 ? 3 : 6);
    }
    for (let k = 0; k < 3; k++) trial[k] = point[k] + step * mean[k];
    if (mean[0] ** 2 + mean[1] ** 2 + mean[2] ** 2 < 0.97 || !this.look(trial)) return false;
    // On a surface the point is put back on it; from far off, that would be a slide along its rim.
    for (let k = 0; k < 3; k++) mean[k] = blend(this.locator, this.locator.points, 3, k);
    if (Math.hypot(mean[0] - trial[0], mean[1] - trial[1], mean[2] - trial[2]) > 0.3 * Math.abs(step)) return false;
    for (let k = 0; k < 3; k++) point[k] = mean[k];
    return true;
  }

  /** From the seed to the boundary, to still water, to another line or itself, or back to the seed. */
  private follow(seed: Vector, sign: number, others: Crowd): { spots: Spot[]; closed: boolean } {
    const { start, end, length } = this.spacing;
    const point = [...seed];
    this.look(seed);
    const spots = [this.locator.spot()];
    const wake = new Wake(seed, this.spacing);
    for (let travelled = 0, lastGap = 0; travelled < length && spots.length < MOST_STEPS; ) {
      const full = Math.min(start / 4, Math.max(this.locator.cellSize() / 2, start / 16));
      let step = full;
      while (step > full / 40 && !this.advance(point, sign * step)) step /= 2;
      if (step <= full / 40 || (end > 0 && others.hasWithin(point, end))) break;
      travelled += step;
      const gap = distance(point, seed);
      spots.push(this.locator.spot());
      if (travelled > 4 * full && gap < 0.75 * step) return { spots: [...spots.slice(0, -1), spots[0]], closed: true };
      // A loop that has just missed its seed would wind into a thick band.
      if (travelled > 4 * start && lastGap < end && gap > lastGap) return { spots, closed: true };
      lastGap = gap;
      if (end > 0 && wake.meets(point, travelled) && gap > 2 * end) break;
    }
    return { spots, closed: false };
  }

  through(seed: Vector, others: Crowd): Streamline {
    if (!this.look(seed)) return [];
    const start = this.positionOf(this.locator);
    if (others.hasWithin(start, this.spacing.start)) return [];
    const { spots, closed } = this.follow(start, 1, others);
    return closed ? spots : [...this.follow(start, -1, others).spots.slice(1).reverse(), ...spots];
  }

  positionOf(spot: Spot): number[] {
    return [0, 1, 2].map((k) => blend(spot, this.locator.points, 3, k));
  }
}

/**
 * Evenly spaced streamlines of a velocity given at the vertices of the locator's piece. Seeds are tried in order.
 * In a plane or on a surface, each line first offers seeds one spacing to its sides (Jobard and Lefer's method).
 */
export function streamlines(locator: Locator, velocity: Float64Array, seeds: Vector[], spacing: Spacing): Streamline[] {
  const tracer = new Tracer(locator, velocity, spacing);
  const crowd = new Crowd(seeds[0], spacing.start);
  const waiting = seeds.toReversed();
  const lines: Streamline[] = [];
  for (let seed = waiting.pop(), points = 0; seed && points < MOST_POINTS; seed = waiting.pop()) {
    const line = tracer.through(seed, crowd);
    const path = line.map((spot) => tracer.positionOf(spot));
    const length = path.reduce((sum, point, i) => sum + distance(point, path[Math.max(i - 1, 0)]), 0);
    if (length < spacing.start) continue;
    lines.push(line);
    points += line.length;
    for (const point of path) crowd.add(point);
    for (let i = 1; locator.piece.d === 2 && i < path.length; i += 4) {
      const [x, y] = along(path[i], -1, path[i - 1]);
      const reach = (1.05 * spacing.start) / Math.hypot(x, y);
      if (reach < Infinity) waiting.push(along(path[i], reach, [-y, x, 0]), along(path[i], reach, [y, -x, 0]));
    }
  }
  return lines;
}
