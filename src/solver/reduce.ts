import type { BlockMatrix, CsrMatrix } from "./sparse.ts";
import type { LinearSystem } from "./system.ts";

const NEGLIGIBLE = 1e-15;

function reduceScalar(matrix: BlockMatrix, fixed: Uint8Array, pivots: Float64Array, room: CsrMatrix): BlockMatrix {
  const { start: from, columns: js, values: source } = matrix;
  const { start, columns, values } = room;
  let count = 0;
  for (let i = 0, e = 0; i < fixed.length; i++) {
    let own = 0;
    let diagonal = 0;
    const least = NEGLIGIBLE * Math.abs(pivots[i]);
    for (const end = from[i + 1]; e < end; e++) {
      const j = js[e];
      const size = Math.abs(source[e]);
      diagonal += j === i ? source[e] : -source[e];
      if (j === i) own = count;
      else if (fixed[i] | fixed[j] || (size <= least && size <= NEGLIGIBLE * Math.abs(pivots[j]))) continue;
      columns[count] = j;
      values[count++] = source[e];
    }
    values[own] = fixed[i] ? 1 : diagonal;
    start[i + 1] = count;
  }
  return { ...matrix, start, columns: columns.subarray(0, count), values: values.subarray(0, count) };
}

/**
 * The matrix in ordinary form, with the rows and columns of the identity for the fixed unknowns. Given the pivots, it
 * leaves out the entries that are zero but for rounding, which on a box are about half of a Laplacian's. Without them
 * it keeps the pattern itself. It writes into `room`, if given, whose arrays are as long as the matrix's.
 */
export function reduce(
  { matrix, fixed }: Pick<LinearSystem, "matrix" | "fixed">,
  pivots?: Float64Array,
  room?: CsrMatrix,
): BlockMatrix {
  const { start: from, columns: js, values: source, width: m } = matrix;
  const { start, columns, values } = room ?? {
    start: pivots ? new Uint32Array(from.length) : from,
    columns: pivots ? new Uint32Array(js.length) : js,
    values: new Float64Array(source.length),
  };
  start[0] = 0;
  if (pivots && m === 1) return reduceScalar(matrix, fixed, pivots, { start, columns, values });
  const size = m * m;
  const diagonal = new Float64Array(size);
  let count = 0;
  for (let i = 0, e = 0; i + 1 < from.length; i++) {
    let own = 0;
    for (const end = from[i + 1]; e < end; e++) {
      const j = js[e];
      let keep = j === i || !pivots;
      if (j === i) own = count;
      for (let a = 0, k = 0; a < m; a++) {
        for (let b = 0; b < m; b++, k++) {
          const value = source[e * size + k];
          diagonal[k] += j === i ? value : -value;
          const counts = value !== 0 && !(fixed[i * m + a] | fixed[j * m + b]);
          values[count * size + k] = counts ? value : 0;
          if (counts) keep = true;
        }
      }
      if (keep) columns[count++] = j;
    }
    for (let a = 0, k = 0; a < m; a++) {
      for (let b = 0; b < m; b++, k++) {
        values[own * size + k] = fixed[i * m + a] | fixed[i * m + b] ? (a === b ? 1 : 0) : diagonal[k];
        diagonal[k] = 0;
      }
    }
    start[i + 1] = count;
  }
  return {
    ...matrix,
    start,
    columns: pivots ? columns.subarray(0, count) : js,
    values: values.subarray(0, count * size),
  };
}
