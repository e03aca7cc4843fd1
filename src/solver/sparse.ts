import { giveBack, takeBuffer } from "./spare.ts";

/** Compressed sparse rows. Row i holds the entries from `start[i]` up to `start[i + 1]`, by ascending column. */
export interface Pattern {
  start: Uint32Array;
  columns: Uint32Array;
}

export interface CsrMatrix extends Pattern {
  values: Float64Array;
}

export const rowCount = (pattern: Pattern): number => pattern.start.length - 1;

/** A sparse matrix whose entries are dense `height`×`width` blocks, each stored by rows. */
export interface BlockMatrix extends CsrMatrix {
  height: number;
  width: number;
  /** It is symmetric, and its upper triangle is left out. Only the CPU's iterations take such a matrix, in an arena. */
  lower?: boolean;
}

/** Where entry (i, j) is stored. The pattern must hold it. */
export function entryOf({ start, columns }: Pattern, i: number, j: number): number {
  let entry = start[i];
  for (let length = start[i + 1] - entry; length > 1; ) {
    const half = length >>> 1;
    entry += half & ((columns[entry + half] - j - 1) >> 31);
    length -= half;
  }
  return entry;
}

const diagonals = new WeakMap<Uint32Array, Uint32Array>();

/** Where each row's diagonal entry is stored. Found once for each pattern. */
export function diagonalEntries({ start, columns }: Pattern): Uint32Array {
  const known = diagonals.get(columns);
  if (known) return known;
  const entries = new Uint32Array(start.length - 1);
  for (let i = 0; i < entries.length; i++) {
    let e = start[i];
    while (columns[e] < i) e++;
    entries[i] = e;
  }
  diagonals.set(columns, entries);
  return entries;
}

/** Writes the transpose of the lower triangle over the upper one. The pattern must be symmetric. */
export function mirrorLower(matrix: BlockMatrix): void {
  const { start, columns, values, width: m } = matrix;
  const own = diagonalEntries(matrix);
  // Rows are visited in order, so each row's entries right of the diagonal are met in order too.
  const reached = new Int32Array(takeBuffer(own.byteLength), 0, own.length);
  for (let i = 0; i < own.length; i++) {
    const diagonal = own[i] | 0;
    reached[i] = diagonal;
    for (let e = start[i] | 0; e < diagonal; e++) {
      const f = ++reached[columns[e]];
      if (m === 1) values[f] = values[e];
      else
        for (let a = 0; a < m; a++)
          for (let b = 0; b < m; b++) values[(f * m + b) * m + a] = values[(e * m + a) * m + b];
    }
  }
  giveBack(reached);
}

/** Insertion sort of part of a list: rows are short. */
export function sortRow(list: Uint32Array, from: number, to: number): void {
  if (to - from > 48) return void list.subarray(from, to).sort();
  for (let e = from + 1; e < to; e++) {
    const value = list[e];
    let hole = e;
    for (; hole > from && list[hole - 1] > value; hole--) list[hole] = list[hole - 1];
    list[hole] = value;
  }
}

const scalarPatterns = new WeakMap<Uint32Array, Pattern>();

/** The same square matrix with every number of every block as an entry of its own. One pattern gives one pattern. */
export function toScalar(matrix: BlockMatrix): CsrMatrix {
  const { start, columns, values, width: m } = matrix;
  if (m === 1) return { start, columns, values };
  const nodes = rowCount(matrix);
  const known = scalarPatterns.get(columns);
  const pattern =
    known?.start.length === nodes * m + 1
      ? known
      : { start: new Uint32Array(nodes * m + 1), columns: new Uint32Array(values.length) };
  scalarPatterns.set(columns, pattern);
  const scalars = new Float64Array(values.length);
  let to = 0;
  for (let i = 0; i < nodes; i++) {
    for (let a = 0; a < m; a++) {
      for (let e = start[i]; e < start[i + 1]; e++) {
        for (let b = 0; b < m; b++, to++) {
          pattern.columns[to] = columns[e] * m + b;
          scalars[to] = values[(e * m + a) * m + b];
        }
      }
      pattern.start[i * m + a + 1] = to;
    }
  }
  return { ...pattern, values: scalars };
}
