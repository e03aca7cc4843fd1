import { Arena } from "../kernels/arena.ts";
import { reduce } from "../reduce.ts";
import { type BlockMatrix, diagonalEntries } from "../sparse.ts";
import { type Traits, toDifferenceForm } from "../system.ts";
import type { NearNullSpace } from "./prolongation.ts";

type Linear = NonNullable<Traits["linear"]>;

/** From linear elements to quadratic ones: an edge node takes the mean of its ends. Fixed unknowns give and take 0. */
export function linearProlongation(
  { parents, vertices }: Linear,
  fixed: Uint8Array,
  m: number,
  arena: Arena,
): BlockMatrix {
  const nodes = parents.length / 2;
  const start = arena.filled(Uint32Array, nodes + 1, 0);
  const columns = arena.allocate(Uint32Array, 2 * nodes - vertices.length);
  const values = arena.filled(Float64Array, columns.length * m * m, 0);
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

/**
 * The linear level as if it had been assembled: with the identity for its fixed unknowns, and without the entries that
 * are 0, which aggregation would take for couplings. It takes the place of the matrix that is given.
 */
export function tidied(galerkin: BlockMatrix, { vertices }: Linear, fineFixed: Uint8Array): BlockMatrix {
  const own = diagonalEntries(galerkin);
  const m = galerkin.width;
  const fixed = new Uint8Array(own.length * m);
  const pivots = new Float64Array(fixed.length);
  for (let k = 0, u = 0; k < own.length; k++) {
    for (let a = 0; a < m; a++, u++) {
      fixed[u] = fineFixed[vertices[k] * m + a];
      pivots[u] = galerkin.values[(own[k] * m + a) * m + a];
    }
  }
  return reduce({ matrix: toDifferenceForm(galerkin), fixed }, pivots, galerkin);
}

/** Constants and rigid motions are linear, so their values at the corners say all. It frees the others. */
export function atCorners({ count, values }: NearNullSpace, { vertices }: Linear, m: number): NearNullSpace {
  const size = m * count;
  const arena = Arena.of(values);
  const kept = arena.allocate(Float64Array, vertices.length * size);
  for (let k = 0; k < vertices.length; k++)
    for (let v = 0; v < size; v++) kept[k * size + v] = values[vertices[k] * size + v];
  arena.free(values);
  return { count, values: kept };
}
