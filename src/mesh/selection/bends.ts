import { matchSides } from "../facets.ts";
import type { Mesh } from "../mesh.ts";
import { SimplexGeometry } from "../simplex.ts";

/** The cosine of the sharpest turn that is not a corner: just over 60°, as on a circle of six segments. */
export const SMOOTH_COSINE = 0.49;

export const dot = (a: number[], b: number[]): number => a.reduce((sum, x, k) => sum + x * b[k], 0);

export interface Bend {
  neighbour: number;
  /** Normal to the simplex, with the sine of the turn as its length. */
  turn: number[];
}

/** How a line or a surface of k-simplices turns from each to its neighbours. */
export class Bends {
  private readonly simplices: Uint32Array;
  private readonly size: number;
  private readonly dim: number;
  private readonly geometry: SimplexGeometry;
  private across: Int32Array | undefined;

  constructor(mesh: Pick<Mesh, "points" | "dim">, k: number, simplices: Uint32Array) {
    this.simplices = simplices;
    this.size = k + 1;
    this.dim = mesh.dim;
    this.geometry = new SimplexGeometry(mesh, k);
  }

  /** Toward those neighbours that continue it smoothly. */
  of(simplex: number): Bend[] {
    const { size } = this;
    this.across ??= matchSides(this.simplices, size);
    const bends: Bend[] = [];
    for (let side = simplex * size; side < (simplex + 1) * size; side++) {
      const own = this.inward(side);
      for (let other = this.across[side]; other >= 0 && other !== side; other = this.across[other]) {
        const theirs = this.inward(other);
        const cosine = -dot(own, theirs);
        if (!(cosine >= SMOOTH_COSINE)) continue;
        bends.push({ neighbour: Math.floor(other / size), turn: theirs.map((x, k) => x + cosine * own[k]) });
      }
    }
    return bends;
  }

  /** The unit vector from a side straight into its simplex, along the gradient of the opposite node's hat function. */
  private inward(side: number): number[] {
    const { geometry, size, dim } = this;
    geometry.load(this.simplices, Math.floor(side / size));
    const gradient: number[] = [];
    for (let k = 0; k < dim; k++) gradient.push(geometry.gradients[(side % size) * dim + k]);
    const length = Math.sqrt(dot(gradient, gradient));
    return gradient.map((x) => x / length);
  }
}
