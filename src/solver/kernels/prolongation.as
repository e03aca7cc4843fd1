// AssemblyScript: the smoothed prolongation, P = (I − ω D⁻¹A) T. Row i of T has one block, in the column of its
// aggregate. In a scalar matrix the weak couplings count as part of the diagonal, which keeps P sparse; with blocks
// that would spoil the rotations.

import { addReal, block, index, NONE, real, setIndex, setReal } from "./arrays";
import { addRowTimesBlock, clear, SUM } from "./blocks";

/** The node whose row of T entry e, in row i, is multiplied by. */
@inline function source(columns: usize, strong: usize, e: usize, i: usize, m: usize): usize {
  return select(index(columns, e), i, m > 1 || load<u8>(strong + e) != 0);
}

export function countProlongation(
  start: usize, columns: usize, strong: usize, aggregateOf: usize, seenIn: usize, pStart: usize, m: usize,
  from: usize, to: usize,
): void {
  let count = index(pStart, from);
  for (let i = from; i < to; i++) {
    for (let e = index(start, i), end = index(start, i + 1); e < end; e++) {
      const aggregate = index(aggregateOf, source(columns, strong, e, i, m));
      if (aggregate == NONE) continue;
      count += <usize>(index(seenIn, aggregate) != i);
      setIndex(seenIn, aggregate, i);
    }
    setIndex(pStart, i + 1, count);
  }
}

@inline function smoothRows(
  start: usize, columns: usize, values: usize, inverse: usize, strong: usize, aggregateOf: usize, tentative: usize,
  omega: f64, placeOf: usize, pStart: usize, pColumns: usize, pValues: usize, from: usize, to: usize, m: usize, k: usize,
): void {
  for (let i = from; i < to; i++) {
    const first = index(pStart, i);
    for (let e = index(start, i), end = index(start, i + 1), next = first; e < end; e++) {
      const j = source(columns, strong, e, i, m), aggregate = index(aggregateOf, j);
      if (aggregate == NONE) continue;
      let place = index(placeOf, aggregate);
      if (place < first || place == NONE) {
        place = next++;
        setIndex(placeOf, aggregate, place);
        setIndex(pColumns, place, aggregate);
        clear(block(pValues, place, m * k), m * k);
      }
      const identity: f64 = index(columns, e) == i ? 1 : 0;
      if (m == 1) {
        addReal(pValues, place, (identity - omega * real(inverse, i) * real(values, e)) * real(tentative, j));
        continue;
      }
      for (let a: usize = 0; a < m; a++) {
        clear(SUM, m);
        addRowTimesBlock(SUM, block(inverse, i * m + a, m), 1, block(values, e, m * m), m, m);
        for (let b: usize = 0; b < m; b++) setReal(SUM, b, (a == b ? identity : 0) - omega * real(SUM, b));
        addRowTimesBlock(block(pValues, place * m + a, k), SUM, 1, block(tentative, j, m * k), m, k);
      }
    }
  }
}

export function smoothProlongation(
  start: usize, columns: usize, values: usize, inverse: usize, strong: usize, aggregateOf: usize, tentative: usize,
  omega: f64, placeOf: usize, pStart: usize, pColumns: usize, pValues: usize, m: usize, k: usize, from: usize, to: usize,
): void {
  if (m == 1) {
    smoothRows(
      start, columns, values, inverse, strong, aggregateOf, tentative, omega, placeOf, pStart, pColumns, pValues, from, to, 1, 1,
    );
  } else {
    smoothRows(
      start, columns, values, inverse, strong, aggregateOf, tentative, omega, placeOf, pStart, pColumns, pValues, from, to, m, k,
    );
  }
}
