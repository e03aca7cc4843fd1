import { invert } from "../../support/dense.ts";
import { multiply } from "../cpu/products.ts";
import { Arena, inRuns, type Numbers } from "../kernels/arena.ts";
import { type BlockMatrix, rowCount } from "../sparse.ts";
import { fillNoise, norm } from "../vectors.ts";

/** A matrix in ordinary form with what a smoother needs, all in one arena. */
export interface Level {
  matrix: BlockMatrix;
  /** Where each row's diagonal block is. */
  own: Uint32Array;
  /** The inverses of the diagonal blocks. */
  inverse: Float64Array;
  /** For a matrix that has only its lower triangle: where the sweeps sum the upper one's part. */
  upper?: Float64Array;
  /** The arrays that were allocated for it, to be freed with it. */
  allocated: Numbers[];
  /** Kept by `spectralRadius`. */
  radius?: number;
}

function invertScalars({ start, columns, values }: BlockMatrix, own: Uint32Array, inverse: Float64Array): void {
  for (let i = 0; i < own.length; i++) {
    let e = start[i];
    while (columns[e] < i) e++;
    own[i] = e;
    inverse[i] = values[e] === 0 ? 0 : 1 / values[e];
  }
}

function invertBlocks({ start, columns, values, width: m }: BlockMatrix, own: Uint32Array, inverse: Float64Array) {
  const size = m * m;
  const swaps = new Uint32Array(m);
  for (let i = 0; i < own.length; i++) {
    let e = start[i];
    while (columns[e] < i) e++;
    own[i] = e;
    for (let k = 0; k < size; k++) inverse[i * size + k] = values[e * size + k];
    invert(inverse, i * size, m, swaps);
  }
}

/** Copies into the arena what is not there yet. */
export function levelOf(given: BlockMatrix, arena: Arena): Level {
  const matrix = arena.adoptMatrix(given);
  const own = arena.allocate(Uint32Array, rowCount(matrix));
  const inverse = arena.allocate(Float64Array, own.length * matrix.width ** 2);
  (matrix.width === 1 ? invertScalars : invertBlocks)(matrix, own, inverse);
  const copied = (["start", "columns", "values"] as const).filter((key) => matrix[key] !== given[key]);
  const allocated = [own, inverse, ...copied.map((key) => matrix[key])];
  if (!matrix.lower) return { matrix, own, inverse, allocated };
  const upper = arena.allocate(Float64Array, own.length * matrix.width);
  return { matrix, own, inverse, upper, allocated: [...allocated, upper] };
}

/** 1 / √|A_uu| for each unknown, or 0. The caller frees it. */
export function diagonalScales({ matrix: { values, width: m }, own }: Level): Float64Array {
  const arena = Arena.of(own);
  const scales = arena.allocate(Float64Array, own.length * m);
  const { findScales } = arena.kernels;
  inRuns(own.length, (from, to) => findScales(values.byteOffset, own.byteOffset, scales.byteOffset, m, from, to));
  return scales;
}

/** Gershgorin's bound for D⁻¹A, which only a scalar matrix has. */
function radiusBound({ matrix: { start, values, width }, own, inverse }: Level): number {
  if (width > 1) return Infinity;
  const { largestRowSum } = Arena.of(own).kernels;
  let bound = 1;
  inRuns(own.length, (from, to) => {
    bound = Math.max(bound, largestRowSum(start.byteOffset, values.byteOffset, inverse.byteOffset, from, to));
  });
  return bound;
}

const POWER_STEPS = 10;

function powerMethod(level: Level): number {
  const { matrix, own, inverse } = level;
  const arena = Arena.of(own);
  const { multiplyEntries, combine } = arena.kernels;
  // Noise of equal energy everywhere, and a norm to match, so that units and contrast do not matter.
  const scales = diagonalScales(level);
  const { length } = scales;
  const [x, y] = [fillNoise(arena.allocate(Float64Array, length)), arena.allocate(Float64Array, length)];
  multiplyEntries(x.byteOffset, scales.byteOffset, x.byteOffset, length);
  const roots = scales;
  for (let u = 0; u < length; u++) roots[u] = scales[u] && 1 / scales[u];
  const nodes = arena.allocate(Uint32Array, own.length + 1);
  for (let i = 0; i < nodes.length; i++) nodes[i] = i;
  const smoother = { ...matrix, start: nodes, columns: nodes, values: inverse };
  let growth = 1;
  for (let step = 0; step < POWER_STEPS; step++) {
    multiply(matrix, x, y);
    multiply(smoother, y, x);
    multiplyEntries(y.byteOffset, roots.byteOffset, x.byteOffset, length);
    growth = norm(y) || 1;
    combine(x.byteOffset, 1 / growth, 0, x.byteOffset, length);
  }
  arena.free(scales, x, y, nodes);
  return growth;
}

function estimateRadius(level: Level): number {
  const bound = radiusBound(level);
  // On a large fine level the bound is close enough to save the power method's cost.
  if (bound < 2.001 && level.matrix.values.length < 8 * level.own.length) return bound;
  return Math.min(bound, 1.15 * powerMethod(level));
}

/** An estimate from above of the spectral radius of D⁻¹A. */
export function spectralRadius(level: Level): number {
  level.radius ??= estimateRadius(level);
  return level.radius;
}
