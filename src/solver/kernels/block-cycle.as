// AssemblyScript: the product and the two halves of a multigrid cycle, for several unknowns a node. Each export has
// its loop written out for the sizes of elasticity, in 2D and 3D, and once more for any size.

import { block, index } from "./arrays";
import { addRowTimesBlock, gather, SUM, solveBlock } from "./blocks";

@inline function multiplyRows(
  start: usize, columns: usize, values: usize, x: usize, y: usize, add: bool, from: usize, to: usize, h: usize, w: usize,
): void {
  for (let i = from; i < to; i++) {
    const yi = block(y, i, h);
    gather(yi, add ? yi : 0, 1, columns, values, index(start, i), index(start, i + 1), x, h, w);
  }
}

export function multiplyBlocks(
  start: usize, columns: usize, values: usize, x: usize, y: usize, add: bool, from: usize, to: usize, h: usize, w: usize,
): void {
  if (h == 2 && w == 2) multiplyRows(start, columns, values, x, y, add, from, to, 2, 2);
  else if (h == 2 && w == 3) multiplyRows(start, columns, values, x, y, add, from, to, 2, 3);
  else if (h == 3 && w == 3) multiplyRows(start, columns, values, x, y, add, from, to, 3, 3);
  else if (h == 3 && w == 6) multiplyRows(start, columns, values, x, y, add, from, to, 3, 6);
  else if (h == 6 && w == 6) multiplyRows(start, columns, values, x, y, add, from, to, 6, 6);
  else multiplyRows(start, columns, values, x, y, add, from, to, h, w);
}

@inline function sweepForward(
  start: usize, columns: usize, values: usize, own: usize, inverse: usize, b: usize, x: usize, from: usize, to: usize,
  m: usize,
): void {
  for (let i = from; i < to; i++) {
    gather(SUM, block(b, i, m), -1, columns, values, index(start, i), index(own, i), x, m, m);
    solveBlock(inverse, x, i, m);
  }
}

export function sweepBlocksForward(
  start: usize, columns: usize, values: usize, own: usize, inverse: usize, b: usize, x: usize, from: usize, to: usize,
  m: usize,
): void {
  if (m == 2) sweepForward(start, columns, values, own, inverse, b, x, from, to, 2);
  else if (m == 3) sweepForward(start, columns, values, own, inverse, b, x, from, to, 3);
  else if (m == 6) sweepForward(start, columns, values, own, inverse, b, x, from, to, 6);
  else sweepForward(start, columns, values, own, inverse, b, x, from, to, m);
}

@inline function restrict(
  start: usize, columns: usize, values: usize, own: usize, pStart: usize, pColumns: usize, pValues: usize,
  x: usize, coarse: usize, from: usize, to: usize, m: usize, k: usize,
): void {
  for (let i = from; i < to; i++) {
    gather(SUM, 0, -1, columns, values, index(own, i) + 1, index(start, i + 1), x, m, m);
    for (let e = index(pStart, i), end = index(pStart, i + 1); e < end; e++) {
      addRowTimesBlock(block(coarse, index(pColumns, e), k), SUM, 1, block(pValues, e, m * k), m, k);
    }
  }
}

export function restrictBlocks(
  start: usize, columns: usize, values: usize, own: usize, pStart: usize, pColumns: usize, pValues: usize,
  x: usize, coarse: usize, from: usize, to: usize, m: usize, k: usize,
): void {
  if (m == 2 && k == 3) restrict(start, columns, values, own, pStart, pColumns, pValues, x, coarse, from, to, 2, 3);
  else if (m == 3 && k == 3) restrict(start, columns, values, own, pStart, pColumns, pValues, x, coarse, from, to, 3, 3);
  else if (m == 3 && k == 6) restrict(start, columns, values, own, pStart, pColumns, pValues, x, coarse, from, to, 3, 6);
  else restrict(start, columns, values, own, pStart, pColumns, pValues, x, coarse, from, to, m, k);
}

@inline function sweepBack(
  start: usize, columns: usize, values: usize, own: usize, inverse: usize, b: usize, x: usize, from: usize, to: usize,
  m: usize,
): void {
  for (let i = to; i-- > from; ) {
    gather(SUM, block(b, i, m), -1, columns, values, index(start, i), index(own, i), x, m, m);
    gather(SUM, SUM, -1, columns, values, index(own, i) + 1, index(start, i + 1), x, m, m);
    solveBlock(inverse, x, i, m);
  }
}

export function sweepBlocksBack(
  start: usize, columns: usize, values: usize, own: usize, inverse: usize, b: usize, x: usize, from: usize, to: usize,
  m: usize,
): void {
  if (m == 2) sweepBack(start, columns, values, own, inverse, b, x, from, to, 2);
  else if (m == 3) sweepBack(start, columns, values, own, inverse, b, x, from, to, 3);
  else if (m == 6) sweepBack(start, columns, values, own, inverse, b, x, from, to, 6);
  else sweepBack(start, columns, values, own, inverse, b, x, from, to, m);
}
