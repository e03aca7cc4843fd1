import type { Mesh } from "../mesh.ts";
import { SimplexGeometry } from "../simplex.ts";

/** One k-simplex of a list at a time, and where points lie relative to it. A point is `dim` numbers from `at` on. */
export class Frame {
  readonly size: number;
  readonly corners: Float64Array;
  /** Of the barycentric coordinates. */
  readonly gradients: Float64Array;
  /** The least distance from a corner to the side opposite it. It is 0 or NaN for a flat simplex. */
  thickness = 0;
  private readonly points: Float64Array;
  private readonly dim: number;
  private readonly simplices: Uint32Array;
  private readonly geometry: SimplexGeometry;
  private readonly rest: Float64Array;

  constructor(mesh: Mesh, k: number, simplices: Uint32Array) {
    this.points = mesh.points;
    this.dim = mesh.dim;
    this.simplices = simplices;
    this.size = k + 1;
    this.geometry = new SimplexGeometry(mesh, k);
    this.gradients = this.geometry.gradients;
    this.corners = new Float64Array(this.size * mesh.dim);
    this.rest = new Float64Array(mesh.dim);
  }

  load(index: number): this {
    const { size, simplices, corners, gradients, points, dim } = this;
    this.geometry.load(simplices, index);
    let steepest = 0;
    for (let i = 0; i < size; i++) {
      const from = simplices[index * size + i] * dim;
      let square = 0;
      for (let k = 0; k < dim; k++) {
        corners[i * dim + k] = points[from + k];
        square += gradients[i * dim + k] * gradients[i * dim + k];
      }
      steepest = Math.max(steepest, square);
    }
    this.thickness = 1 / Math.sqrt(steepest);
    return this;
  }

  /** The distance from corner i to the side opposite it. */
  height(i: number): number {
    const { dim } = this;
    let square = 0;
    for (let k = i * dim; k < (i + 1) * dim; k++) square += this.gradients[k] * this.gradients[k];
    return 1 / Math.sqrt(square);
  }

  /** The distance from the first corner to the farthest, which is at least half the longest edge. */
  span(): number {
    const { corners, size, dim } = this;
    let longest = 0;
    for (let i = 1; i < size; i++) {
      let square = 0;
      for (let k = 0; k < dim; k++) square += (corners[i * dim + k] - corners[k]) ** 2;
      longest = Math.max(longest, square);
    }
    return Math.sqrt(longest);
  }

  /** Barycentric coordinate i of the point's projection: 1 at corner i, and 0 on the side opposite it. */
  weight(i: number, point: Float64Array, at: number): number {
    const { corners, gradients, dim } = this;
    const origin = i === 0 ? (this.size - 1) * dim : 0;
    let weight = 0;
    for (let k = 0; k < dim; k++) weight += gradients[i * dim + k] * (point[at + k] - corners[origin + k]);
    return weight;
  }

  /** The point's distance from the simplex's line or plane. */
  offset(point: Float64Array, at: number): number {
    const { corners, rest, dim } = this;
    for (let k = 0; k < dim; k++) rest[k] = point[at + k] - corners[k];
    for (let i = 1; i < this.size; i++) {
      const weight = this.weight(i, point, at);
      for (let k = 0; k < dim; k++) rest[k] -= weight * (corners[i * dim + k] - corners[k]);
    }
    let square = 0;
    for (let k = 0; k < dim; k++) square += rest[k] * rest[k];
    return Math.sqrt(square);
  }
}
