import { Arena, addressesOf } from "../kernels/arena.ts";
import type { Kernels } from "../kernels/kernels.ts";
import type { Hierarchy, Vectors } from "../multigrid/hierarchy.ts";
import type { Level } from "../multigrid/level.ts";
import type { BlockMatrix } from "../sparse.ts";
import type { Precondition } from "./precondition.ts";
import { multiply } from "./products.ts";

interface Sweeps {
  /** Sweeps forward from x = 0, and adds the restricted residual to the coarse load at this address. */
  down(coarse: number): void;
  /** Sweeps back. */
  up(): void;
}

function sweepsOf(kernels: Kernels, level: Level, prolongation: BlockMatrix, b: Float64Array, x: Float64Array): Sweeps {
  const { matrix, own, inverse, upper } = level;
  const { height: m, width: k } = prolongation;
  const [A, P, rows] = [addressesOf(matrix), addressesOf(prolongation), own.length];
  const vectors = [inverse.byteOffset, b.byteOffset, x.byteOffset] as const;
  if (upper) {
    const sweep = k === 1 ? kernels.sweepLowerScalars : kernels.sweepLowerBlocks;
    const drain = k === 1 ? kernels.drainScalars : kernels.drainBlocks;
    return {
      down(coarse) {
        sweep(...A, ...vectors, upper.byteOffset, rows, 0, m);
        drain(...P, upper.byteOffset, coarse, rows, m, k);
      },
      up: () => sweep(...A, ...vectors, upper.byteOffset, rows, 1, m),
    };
  }
  const forward = k === 1 ? kernels.sweepScalarsForward : kernels.sweepBlocksForward;
  const restrict = k === 1 ? kernels.restrictScalars : kernels.restrictBlocks;
  const back = k === 1 ? kernels.sweepScalarsBack : kernels.sweepBlocksBack;
  return {
    down(coarse) {
      forward(...A, own.byteOffset, ...vectors, 0, rows, m);
      restrict(...A, own.byteOffset, ...P, x.byteOffset, coarse, 0, rows, m, k);
    },
    up: () => back(...A, own.byteOffset, ...vectors, 0, rows, m),
  };
}

/**
 * One multigrid cycle with a Gauss-Seidel sweep each way, which is symmetric where the matrix is. Small
 * levels may be visited twice, as in a W-cycle. It takes any vectors, and copies those that
 * are not in the hierarchy's arena.
 */
export function vCycle({ levels, transfers, coarsest, scratch }: Hierarchy): Precondition {
  const arena = Arena.of(levels[0].own);
  const cycle = (l: number, b: Float64Array, x: Float64Array): void => {
    if (l === transfers.length) {
      multiply(coarsest.forward, b, scratch.between);
      multiply(coarsest.backward, scratch.between, x);
      return;
    }
    const { prolongation } = transfers[l];
    const coarse = scratch.below[l];
    const { down, up } = sweepsOf(arena.kernels, levels[l], prolongation, b, x);
    down(coarse.b.fill(0).byteOffset);
    cycle(l + 1, coarse.b, coarse.x);
    if (coarse.again) repeat(l + 1, coarse, coarse.again);
    multiply(prolongation, coarse.x, x, true);
    up();
  };
  /** A second cycle on level l, for the residual of the first. */
  const repeat = (l: number, { b, x }: Vectors, rest: Vectors): void => {
    multiply(levels[l].matrix, x, rest.b);
    arena.kernels.combine(rest.b.byteOffset, -1, 1, b.byteOffset, b.length);
    cycle(l, rest.b, rest.x);
    arena.kernels.combine(x.byteOffset, 1, 1, rest.x.byteOffset, x.length);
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
