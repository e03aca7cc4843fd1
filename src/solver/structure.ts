import { range } from "../mesh/mesh.ts";
import { takeReals } from "./spare.ts";
import { diagonalEntries, entryOf } from "./sparse.ts";
import type { LinearSystem, Traits } from "./system.ts";

/** What the choice of a method rests on, and what every method needs. */
export interface Structure {
  /** Jacobi's divisor for each unknown, never 0. */
  pivots: Float64Array;
  /** The typical √|pivot| of each component: it makes components in different units comparable. */
  weights: number[];
  symmetric: boolean;
  /** Symmetric, with a positive diagonal and no negative reaction. */
  definite: boolean;
  /** Some diagonal entry is 0 or negative, as in a saddle point. */
  saddle: boolean;
  constraint?: Traits["constraint"];
  /** Symmetric but for a negative reaction, as in the Helmholtz equation. */
  oscillatory: boolean;
  /** The most negative row sum over its diagonal entry, as a size. For the Helmholtz equation it is (kh)² / 2d. */
  deficit: number;
  /** Reaction dominates every row, as in a mass matrix, so Jacobi is enough. */
  massLike: boolean;
  /** Known to have no reaction at all, as in plain diffusion or elasticity. */
  inert?: boolean;
  /** Largest over smallest pivot within a component. */
  contrast: number;
}

/** Entries that cancel to this share of their size are 0 but for rounding. */
const ROUNDING = 1e-13;

/** Number (a, b) of the diagonal block of node i, or 0 where that is only the rounding of entries that cancel. */
function diagonalValue({ matrix }: LinearSystem, i: number, a: number, b: number): number {
  const { start, columns, values, width: m } = matrix;
  let sum = 0;
  let size = 0;
  for (let e = start[i], end = start[i + 1]; e < end; e++) {
    const value = values[(e * m + a) * m + b];
    sum += columns[e] === i ? value : -value;
    size += Math.abs(value);
  }
  return Math.abs(sum) > ROUNDING * size ? sum : 0;
}

function isSymmetric(system: LinearSystem, diagonal: Float64Array): boolean {
  const { matrix, fixed } = system;
  const { start, columns, values, width: m } = matrix;
  // Rows are visited in order, so each row's entries left of the diagonal are met in order too.
  const mirror = start.slice();
  for (let i = 0; i + 1 < start.length; i++) {
    for (let e = mirror[i], end = start[i + 1]; e < end; e++) {
      const j = columns[e];
      const f = j === i ? e : mirror[j]++;
      for (let a = 0; a < m; a++) {
        for (let b = j === i ? a + 1 : 0; b < m; b++) {
          const value = j === i ? diagonalValue(system, i, a, b) : values[(e * m + a) * m + b];
          const gap = Math.abs(value - (j === i ? diagonalValue(system, i, b, a) : values[(f * m + b) * m + a]));
          if (gap === 0 || fixed[i * m + a] || fixed[j * m + b]) continue;
          const size = Math.abs(value) + Math.sqrt(Math.abs(diagonal[i * m + a] * diagonal[j * m + b]));
          if (gap > 10 * ROUNDING * size) return false;
        }
      }
    }
  }
  return true;
}

/** The diagonal of the Schur complement, −Σ_j K_uj K_ju / K_jj, stands in for a zero diagonal. */
function schurPivot(system: LinearSystem, diagonal: Float64Array, u: number): number {
  const { start, columns, values, width: m } = system.matrix;
  const i = Math.floor(u / m);
  const a = u % m;
  let schur = 0;
  let size = 0;
  for (let e = start[i]; e < start[i + 1]; e++) {
    const j = columns[e];
    for (let b = 0; b < m; b++) {
      if (system.fixed[j * m + b]) continue;
      const forth = j === i ? diagonalValue(system, i, a, b) : values[(e * m + a) * m + b];
      const back = j === i ? diagonalValue(system, i, b, a) : values[(entryOf(system.matrix, j, i) * m + b) * m + a];
      if (diagonal[j * m + b] !== 0) schur -= (forth * back) / diagonal[j * m + b];
      size += Math.abs(forth);
    }
  }
  return schur || size || 1;
}

/** `diagonalValue` for every unknown of component a. A row's sum less its other entries is twice that less all of them. */
function fillDiagonal({ matrix, fixed }: LinearSystem, a: number, diagonal: Float64Array): void {
  const { start, values, width: m } = matrix;
  const own = diagonalEntries(matrix);
  const block = m * m;
  for (let i = 0, u = a, v = a * m + a; i < own.length; i++, u += m) {
    let all = 0;
    let size = 0;
    for (const end = (start[i + 1] * block) | 0; v < end; v += block) {
      all += values[v];
      size += Math.abs(values[v]);
    }
    const value = 2 * values[(own[i] * block + a * m + a) | 0] - all;
    diagonal[u] = fixed[u] ? 1 : Math.abs(value) > ROUNDING * size ? value : 0;
  }
}

