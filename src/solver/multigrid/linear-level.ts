import { type BlockMatrix, diagonalEntries } from "../sparse.ts";
import type { Traits } from "../system.ts";
import type { NearNullSpace } from "./prolongation.ts";

type Linear = NonNullable<Traits["linear"]>;

/** From linear elements to quadratic ones: an edge node takes the mean of its ends. Fixed unknowns give and take 0. */
export function linearProlongation({ parents, vertices }: Linear, fixed: Uint8Array, m: number): BlockMatrix {
  const nodes = parents.length / 2;
  const start = new Uint32Array(nodes + 1);
  const columns = new Uint32Array(2 * nodes - vertices.length);
  const values = new Float64Array(columns.length * m * m);
  for (let i = 0, e = 0; i < nodes; i++) {
    const ends = parents[2 * i] === parents[2 * i + 1] ? 1 : 2;
    for (let end = 0; end < ends; end++, e++) {
      const k = parents[2 * i + end];
      columns[e] = k;
      for (let a = 0; a < m; a++)
        if (!fixed[i * m + a] && !fixed[vertices[k] * m + a]) values[(e * m + a) * m + a] = 1 / ends;
    }
    start[i + 1] = e;
  }
  return { start, columns, values, height: m, width: m };
}

/** Gives the fixed unknowns of the linear level, whose rows are empty, those of the identity. */
export function holdFixed(matrix: BlockMatrix, { vertices }: Linear, fixed: Uint8Array): void {
  const own = diagonalEntries(matrix);
  const m = matrix.width;
  for (let k = 0; k < own.length; k++) {
    for (let a = 0; a < m; a++) if (fixed[vertices[k] * m + a]) matrix.values[(own[k] * m + a) * m + a] = 1;
  }
}

/** Constants and rigid motions are linear, so their values at the corners say all. */
export function atCorners({ count, values }: NearNullSpace, { vertices }: Linear, m: number): NearNullSpace {
  const size = m * count;
  const kept = new Float64Array(vertices.length * size);
  for (let k = 0; k < vertices.length; k++)
    for (let v = 0; v < size; v++) kept[k * size + v] = values[vertices[k] * size + v];
  return { count, values: kept };
}
