import { type BlockMatrix, rowCount } from "../sparse.ts";
import type { Structure } from "../structure.ts";

/** Multigrid's coarse levels are kept while no pivot, and no row that is watched, has changed by more than this fraction. */
const DRIFT = 0.15;
/** So many rows are watched whole, for changes that leave the diagonal alone, as convection does. */
const ROWS_WATCHED = 20_000;

/** Remembers enough of a matrix to tell whether a later one, of the same pattern, is still much like it. */
export class Likeness {
  private readonly pivots: Float64Array;
  private readonly stride: number;
  private readonly rows: Float64Array;

  constructor(matrix: BlockMatrix, { pivots }: Structure) {
    const { start, values, width: m } = matrix;
    this.pivots = pivots;
    this.stride = Math.ceil(rowCount(matrix) / ROWS_WATCHED);
    let length = 0;
    for (let i = 0; i < rowCount(matrix); i += this.stride) length += (start[i + 1] - start[i]) * m * m;
    this.rows = new Float64Array(length);
    for (let i = 0, k = 0; i < rowCount(matrix); i += this.stride) {
      for (let v = start[i] * m * m; v < start[i + 1] * m * m; v++) this.rows[k++] = values[v];
    }
  }

  holdsFor(matrix: BlockMatrix, { pivots: now }: Structure): boolean {
    const { pivots, stride, rows } = this;
    if (now === pivots) return true;
    for (let u = 0; u < now.length; u++) if (Math.abs(now[u] - pivots[u]) > DRIFT * Math.abs(pivots[u])) return false;
    const { start, values, width: m } = matrix;
    for (let i = 0, k = 0; i < rowCount(matrix); i += stride) {
      let change = 0;
      let whole = 0;
      for (let v = start[i] * m * m; v < start[i + 1] * m * m; v++, k++) {
        change += Math.abs(values[v] - rows[k]);
        whole += Math.abs(rows[k]);
      }
      if (change > DRIFT * whole) return false;
    }
    return true;
  }
}
