import { NOT_DEFINITE } from "../inner.ts";
import { Arena, vectorsFor } from "../kernels/arena.ts";
import type { LendingSolver } from "../refine.ts";
import type { BlockMatrix } from "../sparse.ts";
import type { Precondition } from "./precondition.ts";
import { multiply } from "./products.ts";

/** However little is asked, a round that stops early still gains this much. */
const LEAST_GAIN = 0.1;

/**
 * Preconditioned conjugate gradients, for a matrix in an arena. It measures the residual as √(r·M⁻¹r), which is near the
 * error's energy norm if M is `close` to the matrix, as multigrid is.
 */
export function conjugateGradients(
  matrix: BlockMatrix,
  precondition: Precondition,
  size: number,
  close = false,
): LendingSolver {
  const { kernels } = Arena.of(matrix.values);
  const [r, x, p, q] = vectorsFor(matrix, 4, size);
  // q = A p is spent before z = M⁻¹ r is needed.
  const z = q;
  const dot = (a: Float64Array, b: Float64Array) => kernels.dot(a.byteOffset, b.byteOffset, size);
  /** y = α y + β v */
  const combine = (y: Float64Array, alpha: number, beta: number, v: Float64Array) =>
    kernels.combine(y.byteOffset, alpha, beta, v.byteOffset, size);
  return {
    finest: 1e-13,
    vectors: { r, d: x },
    async solve(b, d, { reduction: asked, enough = 0, finish, maxIterations, record, pace }) {
      x.fill(0);
      if (b !== r) r.set(b);
      precondition(r, p);
      const first = dot(r, p);
      const wanted = close ? Math.max(asked, Math.min(LEAST_GAIN, enough / Math.sqrt(first))) : asked;
      const lastSquare = close && finish ? dot(r, r) * finish.residual ** 2 : 0;
      const isFinished = () => close && finish && reduction <= finish.reduction && dot(r, r) <= lastSquare;
      let [rz, reduction, iterations] = [first, 1, 0];
      while (reduction > wanted && iterations < maxIterations) {
        multiply(matrix, p, q);
        const energy = dot(p, q);
        if (!(energy > 0 && rz > 0)) return { iterations, reduction, failure: NOT_DEFINITE };
        combine(x, 1, rz / energy, p);
        combine(r, 1, -rz / energy, q);
        iterations++;
        // That spares the cycle which would only measure this iteration.
        if (isFinished()) {
          record(reduction);
          break;
        }
        precondition(r, z);
        const next = dot(r, z);
        combine(p, next / rz, 1, z);
        rz = next;
        reduction = Math.sqrt(Math.abs(rz) / first);
        record(reduction);
        await pace();
      }
      if (d !== x) d.set(x);
      return { iterations, reduction };
    },
  };
}