/** The matrix's diagonal, with 1 for the fixed unknowns. */
export function diagonalOf(system: LinearSystem): Float64Array {
  const diagonal = takeReals(system.fixed.length);
  for (let a = 0; a < system.matrix.width; a++) fillDiagonal(system, a, diagonal);
  return diagonal;
}

/** Row sums and diagonal entries of the linear hat functions: block `own[i]` of `sums` is that of the node `nodes[i]`. */
interface HatFunctions {
  nodes?: Uint32Array;
  own: Uint32Array;
  sums: Float64Array;
  diagonal: Float64Array;
}

/** A quadratic basis function may have a negative integral, so only whole hat functions show the sign of a reaction. */
function hatFunctions({ matrix, fixed, traits }: LinearSystem, diagonal: Float64Array): HatFunctions {
  const own = diagonalEntries(matrix);
  const { values, width: m } = matrix;
  if (!traits.linear) return { own, sums: values, diagonal };
  const { parents, vertices } = traits.linear;
  const sums = new Float64Array(vertices.length * m * m);
  const diagonals = new Float64Array(vertices.length * m);
  for (let end = 0; end < parents.length; end++) {
    const i = end >> 1;
    for (let k = 0; k < m * m; k++) sums[parents[end] * m * m + k] += values[own[i] * m * m + k] / 2;
    for (let a = 0; a < m; a++) if (!fixed[i * m + a]) diagonals[parents[end] * m + a] += diagonal[i * m + a] / 2;
  }
  return { nodes: vertices, own: range(0, vertices.length), sums, diagonal: diagonals };
}

/** The share of the diagonal from which a row sum makes Jacobi's iteration quick. */
const DOMINANT = 0.02;

function reaction(system: LinearSystem, entries: Float64Array) {
  const { nodes, own, sums, diagonal } = hatFunctions(system, entries);
  const m = system.matrix.width;
  let negative = false;
  let dominant = true;
  let deficit = 0;
  let inert = !nodes;
  for (let i = 0; i < own.length; i++) {
    const block = own[i] * m * m;
    for (let a = 0; a < m; a++) {
      if (system.fixed[(nodes ? nodes[i] : i) * m + a]) continue;
      const sum = sums[block + a * m + a];
      if (sum !== 0) inert = false;
      if (sum < -ROUNDING * diagonal[i * m + a]) negative = true;
      if (sum < 0) deficit = Math.max(deficit, -sum / Math.abs(diagonal[i * m + a]));
      if (sum < DOMINANT * diagonal[i * m + a]) dominant = false;
      for (let b = 0; b < a; b++) {
        if (sums[block + a * m + b] ** 2 > 1.000001 * sum * sums[block + b * m + b]) negative = true;
      }
    }
  }
  return { negative: negative && !system.traits.absorbing, dominant, deficit, inert };
}

export function analyse(system: LinearSystem): Structure {
  const { fixed } = system;
  const m = system.matrix.width;
  const diagonal = diagonalOf(system);
  const pivots = diagonal.includes(0) ? diagonal.map((value, u) => value || schurPivot(system, diagonal, u)) : diagonal;
  const weights: number[] = [];
  let saddle = false;
  let contrast = 1;
  for (let a = 0; a < m; a++) {
    let least = Infinity;
    let most = 0;
    for (let u = a; u < pivots.length; u += m) {
      if (fixed[u]) continue;
      if (diagonal[u] <= 0) saddle = true;
      least = Math.min(least, Math.abs(pivots[u]));
      most = Math.max(most, Math.abs(pivots[u]));
    }
    weights.push(most > 0 ? Math.sqrt(Math.sqrt(least) * Math.sqrt(most)) : 1);
    contrast = Math.max(contrast, most / least);
  }
  const symmetric = system.traits.symmetric || isSymmetric(system, diagonal);
  const { negative, dominant, deficit, inert } = reaction(system, diagonal);
  const definite = symmetric && !saddle && !negative;
  const [oscillatory, massLike] = [symmetric && negative, definite && dominant];
  return {
    pivots,
    weights,
    symmetric,
    definite,
    saddle,
    oscillatory,
    deficit,
    massLike,
    inert,
    contrast,
    constraint: system.traits.constraint,
  };
}
