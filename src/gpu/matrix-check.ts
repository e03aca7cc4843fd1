import type { Setup } from "../solver/inner.ts";
import { giveBack, takeReals } from "../solver/spare.ts";
import { multiplyDifferences } from "../solver/system.ts";
import { fillNoise, maxAbs } from "../solver/vectors.ts";
import { VfemError } from "../support/errors.ts";
import { type Rider, STATE_LENGTH } from "./krylov.ts";
import type { DeviceMatrix } from "./sliced.ts";
import type { Workspace } from "./workspace.ts";

/** What a row's product may be off by: a share of the row's own size, and where that cancels, of the largest. */
const TOLERATED = { own: 1e-2, largest: 1e-5 };

/**
 * Queues the product of the device's matrix with noise, to be compared with the CPU's. A driver's fault can leave a
 * matrix wrong without any error, and the iterations would then run to their limit before the f64 loop noticed.
 */
export async function checkMatrix(
  workspace: Workspace,
  matrix: DeviceMatrix,
  weights: number[],
  { system, structure: { pivots } }: Setup,
): Promise<Rider> {
  const { fixed } = system;
  const m = weights.length;
  const noise = fillNoise(takeReals(fixed.length));
  const vector = new Float32Array(noise);
  const buffers = { state: workspace.zeros(STATE_LENGTH), source: workspace.hand(vector) };
  const result = workspace.zeros(fixed.length);
  const shader = { family: "product", sizes: matrix.sizes } as const;
  await workspace.submit([
    workspace.kernel(shader, "multiply", { ...matrix.buffers, ...buffers, result }, matrix.groups),
  ]);
  workspace.free(...Object.values(buffers));

  for (let a = 0; a < m; a++) for (let u = a; u < noise.length; u += m) noise[u] /= weights[a];
  const product = takeReals(fixed.length);
  multiplyDifferences(system.matrix, noise, product, fixed);
  for (let a = 0; a < m; a++) for (let u = a; u < noise.length; u += m) product[u] /= weights[a];
  giveBack(noise);
  const check = (found: Float32Array) => {
    workspace.free(result);
    const floor = TOLERATED.largest * maxAbs(product);
    for (let a = 0; a < m; a++) {
      const unit = weights[a] ** 2;
      for (let u = a; u < product.length; u += m) {
        const size = Math.abs(product[u]) + Math.abs(pivots[u]) / unit;
        if (fixed[u] || Math.abs(found[u] - product[u]) <= TOLERATED.own * size + floor) continue;
        throw new VfemError("backend", "the matrix that it assembled differs from the CPU's");
      }
    }
    giveBack(product);
  };
  return { buffer: result, check };
}
