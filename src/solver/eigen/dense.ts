import { indices } from "../../support/numbers.ts";
import { addScaled, dot, maxAbs, norm, scale } from "../vectors.ts";
import type { Block } from "./blocks.ts";

export interface Decomposition {
  /** In rising order. */
  values: number[];
  vectors: Block;
}

/** The QL method takes two or three sweeps for an eigenvalue. Only numbers that are not finite reach this many. */
const MOST_SWEEPS = 60;

export const unitVector = (length: number, k: number): Float64Array => new Float64Array(length).fill(1, k, k + 1);

/** Householder's reduction, which destroys `a`: A = Σ_ij T_ij q_i q_jᵀ, with `off[i]` joining i and i + 1 in T. */
function tridiagonalize(a: Block) {
  const n = a.length;
  const q = indices(n).map((k) => unitVector(n, k));
  const off = new Float64Array(n);
  for (let k = 0; k + 1 < n; k++) {
    const v = a[k].slice().fill(0, 0, k + 1);
    off[k] = v[k + 1] > 0 ? -norm(v) : norm(v);
    v[k + 1] -= off[k];
    const length = norm(v);
    if (length < 1e-300) continue;
    // The reflection is I − v vᵀ, and takes A to A − v wᵀ − w vᵀ.
    scale(v, Math.SQRT2 / length);
    const w = Float64Array.from(a, (column, j) => (j > k ? dot(column, v) : 0));
    addScaled(w, -dot(v, w) / 2, v);
    const along = new Float64Array(n);
    for (let j = k + 1; j < n; j++) addScaled(along, v[j], q[j]);
    for (let j = k + 1; j < n; j++) {
      addScaled(a[j], -w[j], v);
      addScaled(a[j], -v[j], w);
      addScaled(q[j], -v[j], along);
    }
  }
  return { diagonal: Float64Array.from(a, (column, k) => column[k]), off, q };
}

function rotate(x: Float64Array, y: Float64Array, cosine: number, sine: number): void {
  for (let i = 0; i < x.length; i++) {
    const kept = y[i];
    y[i] = sine * x[i] + cosine * kept;
    x[i] = cosine * x[i] - sine * kept;
  }
}

/** One implicit QL sweep with Wilkinson's shift, over the unreduced rows from `first` to `last`. */
function sweep({ diagonal, off, q }: ReturnType<typeof tridiagonalize>, first: number, last: number): void {
  const half = (diagonal[first + 1] - diagonal[first]) / (2 * off[first]);
  let chased = diagonal[last] - diagonal[first] + off[first] / (half + (half < 0 ? -1 : 1) * Math.hypot(half, 1));
  let [sine, cosine, moved] = [1, 1, 0];
  for (let i = last - 1; i >= first; i--) {
    const bulge = sine * off[i];
    const rest = cosine * off[i];
    const length = Math.hypot(bulge, chased);
    off[i + 1] = length;
    sine = length ? bulge / length : 0;
    cosine = length ? chased / length : 1;
    const lower = diagonal[i + 1] - moved;
    const mixed = (diagonal[i] - lower) * sine + 2 * cosine * rest;
    moved = sine * mixed;
    diagonal[i + 1] = lower + moved;
    chased = cosine * mixed - rest;
    rotate(q[i], q[i + 1], cosine, sine);
  }
  diagonal[first] -= moved;
  off[first] = chased;
  off[last] = 0;
}

/** All eigenpairs of a small symmetric matrix, of which `entry` is asked for the lower triangle, i ≥ j. */
export function symmetricEigen(n: number, entry: (i: number, j: number) => number): Decomposition {
  const a = indices(n).map((j) => Float64Array.from(indices(n), (i) => entry(Math.max(i, j), Math.min(i, j))));
  const unit = Math.max(0, ...a.map(maxAbs)) || 1;
  for (const column of a) scale(column, 1 / unit);
  const reduced = tridiagonalize(a);
  const { diagonal, off, q } = reduced;
  const splits = (k: number) =>
    Math.abs(off[k]) <= Number.EPSILON * (Math.abs(diagonal[k]) + Math.abs(diagonal[k + 1]) + Number.EPSILON);
  for (let first = 0; first < n; first++) {
    for (let sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) {
      let last = first;
      while (last + 1 < n && !splits(last)) last++;
      if (last === first) break;
      sweep(reduced, first, last);
    }
  }
  const order = indices(n).sort((i, j) => diagonal[i] - diagonal[j]);
  return { values: order.map((k) => diagonal[k] * unit), vectors: order.map((k) => q[k]) };
}

/**
 * The combinations that make vectors with this Gram matrix orthonormal, after Stathopoulos and Wu. Directions whose
 * share of the squared length is below `least` are left out. `smallest` is the least share of any, and may be negative.
 */
export function orthonormalizer(gram: Block, least: number): { combinations: Block; smallest: number } {
  const inverse = gram.map((column, k) => (column[k] === 0 ? 0 : 1 / Math.sqrt(Math.abs(column[k]))));
  const { values, vectors } = symmetricEigen(gram.length, (i, j) => gram[j][i] * inverse[i] * inverse[j]);
  const combinations = vectors.flatMap((vector, k) =>
    values[k] > least ? vector.map((value, i) => (value * inverse[i]) / Math.sqrt(values[k])) : [],
  );
  return { combinations, smallest: values[0] ?? 1 };
}

/** Makes `vector` orthogonal to an orthonormal basis, and adds it to that if more than `least` of length is left. */
export function extendBasis(basis: Block, vector: Float64Array, least: number): boolean {
  for (let pass = 0; pass < 2; pass++) for (const earlier of basis) addScaled(vector, -dot(earlier, vector), earlier);
  const length = norm(vector);
  if (!(length > least)) return false;
  scale(vector, 1 / length);
  basis.push(vector);
  return true;
}
