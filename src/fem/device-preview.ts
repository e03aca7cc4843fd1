import type { DeviceAccelerator } from "../gpu/accelerator.ts";
import type { Environment } from "../solver/environment.ts";
import type { SolverOptions } from "../solver/report.ts";
import { VfemError } from "../support/errors.ts";
import type { Discretization } from "./discretize.ts";

/** Whether the device has a solution to start from, and a method that the options allow. */
export function mayPreview({ previewMethod: bound }: DeviceAccelerator, options: SolverOptions): boolean {
  const allows = (choice: string | undefined, value: string) => [undefined, "auto", value].includes(choice);
  if (!bound || !allows(options.backend, "gpu")) return false;
  return allows(options.method, bound.method) && allows(options.preconditioner, bound.preconditioner);
}

/** The device's own answer, entered in the run's log. Undefined where the problem must be set up again. */
export async function previewWith(
  accelerator: DeviceAccelerator,
  discretization: Discretization,
  { options, log, pace, memory }: Environment,
): Promise<Float64Array | undefined> {
  const began = performance.now();
  const bound = accelerator.previewMethod;
  const record = (residual: number) => {
    log.iterations++;
    options.onProgress?.({ phase: "iterate", iterations: log.iterations, residual });
  };
  const found = await accelerator.preview(discretization, { record, pace }).catch((error) => {
    if (!(error instanceof VfemError && error.code === "backend")) throw error;
    log.notes.push(`WebGPU failed in a preview: ${error.reason}, so the problem was set up again.`);
    accelerator.release();
  });
  log.timings.iterate += (performance.now() - began) / 1000;
  if (!found || !bound) return undefined;
  log.attempt = { backend: "gpu", method: bound.method, preconditioner: bound.preconditioner };
  log.rounds = found.rounds;
  log.estimate = found.residual;
  memory.keepSolution(found.x);
  return found.x;
}
