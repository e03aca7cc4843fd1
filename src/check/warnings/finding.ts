import { meanOn } from "../../assembly/coefficient.ts";
import type { Patch, Term } from "../../assembly/form.ts";
import type { Discretization } from "../../fem/discretize.ts";
import type { Statement } from "../../fem/statement.ts";
import { describePoint, type Mesh } from "../../mesh/mesh.ts";
import type { Degree } from "../../space/lagrange.ts";
import { sizeOf } from "../../space/support.ts";
import type { Path } from "../../support/errors.ts";
import { formatNumber } from "../../support/words.ts";

export type WarningKind =
  | "peclet"
  | "reaction-layer"
  | "wavelength"
  | "locking"
  | "indefinite"
  | "clash"
  | "unresolved"
  | "inf-sup"
  | "sealed"
  | "misfit";

/** What mends unresolved data. With `align` and `refine` they are read by quadrature too. */
export type Remedy = { kind: "quadrature" | "refine" | "region" } | { kind: "align"; map: string[] };

export interface Finding {
  kind: WarningKind;
  title: string;
  /** What was found, in a sentence. */
  text: string;
  /** Why it matters, and what to do. */
  lesson: string;
  /** The figure that the text quotes: Péclet number, cells per layer or per wavelength, ν, count of cells, jump, share or degree. */
  value: number;
  /** The datum to blame, and what mends it. Only unresolved data have these. */
  path?: Path;
  remedy?: Remedy;
  /** For unstable elements, the `degree` that mends them. */
  degrees?: Degree[];
}

/** A step with its data evaluated, without any stabilisation. */
export interface Subject {
  statement: Statement;
  discretization: Discretization;
  /** The equations' patches, apart from those of points. */
  patches: Patch[];
  /** The components of the velocity, if the step is a flow. */
  velocity: string[];
  /** Set if the second half of the components are the imaginary parts of the first. */
  complex?: boolean;
}

export const rounded = (value: number): string => formatNumber(value, 3);

/** The mean over simplex s of the sum of these terms' coefficients. */
export function meanOf(terms: Term[], patch: Patch, s: number): number {
  let sum = 0;
  for (let t = 0; t < terms.length; t++) sum += meanOn(terms[t].coefficient, patch, s);
  return sum;
}

/** Writes the mean over simplex s of the matrix A by which field `column` enters equation `row`. */
export function diffusionOf(patch: Patch, dim: number, row: number, column = row) {
  const terms = patch.terms.filter(
    (term) => term.row === row && term.column === column && (term.kind === "A" || term.kind === "diffusion"),
  );
  const singles = terms.map((term) => [term]);
  const A = new Float64Array(dim * dim);
  const at = (s: number) => {
    A.fill(0);
    for (let t = 0; t < terms.length; t++) {
      const mean = meanOf(singles[t], patch, s);
      if (terms[t].kind === "A") A[terms[t].p * dim + terms[t].q] += mean;
      else for (let p = 0; p < dim; p++) A[p * dim + p] += mean;
    }
    return A;
  };
  return terms.length > 0 ? at : undefined;
}

/** The imaginary part of a field's own a0 or A, up to its sign, couples it to this row: its other part. */
export function otherPart({ statement: { components }, complex }: Subject, row: number): number | undefined {
  return complex ? (row + components.length / 2) % components.length : undefined;
}

export function imaginaryDiffusion(subject: Subject, patch: Patch, row: number) {
  const column = otherPart(subject, row);
  return column === undefined ? undefined : diffusionOf(patch, subject.statement.mesh.dim, row, column);
}

export interface Extreme {
  value: number;
  /** `near (0.5, 1)`, or `everywhere`. */
  place: string;
}

/** The largest of a figure over all simplices. `figureOn` may decline a patch; NaN declines a simplex. */
export function worstOf(
  mesh: Mesh,
  patches: Patch[],
  figureOn: (patch: Patch) => ((s: number) => number) | undefined,
): Extreme | undefined {
  let [least, most, node] = [Infinity, -Infinity, -1];
  for (const patch of patches) {
    const figure = figureOn(patch);
    if (!figure) least = Number.NaN;
    for (let s = 0; figure && s < sizeOf(patch); s++) {
      const value = figure(s);
      least = Math.min(least, value);
      if (value > most) [most, node] = [value, patch.simplices[s * (patch.dimension + 1)]];
    }
  }
  if (node < 0) return undefined;
  if (least >= 0.99 * most) return { value: most, place: "everywhere" };
  return { value: most, place: nearPoint(mesh.points.slice(node * mesh.dim, (node + 1) * mesh.dim)) };
}

/** `near (0.5, 1)` */
export function nearPoint(points: Float64Array): string {
  const size = Math.max(...points.map(Math.abs));
  // Three digits read best, unless the mesh is far from the origin.
  const short = points.map((x) => (size > 1000 ? x : Math.abs(x) < 1e-9 * size ? 0 : Number(rounded(x))));
  return `near ${describePoint(short)}`;
}
