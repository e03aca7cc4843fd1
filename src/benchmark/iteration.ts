import { systemOf } from "../fem/discretize.ts";
import { Channel } from "../gpu/channel.ts";
import { acquireGpu } from "../gpu/device.ts";
import { ResidentProblem } from "../gpu/resident.ts";
import { type Dispatch, Workspace } from "../gpu/workspace.ts";
import { buildMesh } from "../problem/build-mesh.ts";
import { stepBVP } from "../problem/step-bvp.ts";
import { buildHierarchy } from "../solver/multigrid/hierarchy.ts";
import { reduce } from "../solver/reduce.ts";
import { analyse } from "../solver/structure.ts";
import { pacer } from "../support/pacer.ts";
import { poisson } from "./problems.ts";

export interface IterationCost {
  dispatches: number;
  /** The sizes of the buffers that its dispatches bind, added up, for each unknown. */
  bytesPerUnknown: number;
  /** The least for Jacobi-CG: each stored value and column once, and x, r, p and the diagonal once. */
  leastBytesPerUnknown: number;
  seconds: number;
  /** One bare sparse product with the same matrix. */
  productSeconds: number;
}

const REPEATS = 3;

/** What one CG iteration costs on the device, for Poisson's equation on a square of so many cells a side. */
export async function iterationCost(
  cells: number,
  preconditioner: "jacobi" | "multigrid",
  times: number,
): Promise<IterationCost> {
  const problem = poisson(cells, cells);
  const mesh = await buildMesh(problem.mesh);
  const discretization = stepBVP(problem, 0, { mesh, fields: {} }).discretize();
  const { form, fixed } = discretization;
  const system = systemOf(discretization);
  const [structure, pace] = [analyse(system), pacer()];
  const hierarchy =
    preconditioner === "jacobi"
      ? undefined
      : await buildHierarchy(system, reduce(system, structure.pivots), structure, pace);
  const channel = new Channel(await acquireGpu(true));
  const workspace = new Workspace(channel);
  const resident = new ResidentProblem(workspace, form);
  try {
    const { krylov } = await resident.bind(form, { method: "cg", preconditioner, system, structure, hierarchy }, pace);
    const { matrix } = resident;
    const { recurrence } = krylov;
    const { state } = recurrence;
    const vectors = { source: recurrence.b, result: workspace.zeros(fixed.length) };
    const shader = { family: "product", sizes: matrix.sizes } as const;
    const product = workspace.kernel(shader, "multiply", { state, ...matrix.buffers, ...vectors }, matrix.groups);
    const time = async (dispatches: Dispatch[]) => {
      workspace.write(recurrence.b, new Float32Array(fixed.length).fill(1));
      await krylov.begin(0, Infinity);
      await channel.settle();
      const began = performance.now();
      await workspace.submit(dispatches, { times });
      await channel.settle();
      return (performance.now() - began) / 1000 / times;
    };
    let [seconds, productSeconds] = [Infinity, Infinity];
    for (let k = 0; k < REPEATS; k++) {
      productSeconds = Math.min(productSeconds, await time([product]));
      seconds = Math.min(seconds, await time(recurrence.iteration));
    }
    return {
      dispatches: recurrence.iteration.length,
      bytesPerUnknown: recurrence.iteration.reduce((sum, { bytes }) => sum + bytes, 0) / fixed.length,
      leastBytesPerUnknown: (8 * system.matrix.columns.length) / fixed.length + 4 * 4,
      seconds,
      productSeconds,
    };
  } finally {
    resident.dispose();
  }
}
