import type { Form } from "../assembly/form.ts";
import type { Accelerator, InnerSolver, Setup } from "../solver/inner.ts";
import type { Pace } from "../support/pacer.ts";
import { assembleMatrix } from "./assemble.ts";
import type { Gpu } from "./device.ts";
import { iterate, STATE_LENGTH } from "./krylov.ts";
import { bicgstab, conjugateGradients, minres } from "./methods.ts";
import { uploadCycle } from "./v-cycle.ts";
import { Workspace } from "./workspace.ts";

/** What f32 can be trusted to gain in one round. */
const FINEST = 3e-5;
/** Iterations that a round is likely to need under multigrid, or for a mass matrix. */
const SHORT_BATCH = 12;

/** Assembles the form on the device, and binds a Krylov method to it. All is in units of the components' weights. */
export async function prepare(workspace: Workspace, form: Form, setup: Setup, pace: Pace) {
  const { method, preconditioner: kind, system, structure, hierarchy } = setup;
  const { weights, pivots, symmetric } = structure;
  const { fixed } = system;
  const matrix = await assembleMatrix(workspace, form, weights, pace);
  const state = workspace.zeros(STATE_LENGTH);
  const inverse = new Float32Array(fixed.length);
  for (let u = 0; u < fixed.length; u++) {
    const pivot = method === "minres" ? Math.abs(pivots[u]) : pivots[u];
    if (!fixed[u]) inverse[u] = kind === "none" ? 1 : weights[u % form.m] ** 2 / pivot;
  }
  const preconditioner = hierarchy
    ? uploadCycle(workspace, hierarchy, { fine: matrix, state, weights, fixed })
    : workspace.upload(inverse);
  const recurrence = (method === "cg" ? conjugateGradients : method === "minres" ? minres : bicgstab)({
    workspace,
    matrix,
    symmetric,
    state,
    preconditioner,
  });
  await workspace.settle();
  return { matrix, state, inverse, recurrence };
}

async function innerSolver(workspace: Workspace, form: Form, setup: Setup, pace: Pace): Promise<InnerSolver> {
  const { state, inverse, recurrence } = await prepare(workspace, form, setup, pace);
  const { weights } = setup.structure;
  const { m } = form;
  const b = new Float32Array(inverse.length);
  return {
    finest: FINEST,
    async solve(r, d, request) {
      // The right-hand side is scaled so that sums of squares stay far from both ends of f32's range.
      let size = 0;
      for (let u = 0; u < r.length; u++) {
        const gain = setup.method === "bicgstab" ? inverse[u] : Math.sqrt(Math.abs(inverse[u]));
        size = Math.max(size, Math.abs((r[u] * gain) / weights[u % m]));
      }
      for (let u = 0; u < r.length; u++) b[u] = r[u] / weights[u % m] / size;
      workspace.write(recurrence.b, b);
      const outcome = await iterate(
        workspace,
        recurrence,
        state,
        request,
        setup.hierarchy || setup.structure.massLike ? SHORT_BATCH : undefined,
      );
      const x = new Float32Array(await workspace.read(recurrence.x));
      for (let u = 0; u < d.length; u++) d[u] = setup.system.fixed[u] ? 0 : (x[u] * size) / weights[u % m];
      return outcome;
    },
  };
}

/** Solves for corrections in f32 on a WebGPU device, with a matrix that the device assembles from the form in hand. */
export function acceleratorFor(gpu: Gpu, form: () => Form, pace: Pace): Accelerator {
  const workspace = new Workspace(gpu);
  return {
    adapter: gpu.adapter,
    work: workspace.work,
    innerSolver: (setup) => innerSolver(workspace, form(), setup, pace),
    release: () => workspace.dispose(),
  };
}
