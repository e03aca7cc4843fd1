import type { InnerSolver } from "../inner.ts";
import { vectorsFor } from "../kernels/arena.ts";
import type { BlockMatrix } from "../sparse.ts";
import { addScaled, dot } from "../vectors.ts";
import { multiply } from "./products.ts";

/** z = factor · M⁻¹ v, and returns v · z. */
function precondition(inverse: Float64Array, v: Float64Array, factor: number, z: Float64Array): number {
  let square = 0;
  for (let u = 0; u < v.length; u++) {
    z[u] = factor * inverse[u] * v[u];
    square += z[u] * v[u];
  }
  return square;
}

/** The next direction, (z − a w − b oldW) / pivot, takes the place of `oldW`. */
function turn(oldW: Float64Array, w: Float64Array, z: Float64Array, a: number, b: number, pivot: number): void {
  for (let u = 0; u < w.length; u++) oldW[u] = (z[u] - a * w[u] - b * oldW[u]) / pivot;
}

/**
 * MINRES (Paige and Saunders, 1975) for a symmetric matrix that need not be definite. `inverse` is a positive diagonal
 * M⁻¹, and the residual, measured as √(r·M⁻¹r), never grows.
 */
export function minres(matrix: BlockMatrix, inverse: Float64Array): InnerSolver {
  let [v, old, q, w, oldW, z] = vectorsFor(matrix, 6, inverse.length);
  return {
    finest: 1e-12,
    async solve(b, x, { reduction: wanted, maxIterations, record, pace }) {
      for (const vector of [x, old, w, oldW]) vector.fill(0);
      v.set(b);
      const first = Math.sqrt(precondition(inverse, v, 1, z));
      let [gamma, back, eta, reduction, iterations] = [first, 0, first, 1, 0];
      let [cosine, sine, oldCosine, oldSine] = [1, 0, 1, 0];
      while (reduction > wanted && iterations < maxIterations) {
        precondition(inverse, v, 1 / gamma, z);
        multiply(matrix, z, q);
        addScaled(q, -back, old);
        const delta = dot(z, q);
        addScaled(q, -delta / gamma, v);
        // The vector before last is spent, and serves as scratch.
        const next = Math.sqrt(precondition(inverse, q, 1, old));
        const diagonal = cosine * delta - sine * oldCosine * gamma;
        const pivot = Math.hypot(diagonal, next);
        if (!(pivot > 0)) break;
        turn(oldW, w, z, sine * delta + cosine * oldCosine * gamma, oldSine * gamma, pivot);
        [old, v, q, w, oldW] = [v, q, old, oldW, w];
        [oldCosine, oldSine, cosine, sine] = [cosine, sine, diagonal / pivot, next / pivot];
        addScaled(x, cosine * eta, w);
        [eta, back, gamma] = [-sine * eta, next / gamma, next];
        reduction = Math.abs(eta) / first;
        iterations++;
        record(reduction);
        await pace();
      }
      return { iterations, reduction };
    },
  };
}
