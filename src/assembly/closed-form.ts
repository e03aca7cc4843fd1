import type { Basis } from "../space/basis.ts";
import { addProduct, type Column, columns, ONES, setProduct } from "../space/columns.ts";
import type { Coefficient } from "./coefficient.ts";
import type { Kind, Patch, Term } from "./form.ts";
import type { LocalSystems } from "./local.ts";

/** Adds test function i's row of a term. */
type Row = (integrals: ClosedForm, term: Term, i: number) => void;

/** The entry of test function i and trial function j, with G for the gradients. Entry (i, i) takes the row's sum. */
const ROWS: Record<Kind, Row> = {
  /** ⟨G_i, G_j⟩ ∫g */
  diffusion(cell, term, i) {
    for (let j = 0; j < i; j++) {
      const dot = cell.dot(i, j);
      addProduct(cell.local.entry(term, i, j), 1, cell.whole, dot);
      addProduct(cell.local.entry(term, j, i), 1, cell.whole, dot);
    }
  },
  /** G_i[p] G_j[q] ∫g */
  A(cell, term, i) {
    const test = setProduct(cell.spare, 1, cell.whole, cell.G(i, term.p));
    for (let j = 0; j < cell.n; j++) if (j !== i) addProduct(cell.local.entry(term, i, j), 1, test, cell.G(j, term.q));
  },
  /** −G_i[p] ∫g λ_j */
  b(cell, term, i) {
    for (let j = 0; j < cell.n; j++) {
      addProduct(cell.local.entry(term, i, j), -1, j === i ? cell.whole : cell.moment(j), cell.G(i, term.p));
    }
  },
  /** G_j[p] ∫g λ_i */
  c(cell, term, i) {
    const test = cell.moment(i);
    for (let j = 0; j < cell.n; j++) if (j !== i) addProduct(cell.local.entry(term, i, j), 1, test, cell.G(j, term.p));
  },
  /** ∫g λ_i λ_j = |T| (S + g_i + g_j) / n(n+1)(n+2) */
  a0(cell, term, i) {
    const { n, local } = cell;
    const own = cell.moment(i);
    addProduct(local.rowSum(term, i), 1, own, ONES);
    for (let j = 0; j < n; j++) {
      if (j === i) continue;
      addProduct(local.entry(term, i, j), 1 / (n + 2), own, ONES);
      addProduct(local.entry(term, i, j), 1 / (n * (n + 1)) / (n + 2), cell.measure, cell.g[j]);
    }
  },
  /** ∫g λ_i */
  f: (cell, term, i) => addProduct(cell.local.load[i][term.row], 1, cell.moment(i), ONES),
  /** G_i[p] ∫g */
  flux: (cell, term, i) => addProduct(cell.local.load[i][term.row], 1, cell.whole, cell.G(i, term.p)),
  /** A linear function has none. */
  curvature: () => {},
};

/** The exact integrals of linear elements with a linear coefficient g, on simplices of n corners. S is Σ g_i. */
export class ClosedForm {
  readonly local: LocalSystems;
  readonly n: number;
  readonly measure: Column;
  /** The coefficient at each corner. */
  readonly g: Column[];
  /** ∫g = |T| S / n */
  readonly whole: Column;
  readonly spare: Column;
  private readonly S: Column;
  private readonly gradients: Column[];
  private readonly simplices: Uint32Array;
  private readonly dim: number;

  constructor(basis: Basis, local: LocalSystems, { dimension, simplices }: Patch) {
    this.local = local;
    this.n = dimension + 1;
    this.measure = basis.measures;
    this.gradients = basis.gradients;
    this.simplices = simplices;
    this.dim = basis.gradients.length / this.n;
    [this.whole, this.spare, this.S, ...this.g] = columns(3 + this.n);
  }

  add(term: Term, first: number, count: number): void {
    this.sample(term.coefficient, first, count);
    setProduct(this.whole, 1 / this.n, this.measure, this.S);
    for (let i = 0; i < this.n; i++) ROWS[term.kind](this, term, i);
  }

  G(i: number, p: number): Column {
    return this.gradients[i * this.dim + p];
  }

  /** ⟨G_i, G_j⟩, in the spare column. */
  dot(i: number, j: number): Column {
    setProduct(this.spare, 1, this.G(i, 0), this.G(j, 0));
    for (let p = 1; p < this.dim; p++) addProduct(this.spare, 1, this.G(i, p), this.G(j, p));
    return this.spare;
  }

  /** ∫g λ_i = |T| (S + g_i) / n(n+1), in the spare column. */
  moment(i: number): Column {
    return setProduct(this.spare, 1 / (this.n * (this.n + 1)), this.measure, this.S, this.g[i]);
  }

  private sample({ at, values }: Coefficient, first: number, count: number): void {
    const { n, simplices } = this;
    this.S.fill(0);
    for (let i = 0; i < n; i++) {
      const g = this.g[i];
      const corner = first * n + i;
      if (at === "constant") g.fill(values[0]);
      else if (at === "simplex") for (let s = 0; s < count; s++) g[s] = values[first + s];
      else if (at === "corner") for (let s = 0; s < count; s++) g[s] = values[corner + s * n];
      else for (let s = 0; s < count; s++) g[s] = values[simplices[corner + s * n]];
      addProduct(this.S, 1, g, ONES);
    }
  }
}
