import { range } from "../../mesh/mesh.ts";
import { invert } from "../../support/dense.ts";
import { type BlockMatrix, rowCount, toScalar } from "../sparse.ts";

/**
 * A⁻¹ = backward · forward, as full matrices. Each factor has the square root of A's condition number, so in f32 the
 * pair stays accurate, and definite, where A⁻¹ itself would not.
 */
export interface InverseFactors {
  forward: BlockMatrix;
  backward: BlockMatrix;
}

function fromDense(dense: Float64Array, nodes: number, m: number): BlockMatrix {
  const n = nodes * m;
  const values = dense.map((_, v) => {
    const [entry, a, b] = [Math.floor(v / (m * m)), Math.floor(v / m) % m, v % m];
    return dense[(Math.floor(entry / nodes) * m + a) * n + (entry % nodes) * m + b];
  });
  const columns = range(0, nodes * nodes).map((entry) => entry % nodes);
  return { start: range(0, nodes + 1).map((i) => i * nodes), columns, values, height: m, width: m };
}

/** Gaussian elimination on [A | I] gives [U | L⁻¹P]. A definite matrix needs no pivoting, and stays symmetric without. */
export function inverseFactors(matrix: BlockMatrix, pivoting: boolean): InverseFactors {
  const { start, columns, values } = toScalar(matrix);
  const n = start.length - 1;
  const rows = Array.from({ length: n }, (_, i) => {
    const row = new Float64Array(2 * n);
    for (let e = start[i]; e < start[i + 1]; e++) row[columns[e]] = values[e];
    row[n + i] = 1;
    return { row, diagonal: Math.abs(row[i]) };
  });
  const upper = new Float64Array(n * n);
  const lower = new Float64Array(n * n);
  for (let k = 0; k < n; k++) {
    const merit = (i: number) => Math.abs(rows[i].row[k]) / Math.sqrt(rows[i].diagonal || 1);
    for (let i = k + 1; pivoting && i < n; i++) if (merit(i) > merit(k)) [rows[i], rows[k]] = [rows[k], rows[i]];
    const { row, diagonal } = rows[k];
    // An unknown that is unused, or that repeats others, is left out.
    if (Math.abs(row[k]) <= 1e-15 * diagonal) continue;
    const root = Math.sqrt(Math.abs(row[k]));
    for (let j = 0; j < n; j++) {
      if (j >= k) upper[k * n + j] = row[j] / root;
      lower[k * n + j] = row[n + j] / root;
    }
    for (let i = k + 1; i < n; i++) {
      const other = rows[i].row;
      const factor = other[k] / row[k];
      if (factor !== 0) for (let j = k; j < 2 * n; j++) other[j] -= factor * row[j];
    }
  }
  invert(upper, 0, n, new Uint32Array(n));
  const [nodes, m] = [rowCount(matrix), matrix.width];
  return { forward: fromDense(lower, nodes, m), backward: fromDense(upper, nodes, m) };
}
