import { range } from "../../mesh/mesh.ts";
import { invert } from "../../support/dense.ts";
import { multiply } from "../cpu/products.ts";
import { type BlockMatrix, diagonalEntries } from "../sparse.ts";
import { fillNoise, norm, scale } from "../vectors.ts";

/** A matrix in ordinary form with what a smoother needs. */
export interface Level {
  matrix: BlockMatrix;
  /** Where each row's diagonal block is. */
  own: Uint32Array;
  /** The inverses of the diagonal blocks. */
  inverse: Float64Array;
  /** Kept by `spectralRadius`. */
  radius?: number;
}

export function levelOf(matrix: BlockMatrix): Level {
  const { values, width: m } = matrix;
  const own = diagonalEntries(matrix);
  const size = m * m;
  const inverse = new Float64Array(own.length * size);
  const swaps = new Uint32Array(m);
  for (let i = 0; i < own.length; i++) {
    if (m === 1) inverse[i] = values[own[i]] === 0 ? 0 : 1 / values[own[i]];
    else {
      for (let k = 0; k < size; k++) inverse[i * size + k] = values[own[i] * size + k];
      invert(inverse, i * size, m, swaps);
    }
  }
  return { matrix, own, inverse };
}

/** D⁻¹ as a matrix. */
function inverseDiagonal({ matrix, own, inverse }: Level): BlockMatrix {
  const start = range(0, own.length + 1);
  return { ...matrix, start, columns: start.subarray(0, own.length), values: inverse };
}

/** √|A_uu| for each unknown. */
export function diagonalRoots({ matrix: { values, width: m }, own }: Level): Float64Array {
  const roots = new Float64Array(own.length * m);
  for (let i = 0; i < own.length; i++) {
    for (let a = 0; a < m; a++) roots[i * m + a] = Math.sqrt(Math.abs(values[(own[i] * m + a) * m + a]));
  }
  return roots;
}

const POWER_STEPS = 10;

/** An estimate from above of the spectral radius of D⁻¹A. */
export function spectralRadius(level: Level): number {
  level.radius ??= estimateRadius(level);
  return level.radius;
}

function estimateRadius(level: Level): number {
  const { matrix, own, inverse } = level;
  const { start, values, width: m } = matrix;
  let gershgorin = m === 1 ? 1 : Infinity;
  for (let i = 0, e = 0; m === 1 && i < own.length; i++) {
    let sum = 0;
    for (const end = start[i + 1]; e < end; e++) sum += Math.abs(values[e]);
    gershgorin = Math.max(gershgorin, sum * Math.abs(inverse[i]));
  }
  // On a large fine level the bound is close enough to save the power method's cost.
  if (gershgorin < 2.001 && values.length < 8 * own.length) return gershgorin;
  const x = fillNoise(new Float64Array(own.length * m));
  const y = new Float64Array(x.length);
  const smoother = inverseDiagonal(level);
  // Noise of equal energy everywhere, and a norm to match, so that units and contrast do not matter.
  const roots = diagonalRoots(level);
  for (let u = 0; u < x.length; u++) x[u] = roots[u] && x[u] / roots[u];
  let growth = 1;
  for (let step = 0; step < POWER_STEPS; step++) {
    multiply(matrix, x, y);
    multiply(smoother, y, x);
    for (let u = 0; u < x.length; u++) y[u] = x[u] * roots[u];
    growth = norm(y) || 1;
    scale(x, 1 / growth);
  }
  return Math.min(gershgorin, 1.15 * growth);
}
