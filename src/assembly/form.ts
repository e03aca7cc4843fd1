import type { Mesh } from "../mesh/mesh.ts";
import type { BlockMatrix } from "../solver/sparse.ts";
import type { Derivative } from "../space/basis.ts";
import type { Space } from "../space/space.ts";
import type { Support } from "../space/support.ts";
import { indices } from "../support/numbers.ts";
import type { Coefficient } from "./coefficient.ts";
import type { Ties } from "./ties.ts";

export const KINDS = ["diffusion", "A", "b", "c", "a0", "f", "flux", "curvature"] as const;

export type Kind = (typeof KINDS)[number];

/** Which integrand, and where in the system it goes. Indices that the kind does not use are 0. */
export interface Slot {
  kind: Kind;
  /** The components of v and of u. */
  row: number;
  column: number;
  /** Axes. */
  p: number;
  q: number;
  r: number;
}

export interface Term extends Slot {
  coefficient: Coefficient;
}

/** A derivative of the test function v, times one of the trial function u unless it belongs to the load. */
export interface Product {
  v: Derivative;
  u?: Derivative;
  sign?: -1;
}

const value: Derivative = [];
const d = (...axes: number[]): Derivative => axes;

/** What each kind of term multiplies its coefficient g by, as a sum of products. */
const INTEGRANDS: Record<Kind, (slot: Slot, axes: number[]) => Product[]> = {
  /** g ⟨∇u, ∇v⟩ */
  diffusion: (_, axes) => axes.map((k) => ({ u: d(k), v: d(k) })),
  /** g ∂_q u ∂_p v */
  A: ({ p, q }) => [{ u: d(q), v: d(p) }],
  /** −g u ∂_p v */
  b: ({ p }) => [{ sign: -1, u: value, v: d(p) }],
  /** g ∂_p u v */
  c: ({ p }) => [{ u: d(p), v: value }],
  /** g u v */
  a0: () => [{ u: value, v: value }],
  /** g v */
  f: () => [{ v: value }],
  /** g ∂_p v */
  flux: ({ p }) => [{ v: d(p) }],
  /** g ∂_q ∂_r u ∂_p v, cell by cell, which SUPG needs for quadratic elements */
  curvature: ({ p, q, r }) => [{ u: d(q, r), v: d(p) }],
};

export const productsOf = (slot: Slot, dim: number): Product[] => INTEGRANDS[slot.kind](slot, indices(dim));

/** Simplices of one dimension over which the same terms are integrated. */
export interface Patch extends Support {
  origin: "equation" | "robin";
  terms: Term[];
}

/** A weak form with all data evaluated: what either backend assembles. Unknown node · m + a belongs to component a. */
export interface Form {
  /** Quadratic if any space is. */
  mesh: Mesh;
  m: number;
  spaces: Space[];
  patches: Patch[];
  /** Set where periodic conditions make some unknowns follow others. */
  ties?: Ties;
}

/** A form's matrix, in difference form, and its load, before any Dirichlet condition. */
export interface Assembled {
  matrix: BlockMatrix;
  load: Float64Array;
}

export const slot = (kind: Kind, row = 0, column = row, p = 0, q = 0, r = 0): Slot => ({ kind, row, column, p, q, r });

export const isLoad = ({ kind }: Slot): boolean => kind === "f" || kind === "flux";

export const scaledTerm = ({ coefficient, ...where }: Term, factor: number): Term => ({
  ...where,
  coefficient: { ...coefficient, values: coefficient.values.map((value) => factor * value) },
});

/** The patches that make up the domain: those of equations, in the highest dimension that has any. */
export function domainPatches({ patches }: Form): Patch[] {
  const equations = patches.filter(({ origin }) => origin === "equation");
  const top = Math.max(...equations.map(({ dimension }) => dimension));
  return equations.filter(({ dimension }) => dimension === top);
}
