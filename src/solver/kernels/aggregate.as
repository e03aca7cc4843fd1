// AssemblyScript: strong couplings, and greedy aggregation along them.

import { block, index, NONE, real, setIndex, setReal } from "./arrays";

/** Below this scaled size a coupling is weak, whatever its neighbours are. */
@inline const FAINT: f64 = 1e-4;

export function findScales(values: usize, own: usize, scales: usize, m: usize, from: usize, to: usize): void {
  for (let i = from; i < to; i++) {
    for (let a: usize = 0; a < m; a++) {
      const root = sqrt(abs(real(values, (index(own, i) * m + a) * m + a)));
      setReal(scales, i * m + a, root > 0 ? 1 / root : 0);
    }
  }
}

export function largestRowSum(start: usize, values: usize, inverse: usize, from: usize, to: usize): f64 {
  let most: f64 = 0;
  for (let i = from; i < to; i++) {
    let sum: f64 = 0;
    for (let e = index(start, i), end = index(start, i + 1); e < end; e++) sum += abs(real(values, e));
    sum *= abs(real(inverse, i));
    if (sum > most) most = sum;
  }
  return most;
}

/** The size of entry e, in row i and column j, once the diagonal is scaled to 1. */
@inline function strength(values: usize, scales: usize, e: usize, i: usize, j: usize, m: usize): f64 {
  // For a scalar only attraction counts: along a positive entry, smooth error need not be constant.
  if (m == 1) return -real(values, e) * real(scales, i) * real(scales, j);
  let square: f64 = 0;
  for (let a: usize = 0; a < m; a++) {
    const row = block(values, e * m + a, m);
    for (let b: usize = 0; b < m; b++) {
      const scaled = real(row, b) * real(scales, i * m + a) * real(scales, j * m + b);
      square += scaled * scaled;
    }
  }
  return sqrt(square);
}

export function findStrongest(
  start: usize, columns: usize, values: usize, scales: usize, strongest: usize, m: usize, from: usize, to: usize,
): void {
  for (let i = from; i < to; i++) {
    let most: f64 = 0;
    for (let e = index(start, i), end = index(start, i + 1); e < end; e++) {
      const j = index(columns, e);
      const size = j == i ? 0 : strength(values, scales, e, i, j, m);
      if (size > most) most = size;
    }
    store<f32>(strongest + (i << 2), <f32>most);
  }
}

export function markStrong(
  start: usize, columns: usize, values: usize, scales: usize, strongest: usize, threshold: f64, strong: usize, m: usize,
  from: usize, to: usize,
): void {
  for (let i = from; i < to; i++) {
    for (let e = index(start, i), end = index(start, i + 1); e < end; e++) {
      const j = index(columns, e);
      const size = j == i ? Infinity : strength(values, scales, e, i, j, m);
      const ends = <f64>load<f32>(strongest + (i << 2)) + <f64>load<f32>(strongest + (j << 2));
      store<u8>(strong + e, <u8>(size > FAINT) & <u8>(2 * size >= threshold * ends));
    }
  }
}

export function rootAggregates(
  start: usize, columns: usize, strong: usize, rootedIn: usize, keepLone: bool, count: usize, from: usize, to: usize,
): usize {
  for (let i = from; i < to; i++) {
    const first = index(start, i), end = index(start, i + 1);
    let free = index(rootedIn, i) == NONE, members = 0;
    for (let e = first; free && e < end; e++) {
      if (!load<u8>(strong + e)) continue;
      free = index(rootedIn, index(columns, e)) == NONE;
      members++;
    }
    if (!free || (members == 1 && !(keepLone && end - first > 1))) continue;
    for (let e = first; e < end; e++) if (load<u8>(strong + e)) setIndex(rootedIn, index(columns, e), count);
    count++;
  }
  return count;
}

export function joinAggregates(
  start: usize, columns: usize, strong: usize, rootedIn: usize, aggregateOf: usize, from: usize, to: usize,
): void {
  for (let i = from; i < to; i++) {
    let joined = index(rootedIn, i);
    for (let e = index(start, i), end = index(start, i + 1); joined == NONE && e < end; e++) {
      if (load<u8>(strong + e)) joined = index(rootedIn, index(columns, e));
    }
    setIndex(aggregateOf, i, joined);
  }
}
