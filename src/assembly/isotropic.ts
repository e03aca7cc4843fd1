import type { Mesh } from "../mesh/mesh.ts";
import { type BlockMatrix, diagonalEntries } from "../solver/sparse.ts";
import { blurOf, flatError, MOST_BLUR } from "../space/basis.ts";
import type { Coefficient } from "./coefficient.ts";
import type { Form, Kind, Patch } from "./form.ts";

/** The terms of −div(A ∇u) + a0 u = f. */
const KINDS: Kind[] = ["diffusion", "a0", "f"];

/** Whether the patch is the commonest kind, one such equation with linear data on triangles or tetrahedra. */
export function isIsotropic({ mesh, m }: Form, { dimension, terms }: Patch): boolean {
  const solid = dimension === mesh.dim && (dimension === 2 || dimension === 3) && !mesh.axisymmetric;
  const plain = terms.every(({ kind, coefficient }) => KINDS.includes(kind) && coefficient.at !== "point");
  return m === 1 && !mesh.quadratic && solid && plain && new Set(terms.map(({ kind }) => kind)).size === terms.length;
}

/** A linear coefficient, whose value at a corner has the index of its node, of its simplex or of itself, or else 0. */
class Corners {
  private readonly values: Float64Array;
  private readonly byNode: number;
  private readonly bySimplex: number;
  private readonly byCorner: number;

  constructor({ at, values }: Coefficient, n: number) {
    this.values = values;
    this.byNode = Number(at === "node");
    this.byCorner = Number(at === "corner");
    this.bySimplex = at === "corner" ? n : Number(at === "simplex");
  }

  at(simplex: number, corner: number, node: number): number {
    return this.values[(simplex * this.bySimplex + corner * this.byCorner + node * this.byNode) | 0];
  }
}

/**
 * The integrals of closed-form.ts for such a patch, written out and added straight to the system. That is about three
 * times as quick as going through the columns of a batch.
 */
export class Isotropic {
  private readonly mesh: Mesh;
  private readonly patch: Patch;
  private readonly points: Float64Array;
  private readonly simplices: Uint32Array;
  private readonly n: number;
  private readonly columns: Uint32Array;
  private readonly values: Float64Array;
  private readonly own: Uint32Array;
  private readonly load: Float64Array;
  private readonly A: Corners | undefined;
  private readonly a0: Corners | undefined;
  private readonly f: Corners | undefined;

  constructor(mesh: Mesh, patch: Patch, matrix: BlockMatrix, load: Float64Array) {
    const { simplices, dimension, terms } = patch;
    this.mesh = mesh;
    this.patch = patch;
    this.points = mesh.points;
    this.simplices = simplices;
    this.n = dimension + 1;
    this.columns = matrix.columns;
    this.values = matrix.values;
    this.own = diagonalEntries(matrix);
    this.load = load;
    [this.A, this.a0, this.f] = KINDS.map((kind) => {
      const term = terms.find((term) => term.kind === kind);
      return term && new Corners(term.coefficient, dimension + 1);
    });
  }

  /** Adds the simplices from `first` up to `end`. */
  add(first: number, end: number): void {
    if (this.n === 3) this.addTriangles(first, end);
    else this.addTetrahedra(first, end);
  }

  private addTriangles(first: number, end: number): void {
    const { points: x, simplices, load, A, a0, f } = this;
    for (let s = first; s < end; s++) {
      const i = simplices[3 * s];
      const j = simplices[3 * s + 1];
      const k = simplices[3 * s + 2];
      const ax = x[2 * j] - x[2 * i];
      const ay = x[2 * j + 1] - x[2 * i + 1];
      const bx = x[2 * k] - x[2 * i];
      const by = x[2 * k + 1] - x[2 * i + 1];
      const determinant = ax * by - ay * bx;
      const inverse = 1 / determinant;
      const measure = Math.abs(determinant) / 2;
      // The gradients at the three corners.
      const jx = by * inverse;
      const jy = -bx * inverse;
      const kx = -ay * inverse;
      const ky = ax * inverse;
      const ix = -jx - kx;
      const iy = -jy - ky;
      const blur = blurOf(x[2 * i], x[2 * k], ix, kx) + blurOf(x[2 * i + 1], x[2 * k + 1], iy, ky);
      if (!(measure > 0 && blur < MOST_BLUR)) throw flatError(this.mesh, this.patch, s);
      if (A) {
        const whole = (1 / 3) * measure * (A.at(s, 0, i) + A.at(s, 1, j) + A.at(s, 2, k));
        this.couple(i, j, whole * (ix * jx + iy * jy));
        this.couple(i, k, whole * (ix * kx + iy * ky));
        this.couple(j, k, whole * (jx * kx + jy * ky));
      }
      if (a0) this.addReaction(a0, s, measure);
      if (!f) continue;
      const fi = f.at(s, 0, i);
      const fj = f.at(s, 1, j);
      const fk = f.at(s, 2, k);
      const sum = fi + fj + fk;
      const share = (1 / 12) * measure;
      load[i] += share * (sum + fi);
      load[j] += share * (sum + fj);
      load[k] += share * (sum + fk);
    }
  }

