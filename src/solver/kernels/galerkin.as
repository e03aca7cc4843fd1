// AssemblyScript: the coarse matrix Pᵀ A P, a row at a time. Row I of Pᵀ A is summed in a dense vector and multiplied
// by P at once, so neither Pᵀ nor a product of two factors is ever stored.

import { addReal, block, index, real, setIndex, setReal } from "./arrays";
import { addRowTimesBlock } from "./blocks";

export function countColumns(pStart: usize, pColumns: usize, counts: usize, from: usize, to: usize): void {
  for (let e = index(pStart, from), end = index(pStart, to); e < end; e++) {
    setIndex(counts, index(pColumns, e), index(counts, index(pColumns, e)) + 1);
  }
}

export function listColumns(pStart: usize, pColumns: usize, next: usize, rows: usize, from: usize, to: usize): void {
  for (let i = from; i < to; i++) {
    for (let e = index(pStart, i), end = index(pStart, i + 1); e < end; e++) {
      const place = index(next, index(pColumns, e));
      setIndex(rows, place, i);
      setIndex(next, index(pColumns, e), place + 1);
    }
  }
}

/** Puts j on the list of row `row` unless it is there, and returns the new length. It has no branch to mispredict. */
@inline function note(list: usize, length: usize, seenIn: usize, j: usize, row: usize): usize {
  setIndex(list, length, j);
  length += <usize>(index(seenIn, j) != row);
  setIndex(seenIn, j, row);
  return length;
}

/** Shell's sort, which for a short row is one insertion sort. */
function sort(list: usize, length: usize): void {
  let gap: usize = 1;
  while (gap * 27 < length) gap = gap * 3 + 1;
  for (; gap > 0; gap /= 3) {
    for (let e = gap; e < length; e++) {
      const value = index(list, e);
      let hole = e;
      for (; hole >= gap && index(list, hole - gap) > value; hole -= gap) setIndex(list, hole, index(list, hole - gap));
      setIndex(list, hole, value);
    }
  }
}

/** The arrays that galerkin.ts lists for the kernel, by their places in that list. */
enum At {
  start, columns, values, pStart, pColumns, pValues, rowsStart, rows,
  fineSums, fineSeenIn, fineList, coarseSums, coarseSeenIn, coarseList,
}

/** Sums row I of Pᵀ A, in blocks of k × m. Returns the length of its list of columns. */
@inline function restrictRows(arrays: usize, I: usize, m: usize, k: usize): usize {
  const start = index(arrays, At.start), columns = index(arrays, At.columns), values = index(arrays, At.values);
  const sums = index(arrays, At.fineSums), seenIn = index(arrays, At.fineSeenIn), list = index(arrays, At.fineList);
  const rowsStart = index(arrays, At.rowsStart);
  let length: usize = 0;
  for (let r = index(rowsStart, I), last = index(rowsStart, I + 1); r < last; r++) {
    const i = index(index(arrays, At.rows), r);
    let place = index(index(arrays, At.pStart), i);
    while (index(index(arrays, At.pColumns), place) != I) place++;
    const p = block(index(arrays, At.pValues), place, m * k), factor = real(p, 0);
    for (let e = index(start, i), end = index(start, i + 1); e < end; e++) {
      const j = index(columns, e);
      length = note(list, length, seenIn, j, I);
      if (k == 1) addReal(sums, j, factor * real(values, e));
      else for (let a: usize = 0; a < k; a++) addRowTimesBlock(block(sums, j * k + a, m), block(p, a, 1), k, block(values, e, m * m), m, m);
    }
  }
  return length;
}

/** Multiplies that row by P, and clears it. Returns the length of the product's list of columns. */
@inline function prolongRow(arrays: usize, I: usize, fineLength: usize, m: usize, k: usize): usize {
  const pStart = index(arrays, At.pStart), pColumns = index(arrays, At.pColumns), pValues = index(arrays, At.pValues);
  const sums = index(arrays, At.coarseSums), seenIn = index(arrays, At.coarseSeenIn), list = index(arrays, At.coarseList);
  let length: usize = 0;
  for (let f: usize = 0; f < fineLength; f++) {
    const j = index(index(arrays, At.fineList), f);
    const t = block(index(arrays, At.fineSums), j, k * m), factor = real(t, 0);
    for (let e = index(pStart, j), end = index(pStart, j + 1); e < end; e++) {
      const J = index(pColumns, e);
      length = note(list, length, seenIn, J, I);
      if (k == 1) addReal(sums, J, factor * real(pValues, e));
      else for (let a: usize = 0; a < k; a++) addRowTimesBlock(block(sums, J * k + a, k), block(t, a, m), 1, block(pValues, e, m * k), m, k);
    }
    for (let v: usize = 0; v < k * m; v++) setReal(t, v, 0);
  }
  return length;
}

@inline function galerkinRows(
  arrays: usize, start: usize, columns: usize, values: usize, room: usize, from: usize, to: usize, m: usize, k: usize,
): usize {
  const list = index(arrays, At.coarseList);
  for (let I = from; I < to; I++) {
    const length = prolongRow(arrays, I, restrictRows(arrays, I, m, k), m, k), first = index(start, I);
    if (first + length > room) return I;
    sort(list, length);
    for (let c: usize = 0; c < length; c++) {
      const sum = block(index(arrays, At.coarseSums), index(list, c), k * k);
      setIndex(columns, first + c, index(list, c));
      for (let v: usize = 0; v < k * k; v++) {
        setReal(values, (first + c) * k * k + v, real(sum, v));
        setReal(sum, v, 0);
      }
    }
    setIndex(start, I + 1, first + length);
  }
  return to;
}

export function galerkinScalars(
  arrays: usize, start: usize, columns: usize, values: usize, room: usize, from: usize, to: usize,
): usize {
  return galerkinRows(arrays, start, columns, values, room, from, to, 1, 1);
}

export function galerkinBlocks(
  arrays: usize, start: usize, columns: usize, values: usize, room: usize, from: usize, to: usize, m: usize, k: usize,
): usize {
  if (m == 2 && k == 3) return galerkinRows(arrays, start, columns, values, room, from, to, 2, 3);
  if (m == 3 && k == 3) return galerkinRows(arrays, start, columns, values, room, from, to, 3, 3);
  if (m == 3 && k == 6) return galerkinRows(arrays, start, columns, values, room, from, to, 3, 6);
  return galerkinRows(arrays, start, columns, values, room, from, to, m, k);
}
