import type { Form } from "../assembly/form.ts";
import { acceleratorFor } from "../gpu/accelerator.ts";
import { acquireGpu } from "../gpu/device.ts";
import type { Accelerator } from "../solver/inner.ts";
import type { SolverOptions } from "../solver/report.ts";
import { VfemError } from "../support/errors.ts";
import type { Pace } from "../support/pacer.ts";

export interface BackendChoice {
  /** Absent for the CPU. */
  accelerator?: Accelerator;
  reason: string;
}

/** `form` gives the form in hand whenever the device is to assemble. */
export async function chooseBackend(form: () => Form, options: SolverOptions, pace: Pace): Promise<BackendChoice> {
  const { backend = "auto", method } = options;
  if (backend === "cpu") return { reason: "The CPU was asked for." };
  if (method === "direct") return { reason: "The direct solver runs on the CPU." };
  try {
    const accelerator = acceleratorFor(await acquireGpu(backend === "gpu"), form, pace);
    return { accelerator, reason: backend === "gpu" ? "WebGPU was asked for." : "WebGPU has a hardware adapter." };
  } catch (error) {
    if (!(error instanceof VfemError)) throw error;
    if (backend === "auto") return { reason: `The CPU was used because ${error.reason}.` };
    throw new VfemError(
      "backend",
      `The GPU backend was asked for, but ${error.reason}. Choose the backend "auto" or "cpu".`,
    );
  }
}
