import { Arena, addressesOf } from "../kernels/arena.ts";
import type { Hierarchy } from "../multigrid/hierarchy.ts";
import type { Precondition } from "./precondition.ts";
import { multiply } from "./products.ts";

/**
 * One multigrid cycle with a Gauss-Seidel sweep each way, which is symmetric where the matrix is. It takes any vectors,
 * and copies those that are not in the hierarchy's arena.
 */
export function vCycle({ levels, transfers, coarsest, scratch }: Hierarchy): Precondition {
  const arena = Arena.of(levels[0].own);
  const { kernels } = arena;
  const cycle = (l: number, b: Float64Array, x: Float64Array): void => {
    if (l === transfers.length) {
      multiply(coarsest.forward, b, scratch.between);
      multiply(coarsest.backward, scratch.between, x);
      return;
    }
    const { matrix, own, inverse } = levels[l];
    const { prolongation } = transfers[l];
    const { height: m, width: k } = prolongation;
    const [sweepForward, restrict, sweepBack] =
      k === 1
        ? [kernels.sweepScalarsForward, kernels.restrictScalars, kernels.sweepScalarsBack]
        : [kernels.sweepBlocksForward, kernels.restrictBlocks, kernels.sweepBlocksBack];
    const level = [...addressesOf(matrix), own.byteOffset] as const;
    const sweep = [...level, inverse.byteOffset, b.byteOffset, x.byteOffset, 0, own.length, m] as const;
    const coarse = scratch.below[l];
    sweepForward(...sweep);
    coarse.b.fill(0);
    restrict(...level, ...addressesOf(prolongation), x.byteOffset, coarse.b.byteOffset, 0, own.length, m, k);
    cycle(l + 1, coarse.b, coarse.x);
    multiply(prolongation, coarse.x, x, true);
    sweepBack(...sweep);
  };
  return (r, z) => {
    if (arena.holds(r) && arena.holds(z)) return cycle(0, r, z);
    const b = arena.allocate(Float64Array, r.length);
    const x = arena.allocate(Float64Array, r.length);
    b.set(r);
    cycle(0, b, x);
    z.set(x);
    arena.free(b, x);
  };
}
