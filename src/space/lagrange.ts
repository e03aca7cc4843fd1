import { edgesOf } from "../mesh/quadratic/edges.ts";
import { indices } from "../support/numbers.ts";

export type Degree = 1 | 2;

/**
 * Lagrange's basis on a k-simplex, in barycentric coordinates λ. Each node lies between two corners a ≤ b:
 *
 *     degree 1    φ_aa = λ_a
 *     degree 2    φ_aa = λ_a (2λ_a − 1)      φ_ab = 4 λ_a λ_b
 */
export class Lagrange {
  readonly dimension: number;
  readonly degree: Degree;
  /** How many nodes it has. The corners come first. */
  readonly size: number;
  /** The corners a and b of each node. */
  readonly from: Uint8Array;
  readonly to: Uint8Array;
  /** The barycentric coordinates of the nodes, one after another. */
  readonly nodes: Float64Array;

  constructor(dimension: number, degree: Degree) {
    const corners = indices(dimension + 1);
    const pairs = [...corners.map((a) => [a, a]), ...(degree === 2 ? edgesOf(dimension) : [])];
    this.dimension = dimension;
    this.degree = degree;
    this.size = pairs.length;
    this.from = Uint8Array.from(pairs, ([a]) => a);
    this.to = Uint8Array.from(pairs, ([, b]) => b);
    this.nodes = Float64Array.from(
      pairs.flatMap(([a, b]) => corners.map((c) => (Number(c === a) + Number(c === b)) / 2)),
    );
  }

  /** φ_i at the point whose coordinates start at `lambda[at]`. */
  value(i: number, lambda: ArrayLike<number>, at: number): number {
    const a = lambda[at + this.from[i]];
    if (this.degree === 1) return a;
    return i <= this.dimension ? a * (2 * a - 1) : 4 * a * lambda[at + this.to[i]];
  }

  /** ∇φ_i = `slopeFrom` ∇λ_a + `slopeTo` ∇λ_b */
  slopeFrom(i: number, lambda: ArrayLike<number>, at: number): number {
    if (this.degree === 1) return 1;
    return i <= this.dimension ? 4 * lambda[at + i] - 1 : 4 * lambda[at + this.to[i]];
  }

  slopeTo(i: number, lambda: ArrayLike<number>, at: number): number {
    return i <= this.dimension ? 0 : 4 * lambda[at + this.from[i]];
  }

  /** How far φ_i, at the middle of the edge from corner a to corner b, is above the mean of its values at those. */
  sag(i: number, a: number, b: number): number {
    if (this.degree === 1) return 0;
    if (i <= this.dimension) return i === a || i === b ? -0.5 : 0;
    return Number(this.from[i] === a && this.to[i] === b);
  }
}

const elements: Lagrange[] = [];

export function lagrange(dimension: number, degree: Degree): Lagrange {
  elements[2 * dimension + degree] ??= new Lagrange(dimension, degree);
  return elements[2 * dimension + degree];
}
