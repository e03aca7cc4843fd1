import { type BlockMatrix, type CsrMatrix, diagonalEntries } from "./sparse.ts";
import type { LinearSystem } from "./system.ts";

/** An entry below this share of both its pivots is rounding. */
const NEGLIGIBLE = 1e-15;

/** Where to write: arrays as long as the matrix's own. With `lower` the upper triangle is left out. */
export interface Room extends CsrMatrix {
  lower?: boolean;
}

function reduceScalar(matrix: BlockMatrix, fixed: Uint8Array, pivots: Float64Array, room: Room): number {
  const { start: from, columns: js, values: source } = matrix;
  const { start, columns, values, lower = false } = room;
  let count = 0;
  for (let i = 0, e = 0; i < fixed.length; i++) {
    let own = 0;
    let diagonal = 0;
    const least = NEGLIGIBLE * Math.abs(pivots[i]);
    for (const end = from[i + 1]; e < end; e++) {
      const j = js[e];
      const value = source[e];
      if (j === i) {
        diagonal += value;
        own = count;
        columns[count++] = j;
        continue;
      }
      diagonal -= value;
      if (value === 0 || (lower && j > i) || fixed[i] | fixed[j]) continue;
      if (Math.abs(value) <= least && Math.abs(value) <= NEGLIGIBLE * Math.abs(pivots[j])) continue;
      columns[count] = j;
      values[count++] = value;
    }
    values[own] = fixed[i] ? 1 : diagonal;
    start[i + 1] = count;
  }
  return count;
}

function reduceBlocks(matrix: BlockMatrix, fixed: Uint8Array, dropZeros: boolean, room: Room): number {
  const { start: from, columns: js, values: source, width: m } = matrix;
  const { start, columns, values, lower = false } = room;
  const size = m * m;
  const diagonals = diagonalEntries(matrix);
  const held = new Uint8Array(from.length - 1);
  for (let u = 0; u < fixed.length; u++) if (fixed[u]) held[Math.floor(u / m)] = 1;
  /** Clears the rows and columns of the fixed unknowns in the block for nodes i and j. */
  const mask = (block: number, i: number, j: number) => {
    for (let a = 0, v = block * size; a < m; a++) {
      for (let b = 0; b < m; b++, v++) if (fixed[i * m + a] | fixed[j * m + b]) values[v] = i === j && a === b ? 1 : 0;
    }
  };
  let count = 0;
  for (let i = 0, e = 0; i < held.length; i++) {
    const first = e;
    let own = 0;
    for (const end = lower ? diagonals[i] + 1 : from[i + 1]; e < end; e++) {
      const j = js[e];
      if (j === i) own = count;
      for (let k = 0, v = e * size, to = count * size; k < size; k++) values[to + k] = source[v + k];
      if (held[i] | held[j]) mask(count, i, j);
      let keep = j === i || !dropZeros;
      for (let k = 0; !keep && k < size; k++) keep = values[count * size + k] !== 0;
      if (keep) columns[count++] = j;
    }
    e = from[i + 1];
    for (let k = 0; k < size; k++) {
      const sum = diagonals[i] * size + k;
      let diagonal = 0;
      for (let v = first * size + k; v < e * size; v += size) diagonal += v === sum ? source[v] : -source[v];
      values[own * size + k] = diagonal;
    }
    if (held[i]) mask(own, i, i);
    start[i + 1] = count;
  }
  return count;
}

/**
 * The matrix in ordinary form, with the rows and columns of the identity for the fixed unknowns. Given the pivots, it
 * leaves out the entries that are zero but for rounding, which on a box are about half of a Laplacian's. Without them
 * it keeps the pattern itself.
 */
export function reduce(
  { matrix, fixed }: Pick<LinearSystem, "matrix" | "fixed">,
  pivots?: Float64Array,
  room: Room = {
    start: pivots ? new Uint32Array(matrix.start.length) : matrix.start,
    columns: pivots ? new Uint32Array(matrix.columns.length) : matrix.columns,
    values: new Float64Array(matrix.values.length),
  },
): BlockMatrix {
  const { width: m } = matrix;
  room.start[0] = 0;
  const count =
    pivots && m === 1 ? reduceScalar(matrix, fixed, pivots, room) : reduceBlocks(matrix, fixed, Boolean(pivots), room);
  const columns = pivots ? room.columns.subarray(0, count) : room.columns;
  return { ...matrix, ...room, columns, values: room.values.subarray(0, count * m * m) };
}
