import type { Mesh } from "../mesh/mesh.ts";
import { type Degree, type Lagrange, lagrange } from "./lagrange.ts";

/**
 * The functions among which one field is sought: continuous, and polynomials of one degree on each cell. Its unknowns
 * are its values at the nodes of the mesh; in degree 1 on a quadratic mesh, at the corners alone.
 */
export class Space {
  readonly mesh: Mesh;
  readonly degree: Degree;

  constructor(mesh: Mesh, degree: Degree) {
    this.mesh = mesh;
    this.degree = degree;
  }

  /** Its basis on a simplex. Function i belongs to node i of the simplex. */
  element(dimension: number): Lagrange {
    return lagrange(dimension, this.degree);
  }

  hasUnknownAt(node: number): boolean {
    const parents = this.mesh.quadratic?.parents;
    return !parents || this.degree === 2 || parents[2 * node] === parents[2 * node + 1];
  }

  /** Gives the nodes that have no unknown the function's value there, in place. */
  complete(values: Float64Array): Float64Array {
    if (!this.mesh.quadratic || this.degree === 2) return values;
    const { parents, vertices } = this.mesh.quadratic;
    for (let node = 0; node < values.length; node++) {
      if (Number.isNaN(values[node])) continue;
      values[node] = (values[vertices[parents[2 * node]]] + values[vertices[parents[2 * node + 1]]]) / 2;
    }
    return values;
  }
}
