import { diagonalEntries } from "../solver/sparse.ts";
import { BATCH } from "../space/columns.ts";
import { indices } from "../support/numbers.ts";
import type { Coefficient } from "./coefficient.ts";
import { Corners } from "./corners.ts";
import { type Assembled, type Form, type Patch, type Slot, slot, type Term } from "./form.ts";
import { isSolid, SolidCells } from "./solid-cells.ts";

/** The data of −div(A ∇u) + a0 u = f for one field, or of Hooke's law with a body force. */
export interface Material {
  A?: Coefficient;
  a0?: Coefficient;
  lame?: { lambda: Coefficient; mu: Coefficient };
  forces: Term[];
}

const isAt = (term: Slot, { kind, row, column, p, q }: Slot) =>
  term.kind === kind && term.row === row && term.column === column && term.p === p && term.q === q;

/** λ and μ, if the terms are exactly those that fem/elasticity.ts makes of them. */
function lameOf(terms: Term[], dim: number): Material["lame"] {
  const find = (place: Slot) => terms.find((term) => isAt(term, place))?.coefficient;
  const [lambda, mu] = [find(slot("A", 0, 1, 0, 1)), find(slot("A", 0, 1, 1, 0))];
  const wanted = indices(dim).flatMap((a): [Slot, Coefficient | undefined][] => [
    [slot("diffusion", a), mu],
    ...indices(dim).flatMap((b): [Slot, Coefficient | undefined][] => [
      [slot("A", a, b, a, b), lambda],
      [slot("A", a, b, b, a), mu],
    ]),
  ]);
  const has = ([place, g]: (typeof wanted)[number]) =>
    terms.some((term) => isAt(term, place) && term.coefficient === g);
  return lambda && mu && lambda !== mu && terms.length === wanted.length && wanted.every(has)
    ? { lambda, mu }
    : undefined;
}

/** The patch's data, if it is of one of those two commonest kinds. */
export function materialOf({ mesh, m }: Form, patch: Patch): Material | undefined {
  if (!isSolid(mesh, patch)) return undefined;
  const forces = patch.terms.filter(({ kind }) => kind === "f");
  const terms = patch.terms.filter(({ kind }) => kind !== "f");
  const lame = m === mesh.dim ? lameOf(terms, m) : undefined;
  if (lame || terms.length === 0) return { lame, forces };
  const [A, a0] = ["diffusion", "a0"].map((name) => terms.find(({ kind }) => kind === name)?.coefficient);
  return m === 1 && terms.length === [A, a0].filter(Boolean).length ? { A, a0, forces } : undefined;
}

/**
 * The integrals of closed-form.ts for such a patch, added straight to the load and the matrix's lower triangle. That is
 * about three times as quick as going through the columns of a batch.
 */
export class Isotropic {
  private readonly cells: SolidCells;
  private readonly system: Assembled;
  private readonly own: Uint32Array;
  private readonly simplices: Uint32Array;
  private readonly n: number;
  private readonly data: Partial<Record<"A" | "a0" | "lambda" | "mu", Corners>>;
  private readonly forces: { row: number; corners: Corners }[];
  private readonly m: number;
  /** Two coefficients' integrals over each cell of the batch. */
  private readonly wholes = [new Float64Array(BATCH), new Float64Array(BATCH)];

  constructor({ mesh, m }: Form, patch: Patch, { A, a0, lame, forces }: Material, system: Assembled) {
    const corners = (coefficient?: Coefficient) => coefficient && new Corners(coefficient, patch);
    this.cells = new SolidCells(mesh, patch);
    this.system = system;
    this.own = diagonalEntries(system.matrix);
    this.simplices = patch.simplices;
    this.n = patch.dimension + 1;
    this.m = m;
    this.data = { A: corners(A), a0: corners(a0), lambda: corners(lame?.lambda), mu: corners(lame?.mu) };
    this.forces = forces.map(({ row, coefficient }) => ({ row, corners: new Corners(coefficient, patch) }));
  }

  /** Adds `count` ≤ BATCH cells from `first` on. */
  add(first: number, count: number): void {
    const { A, a0, lambda, mu } = this.data;
    const integrals = (g: Corners, k: number) => this.integrate(g.load(first, count), count, this.wholes[k]);
    this.cells.load(first, count);
    if (A) this.addDiffusion(integrals(A, 0), first, count);
    if (a0) this.addReaction(a0.load(first, count), first, count);
    if (lambda && mu) this.addElasticity(integrals(lambda, 0), integrals(mu, 1), first, count);
    for (const { row, corners } of this.forces) this.addForce(corners.load(first, count), row, first, count);
  }

