import type { InnerSolver } from "../solver/inner.ts";
import type { Channel } from "./channel.ts";
import type { Bound } from "./resident.ts";
import { Workspace } from "./workspace.ts";

/** What f32 can be trusted to gain in one round. */
const FINEST = 3e-5;
/** Several solutions come back together, in at most this many bytes. */
const MOST_BYTES_READ = 2 ** 27;

/** Writes r in the device's units to b, and gives the unit. It keeps sums of squares far from both ends of f32's range. */
function toDevice({ method, weights, inverse }: Bound, r: Float64Array, b: Float32Array): number {
  const m = weights.length;
  let size = 0;
  for (let a = 0; a < m; a++) {
    let most = 0;
    for (let u = a, squared = method === "bicgstab"; u < r.length; u += m) {
      const square = r[u] * r[u] * (squared ? inverse[u] * inverse[u] : Math.abs(inverse[u]));
      if (square > most) most = square;
    }
    size = Math.max(size, Math.sqrt(most) / weights[a]);
  }
  for (let a = 0; a < m; a++)
    for (let u = a, gain = 1 / weights[a] / (size || 1); u < r.length; u += m) b[u] = gain * r[u];
  return size;
}

function fromDevice({ weights, fixed }: Bound, x: Float32Array, size: number, d: Float64Array): void {
  const m = weights.length;
  for (let a = 0; a < m; a++)
    for (let u = a, gain = size / weights[a]; u < d.length; u += m) d[u] = fixed[u] ? 0 : gain * x[u];
}

/** Solves for corrections in f32, by a method that is bound to the device's matrix. */
export function innerSolverOn(channel: Channel, bound: Bound): InnerSolver {
  const { krylov } = bound;
  const { recurrence } = krylov;
  const workspace = new Workspace(channel);
  const b = new Float32Array(bound.fixed.length);
  const send = (r: Float64Array) => {
    const size = toDevice(bound, r, b);
    workspace.write(recurrence.b, b);
    return size;
  };
  return {
    finest: FINEST,
    solve(r, d, request) {
      const size = send(r);
      return krylov.solve(request, [recurrence.x], ([x]) => fromDevice(bound, x, size, d));
    },
    async solveMany(rs, ds, iterations) {
      const most = Math.max(1, Math.floor(MOST_BYTES_READ / b.byteLength));
      for (let first = 0; first < rs.length; first += most) {
        const sizes: number[] = [];
        const solutions: GPUBuffer[] = [];
        try {
          for (const r of rs.slice(first, first + most)) {
            sizes.push(send(r));
            await krylov.begin(FINEST, iterations);
            await krylov.queue(iterations);
            solutions.push(workspace.copyOf(recurrence.x));
          }
          await krylov.read(solutions, (xs) => {
            for (const [k, size] of sizes.entries()) fromDevice(bound, xs[k], size, ds[first + k]);
          });
        } finally {
          workspace.dispose();
        }
      }
    },
  };
}
