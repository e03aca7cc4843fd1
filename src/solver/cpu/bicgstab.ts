import { DIVERGED, type InnerSolver } from "../inner.ts";
import { vectorsFor } from "../kernels/arena.ts";
import type { BlockMatrix } from "../sparse.ts";
import { addScaled, dot } from "../vectors.ts";
import type { Precondition } from "./precondition.ts";
import { multiply } from "./products.ts";

/**
 * Below this cosine between t and r, ω is enlarged to keep ρ accurate (Sleijpen and van der Vorst, 1995). That halves
 * the iterations of the Helmholtz equation in f32, but on a complex spectrum so long a step makes the residual grow.
 */
export const leastCosine = (symmetric: boolean): number => (symmetric ? 0.7 : 0.01);

function turn(p: Float64Array, r: Float64Array, beta: number, omega: number, v: Float64Array): void {
  for (let i = 0; i < p.length; i++) p[i] = r[i] + beta * (p[i] - omega * v[i]);
}

/** BiCGStab on M⁻¹A x = M⁻¹b, so that its residual has the units of x. A breakdown ends the round; the next restarts. */
export function bicgstab(
  matrix: BlockMatrix,
  precondition: Precondition,
  size: number,
  symmetric: boolean,
): InnerSolver {
  const [r, shadow, p, v, t, product] = vectorsFor(matrix, 6, size);
  const apply = (from: Float64Array, to: Float64Array) => {
    multiply(matrix, from, product);
    precondition(product, to);
  };
  return {
    finest: 1e-12,
    async solve(b, x, { reduction: wanted, maxIterations, record, pace }) {
      x.fill(0);
      product.set(b);
      precondition(product, r);
      shadow.set(r);
      p.set(r);
      const first = dot(r, r);
      let [rho, reduction, iterations] = [first, 1, 0];
      while (reduction > wanted && iterations < maxIterations) {
        apply(p, v);
        const alpha = rho / dot(shadow, v);
        if (!Number.isFinite(alpha) || alpha === 0) break;
        addScaled(x, alpha, p);
        addScaled(r, -alpha, v);
        apply(r, t);
        const [tr, tt, rr] = [dot(t, r), dot(t, t), dot(r, r)];
        const length = Math.max(Math.abs(tr) / tt, leastCosine(symmetric) * Math.sqrt(rr / tt));
        const omega = tt > 0 ? (tr < 0 ? -length : length) : 0;
        addScaled(x, omega, r);
        addScaled(r, -omega, t);
        reduction = Math.sqrt(dot(r, r) / first);
        iterations++;
        if (!(reduction < 1e12)) return { iterations, reduction, failure: DIVERGED };
        record(reduction);
        if (omega === 0) break;
        const next = dot(shadow, r);
        turn(p, r, (next / rho) * (alpha / omega), omega, v);
        rho = next;
        await pace();
      }
      return { iterations, reduction };
    },
  };
}
