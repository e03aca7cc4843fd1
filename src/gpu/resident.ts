import type { Form } from "../assembly/form.ts";
import type { Setup } from "../solver/inner.ts";
import type { Method, Preconditioner } from "../solver/report.ts";
import { sameValues } from "../solver/vectors.ts";
import { sizeOf } from "../space/support.ts";
import type { Pace } from "../support/pacer.ts";
import { assembleInto, matrixTarget } from "./assemble.ts";
import type { Channel } from "./channel.ts";
import { type Habits, Krylov, LEAST_BATCH, STATE_LENGTH } from "./krylov.ts";
import { checkMatrix } from "./matrix-check.ts";
import { DeviceMesh } from "./mesh.ts";
import { bicgstab, conjugateGradients, minres } from "./methods.ts";
import type { DeviceMatrix } from "./sliced.ts";
import { uploadCycle } from "./v-cycle.ts";
import { Workspace } from "./workspace.ts";

/** A Krylov method that is bound to the resident matrix. All is in units of the components' weights. */
export interface Bound {
  method: Method;
  preconditioner: Preconditioner;
  krylov: Krylov;
  weights: number[];
  fixed: Uint8Array;
  /** The inverse pivots, and 0 at the fixed unknowns. */
  inverse: Float32Array;
  contrast: number;
  /** Of the form that it was last set up for. */
  outline: string;
}

interface Parts {
  workspace: Workspace;
  krylov: Krylov;
  /** Jacobi's, which follows the matrix. */
  inverse?: GPUBuffer;
  /** What must stay the same for these parts to serve again. */
  identity: unknown[];
}

/** Which terms the form has where, without their values. */
export const outlineOf = ({ patches, spaces }: Form): string =>
  JSON.stringify([
    spaces.map(({ degree }) => degree),
    patches.map((patch) => [
      patch.dimension,
      sizeOf(patch),
      patch.terms.flatMap(({ kind, row, column, p, q }) => (kind === "f" ? [] : [kind, row, column, p, q])),
    ]),
  ]);

/** Iterations that a round is likely to need under multigrid, or for a mass matrix. */
const SHORT_BATCH = 12;
/** Only CG is given up for good. Under Jacobi its residual rightly rests while the iteration crosses the mesh. */
const STALL = { multigrid: 300, jacobi: (unknowns: number) => 2_000 + 100 * Math.ceil(Math.sqrt(unknowns)) };

function habitsOf({ method, hierarchy, structure, system }: Setup): Habits {
  const { fixed, geometry } = system;
  const stall = hierarchy ? STALL.multigrid : STALL.jacobi(fixed.length) + (geometry.d < 2 ? fixed.length : 0);
  return {
    firstBatch: hierarchy || structure.massLike ? SHORT_BATCH : LEAST_BATCH,
    stall: method === "cg" ? stall : Infinity,
  };
}

function inversePivots({ method, preconditioner, system: { fixed }, structure: { pivots } }: Setup, weights: number[]) {
  const inverse = new Float32Array(fixed.length);
  const [signed, plain] = [method !== "minres", preconditioner === "none"];
  for (const [a, weight] of weights.entries()) {
    for (let u = a, square = weight ** 2; u < fixed.length; u += weights.length) {
      if (!fixed[u]) inverse[u] = plain ? 1 : square / (signed ? pivots[u] : Math.abs(pivots[u]));
    }
  }
  return inverse;
}

/** A problem that stays on the device from one solve to the next: its mesh, its matrix, and a method for it. */
export class ResidentProblem {
  readonly geometry: DeviceMesh;
  readonly matrix: DeviceMatrix;
  bound: Bound | undefined;
  private readonly workspace: Workspace;
  private parts: Parts | undefined;

  /** Its buffers are the workspace's, but for the method's. */
  constructor(workspace: Workspace, { mesh, m, ties }: Form) {
    this.workspace = workspace;
    this.geometry = new DeviceMesh(workspace, mesh, ties);
    this.matrix = this.geometry.matrix(m);
  }

  get channel(): Channel {
    return this.workspace.channel;
  }

  fits({ mesh, m, ties }: Form): boolean {
    return mesh === this.geometry.mesh && ties === this.geometry.ties && m === this.matrix.sizes.HEIGHT;
  }

  /** Assembles the form, and binds the method to it. A hierarchy that is on the device already is not sent again. */
  async bind(form: Form, setup: Setup, pace: Pace): Promise<Bound> {
    const { method, preconditioner, system, structure, hierarchy } = setup;
    const before = this.bound;
    const identity = [method, preconditioner, structure.symmetric, hierarchy?.transfers];
    const serves =
      before && this.parts?.identity.every((item, k) => item === identity[k]) && sameValues(before.fixed, system.fixed);
    if (!serves) this.unbind();
    const weights = serves && hierarchy ? before.weights : structure.weights;
    await assembleInto(this.geometry, form, matrixTarget(this.matrix, weights), pace);
    const inverse = inversePivots(setup, weights);
    const { workspace, krylov, inverse: jacobi } = serves ? (this.parts as Parts) : this.build(setup, identity);
    if (jacobi) workspace.write(jacobi, inverse);
    const outline = outlineOf(form);
    if (outline !== before?.outline) krylov.rider = await checkMatrix(workspace, this.matrix, weights, setup);
    const { fixed } = system;
    this.bound = { method, preconditioner, krylov, weights, fixed, inverse, contrast: structure.contrast, outline };
    return this.bound;
  }

  dispose(): void {
    this.unbind();
    this.workspace.dispose();
  }

  private unbind(): void {
    this.parts?.workspace.dispose();
    this.parts = undefined;
    this.bound = undefined;
  }

  private build(setup: Setup, identity: unknown[]): Parts {
    const { method, system, structure, hierarchy } = setup;
    const { weights, symmetric } = structure;
    const { matrix } = this;
    const workspace = new Workspace(this.channel);
    try {
      const state = workspace.zeros(STATE_LENGTH);
      const inverse = hierarchy ? undefined : workspace.zeros(system.fixed.length);
      const preconditioner = hierarchy
        ? uploadCycle(workspace, hierarchy, {
            fine: matrix,
            state,
            weights,
            fixed: system.fixed,
            pivots: structure.pivots,
          })
        : (inverse as GPUBuffer);
      const recurrenceOf = method === "cg" ? conjugateGradients : method === "minres" ? minres : bicgstab;
      const recurrence = recurrenceOf({ workspace, matrix, symmetric, state, preconditioner });
      this.parts = { workspace, krylov: new Krylov(workspace, recurrence, habitsOf(setup)), inverse, identity };
      return this.parts;
    } catch (error) {
      workspace.dispose();
      throw error;
    }
  }
}