  private addTetrahedra(first: number, end: number): void {
    const { points: x, simplices, load, A, a0, f } = this;
    for (let s = first; s < end; s++) {
      const i = simplices[4 * s];
      const j = simplices[4 * s + 1];
      const k = simplices[4 * s + 2];
      const l = simplices[4 * s + 3];
      const ox = x[3 * i];
      const oy = x[3 * i + 1];
      const oz = x[3 * i + 2];
      const ax = x[3 * j] - ox;
      const ay = x[3 * j + 1] - oy;
      const az = x[3 * j + 2] - oz;
      const bx = x[3 * k] - ox;
      const by = x[3 * k + 1] - oy;
      const bz = x[3 * k + 2] - oz;
      const cx = x[3 * l] - ox;
      const cy = x[3 * l + 1] - oy;
      const cz = x[3 * l + 2] - oz;
      const determinant = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
      const inverse = 1 / determinant;
      const measure = (1 / 6) * Math.abs(determinant);
      // Each gradient is the cross product of the other two edges over the determinant.
      const jx = (by * cz - bz * cy) * inverse;
      const jy = (bz * cx - bx * cz) * inverse;
      const jz = (bx * cy - by * cx) * inverse;
      const kx = (cy * az - cz * ay) * inverse;
      const ky = (cz * ax - cx * az) * inverse;
      const kz = (cx * ay - cy * ax) * inverse;
      const lx = (ay * bz - az * by) * inverse;
      const ly = (az * bx - ax * bz) * inverse;
      const lz = (ax * by - ay * bx) * inverse;
      const ix = -jx - kx - lx;
      const iy = -jy - ky - ly;
      const iz = -jz - kz - lz;
      const blur = blurOf(ox, ox + cx, ix, lx) + blurOf(oy, oy + cy, iy, ly) + blurOf(oz, oz + cz, iz, lz);
      if (!(measure > 0 && blur < MOST_BLUR)) throw flatError(this.mesh, this.patch, s);
      if (A) {
        const whole = (1 / 4) * measure * (A.at(s, 0, i) + A.at(s, 1, j) + A.at(s, 2, k) + A.at(s, 3, l));
        this.couple(i, j, whole * (ix * jx + iy * jy + iz * jz));
        this.couple(i, k, whole * (ix * kx + iy * ky + iz * kz));
        this.couple(i, l, whole * (ix * lx + iy * ly + iz * lz));
        this.couple(j, k, whole * (jx * kx + jy * ky + jz * kz));
        this.couple(j, l, whole * (jx * lx + jy * ly + jz * lz));
        this.couple(k, l, whole * (kx * lx + ky * ly + kz * lz));
      }
      if (a0) this.addReaction(a0, s, measure);
      if (!f) continue;
      const fi = f.at(s, 0, i);
      const fj = f.at(s, 1, j);
      const fk = f.at(s, 2, k);
      const fl = f.at(s, 3, l);
      const sum = fi + fj + fk + fl;
      const share = (1 / 20) * measure;
      load[i] += share * (sum + fi);
      load[j] += share * (sum + fj);
      load[k] += share * (sum + fk);
      load[l] += share * (sum + fl);
    }
  }

  /** ∫g λ_i λ_j = |T| (S + g_i + g_j) / n(n+1)(n+2), and the row's sum is |T| (S + g_i) / n(n+1). */
  private addReaction(g: Corners, s: number, measure: number): void {
    const { n, simplices, values, own } = this;
    const share = measure / (n * (n + 1));
    let sum = 0;
    for (let a = 0; a < n; a++) sum += g.at(s, a, simplices[n * s + a]);
    for (let a = 0; a < n; a++) {
      const i = simplices[n * s + a];
      const moment = sum + g.at(s, a, i);
      values[own[i]] += share * moment;
      for (let b = 0; b < a; b++) {
        const j = simplices[n * s + b];
        this.couple(i, j, (share / (n + 2)) * (moment + g.at(s, b, j)));
      }
    }
  }

  /** Adds to the entries (i, j) and (j, i), walking out from the diagonals to find them. */
  private couple(i: number, j: number, value: number): void {
    if (value === 0) return;
    const { columns, values, own } = this;
    const low = Math.min(i, j);
    const high = Math.max(i, j);
    let above = own[low];
    let below = own[high];
    while (columns[above] < high) above++;
    while (columns[below] > low) below--;
    values[above] += value;
    values[below] += value;
  }
}
