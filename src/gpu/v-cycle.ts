import type { Hierarchy } from "../solver/multigrid/hierarchy.ts";
import { type Level, spectralRadius } from "../solver/multigrid/level.ts";
import { takeBuffer } from "../solver/spare.ts";
import type { BlockMatrix } from "../solver/sparse.ts";
import { type DeviceMatrix, uploadMatrix, uploadTranspose } from "./sliced.ts";
import type { Dispatch, Workspace } from "./workspace.ts";

/** The dispatches of z = M⁻¹ r. */
export type Cycle = (r: GPUBuffer, z: GPUBuffer) => Dispatch[];

/** Damping factors that make Jacobi sweeps a Chebyshev polynomial, small on the top of the spectrum. */
function chebyshevDampings(level: Level): number[] {
  const [degree, covered] = level.matrix.width === 1 ? [2, 6] : [3, 12];
  const top = spectralRadius(level);
  const bottom = top / covered;
  const root = (k: number) => (top + bottom + (top - bottom) * Math.cos((Math.PI * (k + 0.5)) / degree)) / 2;
  return Array.from({ length: degree }, (_, k) => 1 / root(k));
}

/** Convection gives a complex spectrum, on which Chebyshev's long steps would grow. */
const plainDampings = (level: Level): number[] => new Array(3).fill(1.4 / Math.max(2, spectralRadius(level)));

/** The inverse diagonal blocks, a plane for each of their numbers, and 0 for the fixed unknowns. */
function inversePlanes(
  { matrix: { width: m }, own, inverse }: Level,
  weight: (a: number) => number,
  fixed?: Uint8Array,
) {
  const planes = new Float32Array(takeBuffer(4 * inverse.length), 0, inverse.length);
  for (let k = 0; k < m * m; k++) {
    const a = Math.floor(k / m);
    const factor = weight(a) * weight(k % m);
    for (let i = 0; i < own.length; i++)
      planes[k * own.length + i] = fixed?.[i * m + a] ? 0 : factor * inverse[i * m * m + k];
  }
  return planes;
}

interface FineLevel {
  fine: DeviceMatrix;
  state: GPUBuffer;
  weights: number[];
  fixed: Uint8Array;
  pivots: Float64Array;
}

/** How far the diagonal has grown since the level was made. Its smoother must step that much less far. */
function growthOf({ matrix: { values, width: m }, own }: Level, pivots: Float64Array, fixed: Uint8Array): number {
  let most = 1;
  for (let i = 0, u = 0; i < own.length; i++) {
    for (let a = 0; a < m; a++, u++) {
      const before = values[(own[i] * m + a) * m + a];
      if (!fixed[u] && before > 0 && pivots[u] > most * before) most = pivots[u] / before;
    }
  }
  return most;
}

/**
 * Uploads the hierarchy under a copy of the matrix that the device assembled, with components scaled by the same
 * weights. So the cycle stays what it is, and definite, however the matrix changes afterwards.
 */
export function uploadCycle(
  workspace: Workspace,
  { symmetric, levels, transfers, coarsest }: Hierarchy,
  { fine, state, weights, fixed, pivots }: FineLevel,
): Cycle {
  // Rotations, which follow the translations on coarse levels, have the same units.
  const weight = (a: number) => weights[a] ?? weights[0];
  const run = (entry: string, { groups, sizes }: DeviceMatrix, buffers: Record<string, GPUBuffer>) =>
    workspace.kernel({ family: "multigrid", sizes }, entry, { state, ...buffers }, groups);
  const product = (entry: string, { groups, sizes, buffers }: DeviceMatrix, source: GPUBuffer, result: GPUBuffer) =>
    workspace.kernel({ family: "transfer", sizes }, entry, { state, ...buffers, source, result }, groups);
  const plain = (matrix: BlockMatrix, factor: (a: number, b: number) => number) =>
    uploadMatrix(workspace, matrix, false, factor);
  const vector = ({ rows, sizes }: DeviceMatrix) => workspace.zeros(rows * sizes.HEIGHT);

  const forward = plain(coarsest.forward, (_, b) => weight(b));
  const backward = plain(coarsest.backward, (a) => weight(a));
  const between = vector(forward);
  const exactly: Cycle = (b, x) => [
    product("transfer", forward, b, between),
    product("transfer", backward, between, x),
  ];

  return transfers.reduceRight((coarser: Cycle, transfer, l): Cycle => {
    const level = levels[l];
    const matrix =
      l === 0 && symmetric
        ? { ...fine, buffers: { ...fine.buffers, values: workspace.copyOf(fine.buffers.values) } }
        : uploadMatrix(workspace, level.matrix, true, (a, b) => 1 / (weight(a) * weight(b)));
    const inverse = workspace.hand(inversePlanes(level, weight, l === 0 ? fixed : undefined));
    const growth = l === 0 && symmetric ? growthOf(level, pivots, fixed) : 1;
    const dampings = (symmetric ? chebyshevDampings(level) : plainDampings(level)).map((damping) =>
      workspace.upload(Float32Array.of(damping / growth)),
    );
    const prolongation = plain(transfer.prolongation, (a, b) => weight(a) / weight(b));
    const restriction = uploadTranspose(
      workspace,
      transfer.prolongation,
      transfer.count,
      (a, b) => weight(b) / weight(a),
    );
    const [spare, coarseB, coarseX] = [matrix, restriction, restriction].map(vector);
    return (b, x) => {
      // Sweeps alternate between two vectors. Their number is even, so the last one lands in x.
      let [current, next] = [spare, x];
      const relax = (damping: GPUBuffer) => {
        [current, next] = [next, current];
        return run("relax", matrix, { ...matrix.buffers, source: next, other: b, inverse, damping, result: current });
      };
      const { pattern } = matrix.buffers;
      return [
        run("relaxFromZero", matrix, { pattern, other: b, inverse, damping: dampings[0], result: current }),
        ...dampings.slice(1).map(relax),
        run("findResidual", matrix, { ...matrix.buffers, source: current, other: b, result: next }),
        product("transfer", restriction, next, coarseB),
        ...coarser(coarseB, coarseX),
        product("transferAndAdd", prolongation, coarseX, current),
        ...dampings.toReversed().map(relax),
      ];
    };
  }, exactly);
}
