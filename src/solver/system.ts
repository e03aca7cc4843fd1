import type { Constraint } from "./saddle/constraint.ts";
import { type BlockMatrix, diagonalEntries } from "./sparse.ts";
import { addScaled, isZero } from "./vectors.ts";

/** The values of `fixed`: to be solved for, given by a Dirichlet condition, or no unknown of the problem at all. */
export const FREE = 0;
export const HELD = 1;
export const ABSENT = 2;

/** How many are not ABSENT. Most problems have none that is, which `indexOf` finds quickly. */
export function unknownCount(fixed: Uint8Array): number {
  const first = fixed.indexOf(ABSENT);
  let count = fixed.length;
  if (first >= 0) for (let u = first; u < fixed.length; u++) if (fixed[u] === ABSENT) count--;
  return count;
}

/** What the weak form knows of its matrix. Where it cannot tell, the solver looks at the entries. */
export interface Traits {
  /** Known to be symmetric. */
  symmetric: boolean;
  /** Known to have no negative reaction. */
  absorbing: boolean;
  /** The components, one for each axis, whose rigid rotations cost no energy. Empty if there are none. */
  displacement: number[];
  constraint?: Constraint;
  /**
   * For quadratic elements, the linear ones within them. Linear node k is node `vertices[k]`, and node i lies between
   * the linear nodes `parents[2i]` and `parents[2i + 1]`.
   */
  linear?: { parents: Uint32Array; vertices: Uint32Array };
}

/**
 * K x = load for m unknowns a node, numbered node · m + component.
 *
 * K is kept in difference form, (K x)_i = Σ_{j≠i} K_ij (x_j − x_i) + S_i x_i: the diagonal block holds the row sum
 * S_i, which is exactly zero for diffusion and elasticity. Rounding then cannot make a constant cost energy.
 */
export interface LinearSystem {
  matrix: BlockMatrix;
  load: Float64Array;
  /** Not 0 where the unknown is prescribed. It stays in the vectors, and its row is ignored. */
  fixed: Uint8Array;
  /** The values of the fixed unknowns, and 0 elsewhere. */
  prescribed: Float64Array;
  /** Where the nodes are, and the dimension d of the cells. */
  geometry: { points: Float64Array; dim: number; d: number };
  traits: Traits;
}

/** The diagonal entry meets a difference of 0 in the loop over the row, which so needs no test. */
function multiplyScalars(matrix: BlockMatrix, x: Float64Array, y: Float64Array): void {
  const { start, columns, values } = matrix;
  const own = diagonalEntries(matrix);
  for (let i = 0, e = 0; i < y.length; i++) {
    const here = x[i];
    let sum = 0;
    for (const end = start[i + 1] | 0; e < end; e++) sum += values[e] * (x[columns[e]] - here);
    y[i] = sum + values[own[i]] * here;
  }
}

function multiplyPairs(matrix: BlockMatrix, x: Float64Array, y: Float64Array): void {
  const { start, columns, values } = matrix;
  const own = diagonalEntries(matrix);
  for (let i = 0, e = 0; i < own.length; i++) {
    const u = x[2 * i];
    const v = x[2 * i + 1];
    let first = 0;
    let second = 0;
    for (const end = start[i + 1] | 0; e < end; e++) {
      const j = columns[e] << 1;
      const du = x[j] - u;
      const dv = x[j + 1] - v;
      const k = e << 2;
      first += values[k] * du + values[k + 1] * dv;
      second += values[k + 2] * du + values[k + 3] * dv;
    }
    const k = own[i] << 2;
    y[2 * i] = first + values[k] * u + values[k + 1] * v;
    y[2 * i + 1] = second + values[k + 2] * u + values[k + 3] * v;
  }
}

/** A block's rows go in twos, to share the differences. */
function multiplyBlocks(matrix: BlockMatrix, x: Float64Array, y: Float64Array): void {
  const { start, columns, values, width: m } = matrix;
  const own = diagonalEntries(matrix);
  for (let i = 0; i < own.length; i++) {
    const end = start[i + 1] | 0;
    for (let a = 0; a < m; a += 2) {
      const next = a + 1 < m ? m : 0;
      let first = 0;
      let second = 0;
      for (let b = 0; b < m; b++) {
        const here = x[i * m + b];
        for (let e = start[i] | 0, v = (e * m + a) * m + b; e < end; e++, v += m * m) {
          const difference = x[columns[e] * m + b] - here;
          first += values[v] * difference;
          second += values[v + next] * difference;
        }
        first += values[(own[i] * m + a) * m + b] * here;
        second += values[(own[i] * m + a) * m + b + next] * here;
      }
      y[i * m + a] = first;
      if (next) y[i * m + a + 1] = second;
    }
  }
}

/** By the number of components, the products that are written out. */
const PRODUCTS = [undefined, multiplyScalars, multiplyPairs];

/** y = K x for K in difference form, with 0 in the rows that `fixed` marks. */
export function multiplyDifferences(matrix: BlockMatrix, x: Float64Array, y: Float64Array, fixed?: Uint8Array): void {
  (PRODUCTS[matrix.width] ?? multiplyBlocks)(matrix, x, y);
  if (fixed) for (let u = 0; u < y.length; u++) if (fixed[u]) y[u] = 0;
}

/** r = load − K x in the free rows, and 0 in the fixed ones. */
export function residual({ matrix, load, fixed }: LinearSystem, x: Float64Array, r: Float64Array): Float64Array {
  if (isZero(x)) r.fill(0);
  else multiplyDifferences(matrix, x, r);
  for (let u = 0; u < r.length; u++) r[u] = fixed[u] ? 0 : load[u] - r[u];
  return r;
}

/** K x − load in every row. In a fixed one it is what holding that unknown takes. */
export function reactionsOf(
  { matrix, load }: Pick<LinearSystem, "matrix" | "load">,
  x: Float64Array,
  reactions = new Float64Array(x.length),
): Float64Array {
  multiplyDifferences(matrix, x, reactions);
  addScaled(reactions, -1, load);
  return reactions;
}

/** The 2-norm of the free rows, in multiples of `unit`. */
export function freeNorm(r: Float64Array, fixed: Uint8Array, unit: number): number {
  let sum = 0;
  for (let u = 0; u < r.length; u++) {
    const value = fixed[u] ? 0 : r[u] / unit;
    sum += value * value;
  }
  return Math.sqrt(sum);
}

/** Turns row sums into diagonal blocks (sign −1) or back (sign +1), in a copy. */
function shiftDiagonal(matrix: BlockMatrix, sign: number): BlockMatrix {
  const { start, columns, width: m } = matrix;
  const values = matrix.values.slice();
  const size = m * m;
  for (let i = 0; i + 1 < start.length; i++) {
    for (let k = 0; k < size; k++) {
      let sum = 0;
      let own = 0;
      for (let e = start[i]; e < start[i + 1]; e++) {
        if (columns[e] === i) own = e;
        else sum += values[e * size + k];
      }
      values[own * size + k] += sign * sum;
    }
  }
  return { ...matrix, values };
}

export const toOrdinaryForm = (matrix: BlockMatrix): BlockMatrix => shiftDiagonal(matrix, -1);

export const toDifferenceForm = (matrix: BlockMatrix): BlockMatrix => shiftDiagonal(matrix, 1);
