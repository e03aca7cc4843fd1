import type { BlockMatrix } from "../../solver/sparse.ts";
import { toOrdinaryForm } from "../../solver/system.ts";
import type { Shader } from "../shaders.ts";
import { uploadMatrix } from "../sliced.ts";
import type { Dispatch, Workspace } from "../workspace.ts";
import type { Operator } from "./spectrum.ts";

type Buffers = Record<"stage" | "trial" | "forces" | "free", GPUBuffer>;

/** The kernels of shaders/live/chebyshev.wgsl, with the matrices on the device. */
export class Corrections {
  /** Makes the matrix for the stage in hand. */
  readonly combine: Dispatch;
  /** The correction is in the one that has the parity of the number of sweeps. */
  readonly iterates: GPUBuffer[];
  private readonly residual: Dispatch;
  private readonly sweeps: Dispatch[] = [];
  private readonly sweepAt: (turn: number) => Dispatch;

  /** Each field's rows are multiplied by its factor. */
  constructor(workspace: Workspace, { matrices }: Operator, factors: number[], waves: number, buffers: Buffers) {
    const { stage, trial, forces, free } = buffers;
    const upload = (matrix: BlockMatrix) => uploadMatrix(workspace, toOrdinaryForm(matrix), true, (a) => factors[a]);
    const { groups, sizes, buffers: own } = upload(matrices[0]);
    const { pattern, values: stiffness } = own;
    const [firstMass, secondMass] = [matrices[1], matrices[2]].map((matrix) => {
      const mass = matrix && upload(matrix).buffers;
      if (mass) workspace.free(mass.pattern);
      return mass?.values ?? stiffness;
    });
    const [FIRST, SECOND] = [matrices[1], matrices[2]].map((matrix) => Number(matrix !== undefined));
    const shader: Shader = { family: "chebyshev", sizes: { ...sizes, FIRST, SECOND, WAVES: waves } };
    const kernel = (name: string, bound: Record<string, GPUBuffer>) =>
      workspace.kernel(shader, name, { stage, pattern, ...bound }, groups);
    const vector = () => workspace.zeros(free.size / 4);
    const [inverse, defect, values] = [vector(), vector(), workspace.zeros(stiffness.size / 4)];
    const parts = { stiffness, firstMass, secondMass };
    this.iterates = [vector(), vector()];
    this.combine = kernel("combine", { ...parts, free, combined: values, result: inverse });
    this.residual = kernel("residual", { ...parts, trial, forces, inverse, result: defect });
    this.sweepAt = (turn) => {
      const [source, result] = [turn === 1 ? defect : this.iterates[(turn - 1) % 2], this.iterates[turn % 2]];
      return kernel("sweep", { values, inverse, defect, source, result, turn: workspace.upload(Uint32Array.of(turn)) });
    };
  }

  /** The dispatches that find a correction to the trial state. */
  by(sweeps: number): Dispatch[] {
    while (this.sweeps.length < sweeps) this.sweeps.push(this.sweepAt(this.sweeps.length + 1));
    return [this.residual, ...this.sweeps.slice(0, sweeps)];
  }
}
