import type { Form } from "../assembly/form.ts";
import { DeviceAccelerator } from "../gpu/accelerator.ts";
import { type Outlook, profileOf, solveCosts, workloadOf } from "../gpu/costs.ts";
import { acquireGpu, type Gpu, type Profile, resting } from "../gpu/device.ts";
import { uncompiled } from "../gpu/shaders.ts";
import { shadersFor, warmUp } from "../gpu/warm-up.ts";
import type { Environment } from "../solver/environment.ts";
import { type Attempt, describeAttempt } from "../solver/plan.ts";
import type { SolveReport, SolverOptions } from "../solver/report.ts";
import { VfemError } from "../support/errors.ts";
import type { Pace } from "../support/pacer.ts";

export interface BackendChoice {
  /** Absent for the CPU. */
  accelerator?: DeviceAccelerator;
  reason: string;
  /** Set where the CPU stands in for a GPU that was asked for. */
  note?: string;
}

/** The CPU is taken only where it is quicker by more than this: a frame, in seconds. */
const FRAME = 1 / 60;

function duration(seconds: number): string {
  const rounded = Number(seconds.toPrecision(2));
  return rounded < 1 ? `${Math.max(1, Math.round(1000 * rounded))} ms` : `${rounded} s`;
}

/** What `auto` makes of a hardware adapter, from the modelled costs and the pipelines that are yet to be compiled. */
export function weigh(costs: ReturnType<typeof solveCosts>, profile: Profile, pipelines: number, measured: boolean) {
  const { cpu, gpu, waits } = costs;
  const compile = pipelines * profile.compile;
  const basis = measured ? "By this device's measured costs" : "By typical costs, until this device is measured";
  const times = (device: number) => `${basis}, WebGPU should take ${duration(device)} and the CPU ${duration(cpu)}`;
  if (gpu + compile <= cpu + FRAME) return { useGpu: true, reason: `${times(gpu + compile)}.` };
  if (gpu <= cpu + FRAME) {
    const reason = `The CPU was used while WebGPU compiles its shaders in the background, which takes about ${duration(compile)}.`;
    return { useGpu: false, reason };
  }
  const waiting = gpu - waits * profile.wait <= cpu + FRAME;
  const cause = waiting ? `: each wait for the device takes ${duration(profile.wait)}` : "";
  return { useGpu: false, reason: `The CPU is quicker here. ${times(gpu)}${cause}.` };
}

/** Starts whatever compiling and measuring is left for this form, in the background, and counts the pipelines. */
function prepareLater(gpu: Gpu, form: Form): number {
  const shaders = shadersFor(form);
  const pipelines = shaders.flatMap((shader) => uncompiled(gpu.device, shader)).length;
  if (pipelines > 0 || !gpu.profile) void warmUp(gpu, shaders);
  return pipelines;
}

function withoutDevice(error: unknown, asked: boolean): BackendChoice {
  if (!(error instanceof VfemError)) throw error;
  const reason = `The CPU was used because ${error.reason}.`;
  if (!asked) return { reason };
  if (resting()) return { reason, note: reason };
  throw new VfemError(
    "backend",
    `The GPU backend was asked for, but ${error.reason}. Choose the backend "auto" or "cpu".`,
  );
}

/**
 * `form` gives the form in hand whenever the device is to assemble. `kept` is the accelerator of an earlier run, which
 * serves again if its device does. Whoever gets an accelerator releases it.
 */
export async function chooseBackend(
  form: () => Form,
  { backend = "auto", method }: SolverOptions,
  pace: Pace,
  { kept, ...outlook }: Omit<Outlook, "resident"> & { kept?: DeviceAccelerator } = {},
): Promise<BackendChoice> {
  if (backend === "cpu") return { reason: "The CPU was asked for." };
  if (method === "direct") return { reason: "The direct solver runs on the CPU." };
  let gpu: Gpu;
  try {
    gpu = await acquireGpu(backend === "gpu");
  } catch (error) {
    return withoutDevice(error, backend === "gpu");
  }
  const accelerator = (kept?.gpu === gpu ? kept : new DeviceAccelerator(gpu)).serve(form, pace);
  const resident = accelerator.holds(form());
  const pipelines = resident || gpu.adapter.software ? 0 : prepareLater(gpu, form());
  if (backend === "gpu") return { accelerator, reason: "WebGPU was asked for." };
  const profile = profileOf(gpu);
  const costs = solveCosts(workloadOf(form()), profile, { ...outlook, resident });
  const { useGpu, reason } = weigh(costs, profile, pipelines, gpu.profile !== undefined);
  return useGpu ? { accelerator, reason } : { reason };
}

/** What the report says of the backend that finished, which may not be the one that was chosen. */
export function accountOf(
  { accelerator, reason, note }: BackendChoice,
  { log, options }: Environment,
): Pick<SolveReport, "adapter" | "deviceWork" | "backendReason" | "notes"> {
  const attempt = log.attempt as Attempt;
  const notes = note ? [note, ...log.notes] : log.notes;
  if (!accelerator) return { backendReason: reason, notes };
  const { adapter, work } = accelerator;
  const folded = accelerator.periodic ? " The periodic matrix was assembled on the CPU." : "";
  if (attempt.backend === "gpu") return { adapter, deviceWork: { ...work }, backendReason: reason + folded, notes };
  if (log.triedGpu) return { backendReason: "The CPU finished what WebGPU could not.", notes };
  const suits = `${describeAttempt(attempt).replace(/ on the CPU$/, "")} suits this system best, and it runs on the CPU.`;
  const backendReason = suits[0].toUpperCase() + suits.slice(1);
  return { backendReason, notes: options.backend === "gpu" ? [`WebGPU was asked for, but ${suits}`, ...notes] : notes };
}