  /** ∫g = |T| S / n, where S is the sum of g at the corners. */
  private integrate(g: Float64Array, count: number, wholes: Float64Array): Float64Array {
    const { n } = this;
    const { measures } = this.cells;
    const share = 1 / n;
    for (let s = 0; s < count; s++) wholes[s] = share * measures[s] * sumAt(g, s * n, n);
    return wholes;
  }

  /** ⟨G_i, G_j⟩ ∫g */
  private addDiffusion(wholes: Float64Array, first: number, count: number): void {
    const { n, simplices, own } = this;
    const { columns, values } = this.system.matrix;
    const G = this.cells.gradients;
    const dim = n - 1;
    for (let a = 1; a < n; a++) {
      for (let b = 0; b < a; b++) {
        for (let s = 0, i = a * dim, j = b * dim; s < count; s++, i += n * dim, j += n * dim) {
          let dot = G[i] * G[j] + G[i + 1] * G[j + 1];
          if (dim === 3) dot += G[i + 2] * G[j + 2];
          if (dot === 0) continue;
          const corner = (first + s) * n;
          values[lowerEntry(columns, own, simplices[corner + a], simplices[corner + b])] += wholes[s] * dot;
        }
      }
    }
  }

  /** Number (p, q) of block (i, j) is G_i[p] G_j[q] ∫λ + (G_i[q] G_j[p] + δ_pq ⟨G_i, G_j⟩) ∫μ. */
  private addElasticity(lambdas: Float64Array, mus: Float64Array, first: number, count: number): void {
    const { n, m, simplices, own } = this;
    const { columns, values } = this.system.matrix;
    const G = this.cells.gradients;
    for (let a = 1; a < n; a++) {
      for (let b = 0; b < a; b++) {
        for (let s = 0; s < count; s++) {
          const one = simplices[(first + s) * n + a];
          const other = simplices[(first + s) * n + b];
          const i = (s * n + (one > other ? a : b)) * m;
          const j = (s * n + (one > other ? b : a)) * m;
          let v = lowerEntry(columns, own, one, other) * m * m;
          let dot = G[i] * G[j] + G[i + 1] * G[j + 1];
          if (m === 3) dot += G[i + 2] * G[j + 2];
          const lambda = lambdas[s];
          const mu = mus[s];
          for (let p = 0; p < m; p++) {
            const stretch = lambda * G[i + p];
            const shear = mu * G[j + p];
            values[v] += stretch * G[j] + shear * G[i];
            values[v + 1] += stretch * G[j + 1] + shear * G[i + 1];
            if (m === 3) values[v + 2] += stretch * G[j + 2] + shear * G[i + 2];
            values[v + p] += mu * dot;
            v += m;
          }
        }
      }
    }
  }

  /** ∫g λ_i λ_j = |T| (S + g_i + g_j) / n(n+1)(n+2), and the row's sum is |T| (S + g_i) / n(n+1). */
  private addReaction(g: Float64Array, first: number, count: number): void {
    const { n, simplices, own } = this;
    const { columns, values } = this.system.matrix;
    for (let s = 0; s < count; s++) {
      const share = this.cells.measures[s] / (n * (n + 1));
      const sum = sumAt(g, s * n, n);
      const corner = (first + s) * n;
      for (let a = 0; a < n; a++) {
        const i = simplices[corner + a];
        const moment = sum + g[s * n + a];
        values[own[i]] += share * moment;
        for (let b = 0; b < a; b++)
          values[lowerEntry(columns, own, i, simplices[corner + b])] += (share / (n + 2)) * (moment + g[s * n + b]);
      }
    }
  }

  /** ∫g λ_i = |T| (S + g_i) / n(n+1) */
  private addForce(g: Float64Array, row: number, first: number, count: number): void {
    const { n, m, simplices } = this;
    const { load } = this.system;
    const { measures } = this.cells;
    const factor = 1 / (n * (n + 1));
    for (let s = 0, k = 0, corner = first * n; s < count; s++) {
      const share = factor * measures[s];
      const sum = sumAt(g, k, n);
      for (const end = k + n; k < end; k++) load[simplices[corner + k] * m + row] += share * (sum + g[k]);
    }
  }
}

/** Of three or four numbers from `from` on. */
const sumAt = (g: Float64Array, from: number, n: number) =>
  g[from] + g[from + 1] + g[from + 2] + (n === 4 ? g[from + 3] : 0);

/** The entry below the diagonal that joins two nodes, found by walking out from the diagonal. */
function lowerEntry(columns: Uint32Array, own: Uint32Array, i: number, j: number): number {
  const low = Math.min(i, j);
  let entry = (own[Math.max(i, j)] | 0) - 1;
  while (columns[entry] > low) entry--;
  return entry;
}
