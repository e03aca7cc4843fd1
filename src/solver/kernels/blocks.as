// AssemblyScript: products of small dense blocks, h × w and stored by rows. All is inlined, so where a caller gives
// constant sizes the tests on them vanish, and straight SIMD code is left.

import { addReal, block, index, real, setReal } from "./arrays";

/** Blocks up to this size, which is that of the rigid motions in 3D, are held in registers. */
@inline const SMALL: usize = 6;

/** Numbers k and k + 1 of a row of w, with 0 for one beyond its end. */
@inline function pair(row: usize, k: usize, w: usize): v128 {
  if (k >= w) return f64x2.splat(0);
  return k + 1 < w ? v128.load(row + (k << 3)) : v128.load64_zero(row + (k << 3));
}

@inline function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** Two numbers that add up to the product of a row and the vector (x0, x2, x4). */
@inline function rowTimes(row: usize, x0: v128, x2: v128, x4: v128, w: usize): v128 {
  let sum = f64x2.mul(pair(row, 0, w), x0);
  if (w > 2) sum = plusProduct(sum, pair(row, 2, w), x2);
  if (w > 4) sum = plusProduct(sum, pair(row, 4, w), x4);
  return sum;
}

/** Stores numbers k and k + 1 of a row of w, as far as it has them. */
@inline function setPair(row: usize, k: usize, w: usize, value: v128): void {
  if (k + 1 < w) v128.store(row + (k << 3), value);
  else v128.store64_lane(row + (k << 3), value, 0);
}

/** Numbers k and k + 1 of `gather`'s result, from the halves of their sums. */
@inline function finish(y: usize, base: usize, sign: f64, k: usize, h: usize, first: v128, second: v128): void {
  const sums = f64x2.add(f64x2.shuffle(first, second, 0, 2), f64x2.shuffle(first, second, 1, 3));
  setPair(y, k, h, plusProduct(base ? pair(base, k, h) : f64x2.splat(0), f64x2.splat(sign), sums));
}

/** y = base + sign · Σ A_e x_j, for the blocks from e up to `end` and their columns j. A `base` of 0 stands for zeros. */
@inline export function gather(
  y: usize, base: usize, sign: f64, columns: usize, values: usize, e: usize, end: usize, x: usize, h: usize, w: usize,
): void {
  if (h <= SMALL && w <= SMALL) {
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0;
    for (let k = e; k < end; k++) {
      const a = block(values, k, h * w), xj = block(x, index(columns, k), w);
      const x0 = pair(xj, 0, w), x2 = pair(xj, 2, w), x4 = pair(xj, 4, w);
      s0 = f64x2.add(s0, rowTimes(a, x0, x2, x4, w));
      if (h > 1) s1 = f64x2.add(s1, rowTimes(block(a, 1, w), x0, x2, x4, w));
      if (h > 2) s2 = f64x2.add(s2, rowTimes(block(a, 2, w), x0, x2, x4, w));
      if (h > 3) s3 = f64x2.add(s3, rowTimes(block(a, 3, w), x0, x2, x4, w));
      if (h > 4) s4 = f64x2.add(s4, rowTimes(block(a, 4, w), x0, x2, x4, w));
      if (h > 5) s5 = f64x2.add(s5, rowTimes(block(a, 5, w), x0, x2, x4, w));
    }
    finish(y, base, sign, 0, h, s0, s1);
    if (h > 2) finish(y, base, sign, 2, h, s2, s3);
    if (h > 4) finish(y, base, sign, 4, h, s4, s5);
    return;
  }
  for (let a: usize = 0; a < h; a++) {
    let sum: f64 = 0;
    for (let k = e; k < end; k++) {
      const row = block(values, k * h + a, w), xj = block(x, index(columns, k), w);
      for (let b: usize = 0; b < w; b++) sum += real(row, b) * real(xj, b);
    }
    setReal(y, a, (base ? real(base, a) : 0) + sign * sum);
  }
}

/** Numbers k and k + 1 of `addRowTimesBlock`'s result. */
@inline function addPair(y: usize, t: usize, step: usize, b: usize, k: usize, h: usize, w: usize): void {
  let sum = f64x2.mul(v128.load64_splat(t), pair(b, k, w));
  if (h > 1) sum = plusProduct(sum, v128.load64_splat(block(t, 1, step)), pair(block(b, 1, w), k, w));
  if (h > 2) sum = plusProduct(sum, v128.load64_splat(block(t, 2, step)), pair(block(b, 2, w), k, w));
  if (h > 3) sum = plusProduct(sum, v128.load64_splat(block(t, 3, step)), pair(block(b, 3, w), k, w));
  if (h > 4) sum = plusProduct(sum, v128.load64_splat(block(t, 4, step)), pair(block(b, 4, w), k, w));
  if (h > 5) sum = plusProduct(sum, v128.load64_splat(block(t, 5, step)), pair(block(b, 5, w), k, w));
  setPair(y, k, w, f64x2.add(pair(y, k, w), sum));
}

/** y += t B, for a row t whose h numbers lie `step` apart. */
@inline export function addRowTimesBlock(y: usize, t: usize, step: usize, b: usize, h: usize, w: usize): void {
  if (h <= SMALL && w <= SMALL) {
    addPair(y, t, step, b, 0, h, w);
    if (w > 2) addPair(y, t, step, b, 2, h, w);
    if (w > 4) addPair(y, t, step, b, 4, h, w);
    return;
  }
  for (let a: usize = 0; a < h; a++) {
    const factor = real(t, a * step);
    for (let k: usize = 0; k < w; k++) addReal(y, k, factor * real(b, a * w + k));
  }
}

/** Sets a block of a vector to 0. */
@inline export function clear(y: usize, count: usize): void {
  for (let k: usize = 0; k < count; k += 2) setPair(y, k, count, f64x2.splat(0));
}

/** y −= x for one block of each. */
@inline export function subtract(y: usize, x: usize, count: usize): void {
  for (let k: usize = 0; k < count; k += 2) setPair(y, k, count, f64x2.sub(pair(y, k, count), pair(x, k, count)));
}

/** Room for one block of a vector. A node has at most 16 components and 28 rotations. */
@inline export const SUM = memory.data(512, 16);
/** A list of columns that holds a single 0. */
@inline const FIRST = memory.data(4, 4);

/** x_i = D_i⁻¹ SUM */
@inline export function solveBlock(inverse: usize, x: usize, i: usize, m: usize): void {
  gather(block(x, i, m), 0, 1, FIRST, block(inverse, i, m * m), 0, 1, SUM, m, m);
}
