import { type BlockMatrix, type CsrMatrix, type Pattern, rowCount } from "../sparse.ts";
import { sameValues } from "../vectors.ts";

const patterns = new WeakMap<Uint32Array, { fixed: Uint8Array; pattern: Pattern }>();

/** The same object for as long as the nodes' pattern and the fixed unknowns stay, so that its analysis is kept. */
function freePattern(matrix: BlockMatrix, fixed: Uint8Array): Pattern {
  const known = patterns.get(matrix.columns);
  if (known && sameValues(known.fixed, fixed)) return known.pattern;
  const { start: from, columns: nodes, width: m } = matrix;
  const start = new Uint32Array(fixed.length + 1);
  const columns = new Uint32Array(matrix.values.length);
  let count = 0;
  for (let u = 0; u < fixed.length; u++) {
    const i = (u / m) | 0;
    if (fixed[u]) columns[count++] = u;
    for (let e = from[i], end = fixed[u] ? e : from[i + 1]; e < end; e++) {
      for (let v = nodes[e] * m, stop = v + m; v < stop; v++) if (!fixed[v]) columns[count++] = v;
    }
    start[u + 1] = count;
  }
  const pattern = { start, columns: columns.subarray(0, count) };
  patterns.set(matrix.columns, { fixed: fixed.slice(), pattern });
  return pattern;
}

/**
 * A matrix in difference form as the direct solver takes it: in ordinary form, with an entry for each pair of free
 * unknowns, and for a fixed one only `diagonal` on the diagonal.
 */
export function freeMatrix({ matrix, fixed }: { matrix: BlockMatrix; fixed: Uint8Array }, diagonal = 1): CsrMatrix {
  const { start, columns, values: source, width: m } = matrix;
  const pattern = freePattern(matrix, fixed);
  const values = new Float64Array(pattern.columns.length);
  const own = new Float64Array(m);
  for (let i = 0, to = 0; i < rowCount(matrix); i++) {
    for (let a = 0; a < m; a++) {
      if (fixed[i * m + a]) {
        values[to++] = diagonal;
        continue;
      }
      let first = 0;
      for (let e = start[i], end = start[i + 1]; e < end; e++) {
        const j = columns[e];
        if (j === i) first = to;
        for (let b = 0, k = (e * m + a) * m; b < m; b++, k++) {
          own[b] += j === i ? source[k] : -source[k];
          if (!fixed[j * m + b]) values[to++] = source[k];
        }
      }
      for (let b = 0; b < m; b++) {
        if (!fixed[i * m + b]) values[first++] = own[b];
        own[b] = 0;
      }
    }
  }
  return { ...pattern, values };
}
