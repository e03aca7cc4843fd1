// AssemblyScript: the product and the sweeps for a symmetric matrix of which only the lower triangle is kept, with the
// diagonal last in each row. They are bound by the speed of memory, so reading half as much is what counts. Row i of
// the triangle is also column i of the upper one, whose part is added to the earlier rows of a vector.

import { addReal, block, index, real, setIndex, setReal } from "./arrays";
import { addRowTimesBlock, clear, gather, solveBlock, SUM, subtract } from "./blocks";
import { lessRow } from "./scalar-cycle";

export function keepLower(start: usize, columns: usize, values: usize, size: usize, rows: usize): void {
  for (let i: usize = 0, e: usize = 0, kept: usize = 0; i < rows; i++) {
    for (const end = index(start, i + 1); e < end; e++) {
      if (index(columns, e) > i) continue;
      setIndex(columns, kept, index(columns, e));
      for (let v: usize = 0; v < size; v++) setReal(values, kept * size + v, real(values, e * size + v));
      kept++;
    }
    setIndex(start, i + 1, kept);
  }
}

/** y_j += A_e · factor, for the entries from e up to `end` and their columns j. */
@inline function spread(y: usize, columns: usize, values: usize, e: usize, end: usize, factor: f64): void {
  for (; e < end; e++) addReal(y, index(columns, e), real(values, e) * factor);
}

/**
 * Where the entries of row i end that are not its diagonal or its neighbour's, column i − 1. Most numberings give a row
 * such a neighbour. Its value then stays in a register, since the way through memory would hold up the next row.
 */
@inline function farEnd(columns: usize, first: usize, last: usize, i: usize): usize {
  return last - <usize>(last > first && index(columns, last - 1) == i - 1);
}

export function multiplyLowerScalars(start: usize, columns: usize, values: usize, x: usize, y: usize, rows: usize): void {
  for (let i: usize = 0, e: usize = 0; i < rows; i++, e++) {
    const own = real(x, i);
    let sum: f64 = 0;
    for (const last = index(start, i + 1) - 1; e < last; e++) {
      const j = index(columns, e), value = real(values, e);
      sum += value * real(x, j);
      addReal(y, j, value * own);
    }
    setReal(y, i, sum + real(values, e) * own);
  }
}

function sweepForward(start: usize, columns: usize, values: usize, inverse: usize, b: usize, x: usize, upper: usize, rows: usize): void {
  let previous: f64 = 0;
  for (let i: usize = 0, first: usize = 0; i < rows; i++) {
    const last = index(start, i + 1) - 1, far = farEnd(columns, first, last, i), pivot = real(inverse, i);
    let own = pivot * lessRow(real(b, i), columns, values, first, far, x);
    if (far < last) {
      own -= pivot * real(values, far) * previous;
      setReal(upper, i - 1, real(values, far) * own);
    }
    setReal(x, i, own);
    setReal(upper, i, 0);
    spread(upper, columns, values, first, far, own);
    previous = own;
    first = last + 1;
  }
}

function sweepBack(start: usize, columns: usize, values: usize, inverse: usize, b: usize, x: usize, upper: usize, rows: usize): void {
  let next: f64 = 0, coupling: f64 = 0;
  for (let i = rows; i-- > 0; ) {
    const first = index(start, i), last = index(start, i + 1) - 1, far = farEnd(columns, first, last, i), pivot = real(inverse, i);
    let sum = lessRow(real(b, i) - real(upper, i), columns, values, first, far, x);
    const weight = pivot * coupling;
    coupling = 0;
    if (far < last) {
      coupling = real(values, far);
      sum -= coupling * real(x, i - 1);
    }
    next = pivot * sum - weight * next;
    setReal(x, i, next);
    spread(upper, columns, values, first, far, next);
  }
}

export function sweepLowerScalars(
  start: usize, columns: usize, values: usize, inverse: usize, b: usize, x: usize, upper: usize, rows: usize, back: bool,
): void {
  if (back) sweepBack(start, columns, values, inverse, b, x, upper, rows);
  else sweepForward(start, columns, values, inverse, b, x, upper, rows);
}

export function drainScalars(start: usize, columns: usize, values: usize, upper: usize, coarse: usize, rows: usize): void {
  for (let i: usize = 0; i < rows; i++) {
    spread(coarse, columns, values, index(start, i), index(start, i + 1), -real(upper, i));
    setReal(upper, i, 0);
  }
}

/** y_j += A_eᵀ t, for the blocks from e up to `end` and their columns j. */
@inline function spreadBlocks(
  y: usize, columns: usize, values: usize, e: usize, end: usize, t: usize, h: usize, w: usize,
): void {
  for (; e < end; e++) addRowTimesBlock(block(y, index(columns, e), w), t, 1, block(values, e, h * w), h, w);
}

@inline function multiplyLower(start: usize, columns: usize, values: usize, x: usize, y: usize, rows: usize, m: usize): void {
  for (let i: usize = 0; i < rows; i++) {
    const first = index(start, i), end = index(start, i + 1);
    gather(block(y, i, m), 0, 1, columns, values, first, end, x, m, m);
    spreadBlocks(y, columns, values, first, end - 1, block(x, i, m), m, m);
  }
}

export function multiplyLowerBlocks(
  start: usize, columns: usize, values: usize, x: usize, y: usize, rows: usize, m: usize,
): void {
  if (m == 2) multiplyLower(start, columns, values, x, y, rows, 2);
  else if (m == 3) multiplyLower(start, columns, values, x, y, rows, 3);
  else multiplyLower(start, columns, values, x, y, rows, m);
}

@inline function sweepLower(
  start: usize, columns: usize, values: usize, inverse: usize, b: usize, x: usize, upper: usize, rows: usize, back: bool,
  m: usize,
): void {
  for (let k: usize = 0; k < rows; k++) {
    const i = back ? rows - 1 - k : k, first = index(start, i), last = index(start, i + 1) - 1;
    gather(SUM, block(b, i, m), -1, columns, values, first, last, x, m, m);
    if (back) subtract(SUM, block(upper, i, m), m);
    else clear(block(upper, i, m), m);
    solveBlock(inverse, x, i, m);
    spreadBlocks(upper, columns, values, first, last, block(x, i, m), m, m);
  }
}

export function sweepLowerBlocks(
  start: usize, columns: usize, values: usize, inverse: usize, b: usize, x: usize, upper: usize, rows: usize, back: bool,
  m: usize,
): void {
  if (m == 2) sweepLower(start, columns, values, inverse, b, x, upper, rows, back, 2);
  else if (m == 3) sweepLower(start, columns, values, inverse, b, x, upper, rows, back, 3);
  else sweepLower(start, columns, values, inverse, b, x, upper, rows, back, m);
}

@inline function drain(
  start: usize, columns: usize, values: usize, upper: usize, coarse: usize, rows: usize, m: usize, k: usize,
): void {
  for (let i: usize = 0; i < rows; i++) {
    clear(SUM, m);
    subtract(SUM, block(upper, i, m), m);
    clear(block(upper, i, m), m);
    spreadBlocks(coarse, columns, values, index(start, i), index(start, i + 1), SUM, m, k);
  }
}

export function drainBlocks(
  start: usize, columns: usize, values: usize, upper: usize, coarse: usize, rows: usize, m: usize, k: usize,
): void {
  if (m == 2 && k == 3) drain(start, columns, values, upper, coarse, rows, 2, 3);
  else if (m == 3 && k == 6) drain(start, columns, values, upper, coarse, rows, 3, 6);
  else drain(start, columns, values, upper, coarse, rows, m, k);
}
