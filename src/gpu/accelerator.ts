import type { Form } from "../assembly/form.ts";
import type { Accelerator, InnerSolver, Request, Setup } from "../solver/inner.ts";
import type { Adapter, DeviceWork } from "../solver/report.ts";
import type { Structure } from "../solver/structure.ts";
import { sameValues } from "../solver/vectors.ts";
import type { Pace } from "../support/pacer.ts";
import { Channel, noWork } from "./channel.ts";
import { profileOf, workloadOf } from "./costs.ts";
import type { Gpu } from "./device.ts";
import { innerSolverOn } from "./inner-solver.ts";
import { JacobiAccount } from "./jacobi-account.ts";
import { Preview, type Sketch } from "./preview.ts";
import { type Bound, outlineOf, ResidentProblem } from "./resident.ts";
import { Workspace } from "./workspace.ts";

/** Solves in f32 on a WebGPU device, with a matrix that it assembles from the form in hand, and keeps until `release`. */
export class DeviceAccelerator implements Accelerator {
  /** Cleared once a formula has failed on the device: the CPU forgives what rounding does at the edge of a domain. */
  evaluatesData = true;
  private readonly channel: Channel;
  private run: { form: () => Form; pace: Pace } | undefined;
  private resident: ResidentProblem | undefined;
  private account: JacobiAccount | undefined;
  /** Whether the resident method is Jacobi by the account's choice. */
  private charged = false;
  /** The last solution, until a preview has taken it to the device. */
  private start: Float64Array | undefined;
  private previews: Preview | undefined;

  constructor(gpu: Gpu) {
    this.channel = new Channel(gpu);
  }

  get gpu(): Gpu {
    return this.channel.gpu;
  }

  get adapter(): Adapter {
    return this.gpu.adapter;
  }

  get work(): DeviceWork {
    return this.channel.work;
  }

  /** The method that previews would use, if there is a solution for them to start from. */
  get previewMethod(): Bound | undefined {
    return !this.gpu.lost && (this.start || this.previews) ? this.resident?.bound : undefined;
  }

  /** Begins a run. `form` gives the form in hand whenever the device is to assemble. */
  serve(form: () => Form, pace: Pace): this {
    this.run = { form, pace };
    this.channel.work = noWork();
    if (this.account) this.account.open = false;
    return this;
  }

  /** Whether the resident matrix has ties, and so came from the CPU. */
  get periodic(): boolean {
    return this.resident?.geometry.ties !== undefined;
  }

  /** Whether the device has this form's mesh. If it has another, that is freed. */
  holds(form: Form): boolean {
    if (this.resident && !this.resident.fits(form)) this.release();
    return this.resident !== undefined;
  }

  cheaperPreconditioner(structure: Structure): "jacobi" | "multigrid" {
    const form = this.form();
    const bound = this.holds(form) ? this.resident?.bound : undefined;
    if (!this.account?.fits(form)) this.account = new JacobiAccount(form, workloadOf(form), profileOf(this.gpu));
    return this.account.choose(structure, bound?.preconditioner === "multigrid");
  }

  async innerSolver(setup: Setup): Promise<InnerSolver> {
    const form = this.form();
    this.startFrom(undefined);
    if (!this.holds(form)) this.moveIn(form);
    const resident = this.resident as ResidentProblem;
    const bound = await resident.bind(form, setup, this.run?.pace as Pace).catch((error) => {
      this.release();
      throw error;
    });
    const inner = innerSolverOn(this.channel, bound);
    this.charged = Boolean(this.account?.open) && bound.preconditioner === "jacobi";
    return this.account && this.charged ? this.account.charging(inner) : inner;
  }

  /** Gives the next preview a solution of the resident problem to start from. */
  startFrom(x: Float64Array | undefined): void {
    this.previews?.dispose();
    this.previews = undefined;
    this.start = x?.length === this.resident?.bound?.fixed.length ? x : undefined;
  }

  /**
   * The device's own answer for a form whose terms may be `DeviceTerm`s. Undefined where the problem has changed in
   * more than its data, or so much that the CPU must look at it again.
   */
  async preview(
    { form, fixed, prescribed }: { form: Form; fixed: Uint8Array; prescribed: Float64Array },
    request: Pick<Request, "record" | "pace">,
  ): Promise<Sketch | undefined> {
    const bound = this.holds(form) ? this.previewMethod : undefined;
    if (bound?.outline !== outlineOf(form) || !sameValues(bound.fixed, fixed)) return undefined;
    const account = this.charged ? this.account : undefined;
    if (account?.spent) return undefined;
    const previews = this.previews ?? new Preview(this.resident as ResidentProblem, bound, this.start as Float64Array);
    [this.previews, this.start] = [previews, undefined];
    if (!previews.possible) return undefined;
    let iterations = 0;
    const record = (reduction: number) => {
      iterations++;
      request.record(reduction);
    };
    const found = await previews.solve(form, prescribed, { ...request, record });
    if (found === "formula") this.evaluatesData = false;
    if (typeof found === "string") return void this.startFrom(undefined);
    account?.charge(iterations, found.residual);
    return found;
  }

  release(): void {
    this.startFrom(undefined);
    this.resident?.dispose();
    this.resident = undefined;
    this.channel.close();
  }

  private form(): Form {
    if (!this.run) throw new Error("The accelerator serves no run.");
    return this.run.form();
  }

  private moveIn(form: Form): void {
    const workspace = new Workspace(this.channel);
    try {
      this.resident = new ResidentProblem(workspace, form);
      this.evaluatesData = true;
    } catch (error) {
      workspace.dispose();
      throw error;
    }
  }
}
