import { diagonalEntries } from "../sparse.ts";
import { type Block, products, recombine } from "./blocks.ts";
import { orthonormalizer, symmetricEigen } from "./dense.ts";
import type { Pencil } from "./pencil.ts";
import { repeatableBases } from "./repeatable.ts";
import { firstNearest, type ModeRequest, type Subspace } from "./request.ts";

export interface Eigenpairs {
  /** In rising order. */
  values: number[];
  /** Orthonormal in M. */
  vectors: Block;
  /** The largest relative residual K x − λ M x, with each equation scaled by its diagonal entry. */
  residual: number;
  /** How far the iteration's own eigenvalues are from these, beside their distance from the shift. */
  discrepancy: number;
}

/** Eigenvalues that agree to this share are one multiple eigenvalue. A mesh that breaks the symmetry parts them by more. */
const MULTIPLE = 1e-9;

/** The error that rounding leaves in xᵀK x, in difference form. It is what makes a rigid rotation's energy not quite 0. */
function roundingOfEnergy({ system: { matrix } }: Pencil, x: Float64Array): number {
  const { start, columns, values, width: m } = matrix;
  let sum = 0;
  for (let i = 0; i + 1 < start.length; i++) {
    for (let e = start[i]; e < start[i + 1]; e++) {
      for (let b = 0, j = columns[e]; b < m; b++) {
        const difference = j === i ? x[i * m + b] : x[j * m + b] - x[i * m + b];
        for (let a = 0; a < m; a++) sum += Math.abs(x[i * m + a] * values[(e * m + a) * m + b] * difference);
      }
    }
  }
  return 8 * Number.EPSILON * sum;
}

/** √(Σ r_u² / D_u) for r = K x − λ M x and D the diagonal of |K| + size · M, over the root of the energy `size`. */
function residualOf(pencil: Pencil, force: Float64Array, inertia: Float64Array, value: number, size: number): number {
  const { masses, free } = pencil;
  const own = diagonalEntries(free.stiffness);
  let sum = 0;
  for (let u = 0; u < force.length; u++) {
    const weight = masses[u] + Math.abs(free.stiffness.values[own[u]]) / size;
    if (weight > 0) sum += ((force[u] - value * inertia[u]) / size) ** 2 / weight;
  }
  return Math.sqrt(sum);
}

/** Rayleigh-Ritz with the true matrices in f64, whatever found the subspace. It takes over the vectors. */
export function eigenpairsIn(pencil: Pencil, subspace: Subspace, request: ModeRequest): Eigenpairs {
  const { vectors: basis, shift, estimates } = subspace;
  const inertias = pencil.timesMass(basis);
  const forces = pencil.timesStiffness(basis);
  const { combinations } = orthonormalizer(products(basis, inertias), 1e-14);
  const projected = products(combinations, products(products(basis, forces), combinations));
  const ritz = symmetricEigen(projected.length, (i, j) => (projected[j][i] + projected[i][j]) / 2);
  const rows = basis.map((_, i) => Float64Array.from(combinations, (combination) => combination[i]));
  const coefficients = products(rows, ritz.vectors);
  for (const block of [basis, inertias, forces]) recombine(block, coefficients);

  const top = Math.max(...ritz.values.map(Math.abs));
  const values = ritz.values.map((value, k) => {
    // An eigenvalue is off by the square of its mode's residual.
    const error = 1e-14 * top + 10 * Math.min(request.tolerance, 1e-4) ** 2 * Math.abs(value - shift);
    const suspect = Math.abs(value) <= error + 1e-12 * pencil.scales.high;
    return suspect && Math.abs(value) <= error + roundingOfEnergy(pencil, basis[k]) ? 0 : value;
  });
  const least = Math.min(...values.map((value) => Math.abs(value) || Infinity));
  const unit = Number.isFinite(least) ? least : pencil.scales.low;
  const residuals = values.map((value, k) => residualOf(pencil, forces[k], inertias[k], value, Math.abs(value) + unit));
  const reach = Math.max(...values.map((value) => Math.abs(value - shift)), top);
  const discrepancy = Math.max(...values.map((value, k) => Math.abs(value - estimates[k]) / reach));

  const same = (a: number, b: number) =>
    Math.abs(a - b) <= MULTIPLE * Math.min(Math.abs(a), Math.abs(a - shift)) + 1e-14 * top;
  const groups: Block[] = [];
  for (const [k, value] of values.entries()) {
    if (k === 0 || !same(value, values[k - 1])) groups.push([]);
    groups[groups.length - 1].push(basis[k]);
  }
  repeatableBases(pencil, groups);
  const first = firstNearest(values, request.count, request.near);
  const wanted = <T>(list: T[]) => list.slice(first, Math.min(values.length, first + request.count));
  return { values: wanted(values), vectors: wanted(basis), residual: Math.max(...wanted(residuals)), discrepancy };
}
