import type { Mesh } from "../mesh/mesh.ts";
import { blurOf, flatError, MOST_BLUR } from "../space/basis.ts";
import { BATCH } from "../space/columns.ts";
import type { Patch } from "./form.ts";

/** Whether the patch is of straight triangles in the plane or tetrahedra in space, with linear elements and data. */
export function isSolid(mesh: Mesh, { dimension, terms }: Patch): boolean {
  const fills = dimension === mesh.dim && (dimension === 2 || dimension === 3);
  return fills && !mesh.axisymmetric && !mesh.quadratic && terms.every(({ coefficient }) => coefficient.at !== "point");
}

/** The shapes of a batch of such cells, written out. */
export class SolidCells {
  readonly measures = new Float64Array(BATCH);
  /** Component p of ∇λ_a in cell s is at (s · n + a) · dim + p. */
  readonly gradients: Float64Array;
  private readonly mesh: Mesh;
  private readonly patch: Patch;

  constructor(mesh: Mesh, patch: Patch) {
    this.mesh = mesh;
    this.patch = patch;
    this.gradients = new Float64Array(BATCH * (mesh.dim + 1) * mesh.dim);
  }

  /** Moves to `count` ≤ BATCH cells from `first` on. */
  load(first: number, count: number): void {
    const flat = this.mesh.dim === 2 ? this.loadTriangles(first, count) : this.loadTetrahedra(first, count);
    if (flat >= 0) throw flatError(this.mesh, this.patch, first + flat);
  }

  /** Gives the first flat cell, or −1. */
  private loadTriangles(first: number, count: number): number {
    const { gradients: G, measures } = this;
    const [x, simplices] = [this.mesh.points, this.patch.simplices];
    for (let s = 0, c = 3 * first, g = 0; s < count; s++, c += 3, g += 6) {
      const i = 2 * simplices[c];
      const j = 2 * simplices[c + 1];
      const k = 2 * simplices[c + 2];
      const ox = x[i];
      const oy = x[i + 1];
      const ax = x[j] - ox;
      const ay = x[j + 1] - oy;
      const bx = x[k] - ox;
      const by = x[k + 1] - oy;
      const determinant = ax * by - ay * bx;
      const inverse = 1 / determinant;
      const jx = by * inverse;
      const jy = -bx * inverse;
      const kx = -ay * inverse;
      const ky = ax * inverse;
      const blur = blurOf(ox, ox + bx, jx + kx, kx) + blurOf(oy, oy + by, jy + ky, ky);
      if (!(determinant !== 0 && blur < MOST_BLUR)) return s;
      measures[s] = Math.abs(determinant) / 2;
      G[g] = -jx - kx;
      G[g + 1] = -jy - ky;
      G[g + 2] = jx;
      G[g + 3] = jy;
      G[g + 4] = kx;
      G[g + 5] = ky;
    }
    return -1;
  }

  private loadTetrahedra(first: number, count: number): number {
    const { gradients: G, measures } = this;
    const [x, simplices] = [this.mesh.points, this.patch.simplices];
    for (let s = 0, c = 4 * first, g = 0; s < count; s++, c += 4, g += 12) {
      const i = 3 * simplices[c];
      const j = 3 * simplices[c + 1];
      const k = 3 * simplices[c + 2];
      const l = 3 * simplices[c + 3];
      const ox = x[i];
      const oy = x[i + 1];
      const oz = x[i + 2];
      const ax = x[j] - ox;
      const ay = x[j + 1] - oy;
      const az = x[j + 2] - oz;
      const bx = x[k] - ox;
      const by = x[k + 1] - oy;
      const bz = x[k + 2] - oz;
      const cx = x[l] - ox;
      const cy = x[l + 1] - oy;
      const cz = x[l + 2] - oz;
      const determinant = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
      const inverse = 1 / determinant;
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
      if (!(determinant !== 0 && blur < MOST_BLUR)) return s;
      measures[s] = (1 / 6) * Math.abs(determinant);
      G[g] = ix;
      G[g + 1] = iy;
      G[g + 2] = iz;
      G[g + 3] = jx;
      G[g + 4] = jy;
      G[g + 5] = jz;
      G[g + 6] = kx;
      G[g + 7] = ky;
      G[g + 8] = kz;
      G[g + 9] = lx;
      G[g + 10] = ly;
      G[g + 11] = lz;
    }
    return -1;
  }
}
