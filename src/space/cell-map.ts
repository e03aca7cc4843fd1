import { type Mesh, range } from "../mesh/mesh.ts";
import { nodesOfSimplices } from "../mesh/quadratic/quadratic.ts";
import { SimplexGeometry } from "../mesh/simplex.ts";
import type { Lagrange } from "./lagrange.ts";
import { shapeElement } from "./support.ts";

/**
 * The map from barycentric coordinates to one simplex at a time, x = Σ λ_a x_a + Σ 4 λ_a λ_b β_ab, where β_ab is the
 * bulge of an edge. At each point a curved simplex behaves as the straight one that is tangent to it, with the corners
 * ∂x/∂λ_a, so `gradients` and `measure` are those of that one. It allocates only when built.
 */
export class CellMap {
  /** ∇λ_a, with component p at a · dim + p. */
  readonly gradients: Float64Array;
  curved = false;
  /** `dim` numbers for each node of the simplex. They are 0 at corners, and meaningless unless it is curved. */
  readonly bulges: Float64Array;
  private readonly mesh: Mesh;
  private readonly shape: Lagrange;
  private readonly nodes: Uint32Array;
  /** The corners, measured from the first, and those of the tangent simplex. */
  private readonly corners: Float64Array;
  private readonly tangent: Float64Array;
  private readonly order: Uint32Array;
  private readonly geometry: SimplexGeometry;

  constructor(mesh: Mesh, dimension: number) {
    const { dim } = mesh;
    this.mesh = mesh;
    this.shape = shapeElement(mesh, dimension);
    this.nodes = nodesOfSimplices(mesh, dimension);
    this.bulges = new Float64Array(this.shape.size * dim);
    this.corners = new Float64Array((dimension + 1) * dim);
    this.tangent = new Float64Array(this.corners.length);
    this.order = range(0, dimension + 1);
    this.geometry = new SimplexGeometry({ points: this.tangent, dim }, dimension);
    this.gradients = this.geometry.gradients;
  }

  get measure(): number {
    return this.geometry.measure;
  }

  /** Moves to a labelled simplex, as if it were straight. */
  load(simplex: number): void {
    const { nodes, corners, tangent, bulges, shape } = this;
    const { points, dim } = this.mesh;
    const first = simplex * shape.size;
    for (let a = 0; a <= shape.dimension; a++) {
      for (let p = 0; p < dim; p++) {
        corners[a * dim + p] = points[nodes[first + a] * dim + p] - points[nodes[first] * dim + p];
        tangent[a * dim + p] = corners[a * dim + p];
      }
    }
    this.geometry.load(this.order, 0);
    this.curved = isCurved(this.mesh, nodes, first, shape.size);
    for (let i = shape.dimension + 1; this.curved && i < shape.size; i++) {
      const from = nodes[first + shape.from[i]] * dim;
      const to = nodes[first + shape.to[i]] * dim;
      const node = nodes[first + i] * dim;
      for (let p = 0; p < dim; p++) bulges[i * dim + p] = points[node + p] - (points[from + p] + points[to + p]) / 2;
    }
  }

  /** Moves to the point whose coordinates start at `lambda[at]`. */
  moveTo(lambda: ArrayLike<number>, at = 0): void {
    if (!this.curved) return;
    const { tangent, bulges, shape } = this;
    const { dim } = this.mesh;
    tangent.set(this.corners);
    for (let i = shape.dimension + 1; i < shape.size; i++) {
      const a = shape.from[i];
      const b = shape.to[i];
      for (let p = 0; p < dim; p++) {
        tangent[a * dim + p] += 4 * lambda[at + b] * bulges[i * dim + p];
        tangent[b * dim + p] += 4 * lambda[at + a] * bulges[i * dim + p];
      }
    }
    this.geometry.load(this.order, 0);
  }

  /** ∂φ_i/∂x_p at the point last moved to, which must be given again. */
  slope(element: Lagrange, i: number, p: number, lambda: ArrayLike<number>, at = 0): number {
    const { gradients } = this;
    const { dim } = this.mesh;
    const fromFirst = element.slopeFrom(i, lambda, at) * gradients[element.from[i] * dim + p];
    return fromFirst + element.slopeTo(i, lambda, at) * gradients[element.to[i] * dim + p];
  }

  /** ∂²φ_i/∂x_p∂x_q = Σ (sag of φ_i − ⟨∇φ_i, β_ab⟩) · 4 (∂_p λ_a ∂_q λ_b + ∂_q λ_a ∂_p λ_b) over the edges. */
  curvature(element: Lagrange, i: number, p: number, q: number, lambda: ArrayLike<number>, at = 0): number {
    const { gradients: G, shape, bulges } = this;
    const { dim } = this.mesh;
    let sum = 0;
    for (let e = shape.dimension + 1; e < shape.size; e++) {
      const a = shape.from[e];
      const b = shape.to[e];
      let sag = element.sag(i, a, b);
      for (let k = 0; this.curved && k < dim; k++) sag -= this.slope(element, i, k, lambda, at) * bulges[e * dim + k];
      sum += 4 * sag * (G[a * dim + p] * G[b * dim + q] + G[a * dim + q] * G[b * dim + p]);
    }
    return sum;
  }
}

/** Whether any of `count` nodes of a list, from `first` on, is off the middle of its edge. */
export function isCurved({ quadratic }: Mesh, nodes: Uint32Array, first = 0, count = nodes.length): boolean {
  const curved = quadratic?.curved;
  for (let i = first; curved && i < first + count; i++) if (curved[nodes[i]]) return true;
  return false;
}
