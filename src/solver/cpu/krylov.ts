import type { InnerSolver, Setup } from "../inner.ts";
import { Arena } from "../kernels/arena.ts";
import type { BlockMatrix } from "../sparse.ts";
import { bicgstab } from "./bicgstab.ts";
import { conjugateGradients } from "./cg.ts";
import { minres } from "./minres.ts";
import { identity, jacobi, type Precondition } from "./precondition.ts";
import { vCycle } from "./v-cycle.ts";

/** The Krylov method that a set-up names, for its matrix in ordinary form, which is in an arena. */
export function krylovSolver(
  { method, preconditioner, structure, hierarchy }: Setup,
  matrix: BlockMatrix,
): InnerSolver {
  const { pivots, symmetric } = structure;
  const size = pivots.length;
  if (method === "minres") {
    const inverse = pivots.map((pivot) => (preconditioner === "none" ? 1 : 1 / Math.abs(pivot)));
    return minres(matrix, inverse);
  }
  let precondition: Precondition = hierarchy ? vCycle(hierarchy) : identity;
  if (preconditioner === "jacobi") {
    const inverse = Arena.of(matrix.values).named("inverse diagonal", size);
    for (let u = 0; u < size; u++) inverse[u] = 1 / pivots[u];
    precondition = jacobi(inverse);
  }
  return method === "cg"
    ? conjugateGradients(matrix, precondition, size, Boolean(hierarchy))
    : bicgstab(matrix, precondition, size, symmetric);
}
