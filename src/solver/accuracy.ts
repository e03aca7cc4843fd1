import { findIslands, type Islands } from "./islands.ts";
import { diagonalEntries } from "./sparse.ts";
import type { Structure } from "./structure.ts";
import type { LinearSystem } from "./system.ts";
import { norm } from "./vectors.ts";

const EPSILON = Number.EPSILON;

/** From this contrast in the diagonal, a norm of the residual hides what happens in the soft parts. */
const HIGH_CONTRAST = 1e4;

/** From so many nodes, a rough sum over the rows takes only every so many. */
const SAMPLING = { from: 20_000, stride: 17 };

export interface Size {
  /** With each component against its own range. */
  own: number;
  /** With each against the largest: a field that is zero in theory holds only the others' rounding, and never settles. */
  joint: number;
}

/** Judges an approximate solution. Errors are in the maximum norm, relative to the range of each field. */
export class Accuracy {
  private readonly system: LinearSystem;
  private readonly structure: Structure;
  private readonly islands: Islands | undefined;
  private readonly own: Uint32Array;
  private readonly tolerance: number;
  private scales: number[] = [];
  private floors: number[] = [];

  constructor(system: LinearSystem, structure: Structure, tolerance: number) {
    this.system = system;
    this.structure = structure;
    this.tolerance = tolerance;
    this.own = diagonalEntries(system.matrix);
    this.islands = structure.contrast > HIGH_CONTRAST && !structure.saddle ? findIslands(system, structure) : undefined;
  }

  /** Takes the fields' ranges from `x`. That of a flat field is floored by its rounding. */
  rescale(x: Float64Array): void {
    const { weights } = this.structure;
    const ranges = weights.map((_, a) => {
      let [low, high] = [Infinity, -Infinity];
      for (let u = a; u < x.length; u += weights.length) {
        if (x[u] < low) low = x[u];
        if (x[u] > high) high = x[u];
      }
      return high - low + ((16 * EPSILON) / this.tolerance) * Math.max(high, -low);
    });
    const largest = Math.max(...ranges.map((range, a) => range * weights[a]));
    this.scales = ranges.map((range, a) => range || largest / weights[a] || Number.MIN_VALUE);
    this.floors = weights.map((weight) => largest / weight);
  }

  /** The size of a change of x, with each entry over its divisor and times `factor`. */
  sizeOf(d: Float64Array, divisors?: Float64Array, factor = 1): Size {
    const m = this.scales.length;
    const size = { own: 0, joint: 0 };
    for (let a = 0; a < m; a++) {
      let most = 0;
      for (let u = a; u < d.length; u += m) {
        const value = Math.abs(divisors ? d[u] / divisors[u] : d[u]);
        if (value > most) most = value;
      }
      most *= factor;
      size.own = Math.max(size.own, most / this.scales[a]);
      size.joint = Math.max(size.joint, most / Math.max(this.scales[a], this.floors[a]));
    }
    return size;
  }

  /**
   * The change that the residual demands of single nodes and of whole islands. It bounds the error from below, and
   * sees what a norm of the residual hides where coefficients differ by many orders.
   */
  evidentError(r: Float64Array): Size {
    const sizes = [this.sizeOf(r, this.structure.pivots)];
    if (this.islands) {
      const { islandOf, anchoring } = this.islands;
      const m = this.scales.length;
      const sums = new Float64Array(anchoring.length);
      for (let u = 0; u < r.length; u++) sums[islandOf[Math.floor(u / m)] * m + (u % m)] += r[u];
      sizes.push(this.sizeOf(sums, anchoring));
    }
    const largest = (key: keyof Size) => Math.max(...sizes.map((size) => size[key])) / 4;
    return { own: largest("own"), joint: largest("joint") };
  }

  /** Clears the entries of r that are only the rounding of their own row, as under a penalty of 1e30. */
  dropNoise(x: Float64Array, r: Float64Array): void {
    // A row's own rounding is that of its sum, which is then 0.
    if (this.structure.inert) return;
    const { values, width: m } = this.system.matrix;
    for (let i = 0; i < this.own.length; i++) {
      for (let a = 0, u = i * m; a < m; a++, u++) {
        if (Math.abs(r[u]) < 4 * EPSILON * Math.abs(values[(this.own[i] * m + a) * m + a] * x[u])) r[u] = 0;
      }
    }
  }

  /** The residual that rounding x to f64 leaves, however well the system is solved: ε ‖ |K| |x| ‖. */
  residualFloor(x: Float64Array, scratch: Float64Array, roughly = false): number {
    const { start, columns, values, width: m } = this.system.matrix;
    const { fixed } = this.system;
    const stride = roughly && this.own.length > SAMPLING.from ? SAMPLING.stride : 1;
    let count = 0;
    for (let i = 0; i < this.own.length; i += stride) {
      const end = start[i + 1];
      for (let a = 0; a < m; a++) {
        let sum = 0;
        for (let b = 0; b < m; b++) {
          const own = Math.abs(x[i * m + b]);
          for (let e = start[i]; e < end; e++)
            sum += Math.abs(values[(e * m + a) * m + b]) * (Math.abs(x[columns[e] * m + b]) + own);
        }
        scratch[count++] = fixed[i * m + a] ? 0 : sum;
      }
    }
    return 4 * EPSILON * Math.sqrt(stride) * norm(scratch.subarray(0, count));
  }
}
