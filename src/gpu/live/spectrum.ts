import type { BlockMatrix } from "../../solver/sparse.ts";
import { FREE, multiplyDifferences } from "../../solver/system.ts";

/** M₂ u_tt + M₁ u_t + K u, as K, M₁ and M₂ in difference form, with the highest derivative of each field. */
export interface Operator {
  matrices: [stiffness: BlockMatrix, ...masses: (BlockMatrix | undefined)[]];
  orders: number[];
  fixed: Uint8Array;
  /** No eigenvalue of a mass matrix, over the sums of the magnitudes in its rows, is below this. */
  floor: number;
}

/** By dimension, from the element's own mass matrix. */
const QUADRATIC_FLOORS = [1, 0.28, 0.18, 0.04];

export const massFloor = (dimension: number, degree: number): number =>
  degree === 1 ? 1 / (dimension + 2) : (QUADRATIC_FLOORS[dimension] ?? 0.02);

/** For each unknown and each order of field, the sum of the magnitudes in the row's columns of that order. */
function rowSizes({ start, columns, values, width: m }: BlockMatrix, orders: number[]): Float64Array {
  const rows = start.length - 1;
  const sizes = new Float64Array(2 * rows * m);
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < m * m; k++) {
      let diagonal = 0;
      let size = 0;
      for (let e = start[i]; e < start[i + 1]; e++) {
        const value = values[e * m * m + k];
        diagonal += columns[e] === i ? value : -value;
        if (columns[e] !== i) size += Math.abs(value);
      }
      sizes[2 * (i * m + Math.floor(k / m)) + orders[k % m] - 1] += size + Math.abs(diagonal);
    }
  }
  return sizes;
}

/** Chebyshev's iteration on eigenvalues from `least` to 1. */
export interface Chebyshev {
  middle: number;
  /** What a sweep leaves of the error, in the long run. */
  rate: number;
  /** How many it takes after the first iterate. */
  sweeps: number;
}

function chebyshevOn(least: number, reduction: number): Chebyshev {
  const root = Math.sqrt(least);
  const rate = Math.max((1 - root) / (1 + root), 1e-3);
  const sweeps = Math.max(1, Math.ceil(Math.log(reduction / 2) / Math.log(rate)) - 1);
  return { middle: (1 + least) / 2, rate, sweeps: rate < 1 ? sweeps : Infinity };
}

/** Bounds on the matrix A of a stage, as in shaders/live/chebyshev.wgsl, for any gain. */
export class Spectrum {
  /** The mean size of each field's rows in its highest mass. */
  readonly masses: number[];
  private readonly operator: Operator;
  private readonly sizes: (Float64Array | undefined)[];
  /** For each field, a row of A is at most this polynomial in the gain times that of its mass. */
  private readonly growth: number[][];

  constructor(operator: Operator) {
    const { matrices, orders, fixed } = operator;
    const m = orders.length;
    this.operator = operator;
    this.sizes = matrices.map((matrix) => matrix && rowSizes(matrix, orders));
    this.masses = orders.map(() => 0);
    this.growth = orders.map(() => [1, 0, 0]);
    for (let k = 0; k < fixed.length; k++) {
      const mass = this.coefficient(k, 0);
      const growth = this.growth[k % m];
      this.masses[k % m] += (mass * m) / fixed.length;
      if (fixed[k] === FREE) for (let p = 1; p < 3; p++) growth[p] = Math.max(growth[p], this.coefficient(k, p) / mass);
    }
  }

  /** The iteration that reduces an error by so much. */
  chebyshev(gain: number, reduction: number): Chebyshev {
    const most = Math.max(...this.growth.map(([, first, second]) => 1 + gain * (first + gain * second)));
    return chebyshevOn(this.operator.floor / most, reduction);
  }

  /** A⁻¹ r to within a share of it, by the same iteration in f64. */
  solve(residual: Float64Array, gain: number, reduction: number): Float64Array {
    const { matrices, orders, fixed } = this.operator;
    const { middle, rate, sweeps } = this.chebyshev(gain, reduction);
    const m = orders.length;
    const matrix = { ...matrices[0], values: new Float64Array(matrices[0].values.length) };
    for (const [derivative, part] of matrices.entries()) {
      for (let b = 0; part && b < m; b++) {
        const factor = derivative > orders[b] ? 0 : gain ** (orders[b] - derivative);
        for (let e = b; e < part.values.length; e += m) matrix.values[e] += factor * part.values[e];
      }
    }
    const inverse = new Float64Array(fixed.length);
    let [older, x] = [inverse.slice(), inverse.slice()];
    for (let k = 0; k < x.length; k++) {
      if (fixed[k] !== FREE) continue;
      const size = this.coefficient(k, 0) + gain * (this.coefficient(k, 1) + gain * this.coefficient(k, 2));
      inverse[k] = 1 / (middle * size);
      x[k] = inverse[k] * residual[k];
    }
    const product = new Float64Array(x.length);
    for (let turn = 1; turn <= sweeps; turn++) {
      const weight = ((1 + rate ** 2) * (1 + rate ** (2 * turn))) / (1 + rate ** (2 * turn + 2));
      multiplyDifferences(matrix, x, product);
      for (let k = 0; k < x.length; k++)
        older[k] += weight * (x[k] - older[k] + inverse[k] * (residual[k] - product[k]));
      [older, x] = [x, older];
    }
    return x;
  }

  /** That of gain^power in the size of row k. */
  private coefficient(k: number, power: number): number {
    const { sizes } = this;
    return (power < 2 ? (sizes[1 - power]?.[2 * k] ?? 0) : 0) + (sizes[2 - power]?.[2 * k + 1] ?? 0);
  }
}
