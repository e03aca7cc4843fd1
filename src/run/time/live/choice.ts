import type { Statement } from "../../../fem/statement.ts";
import type { Schedule } from "../../../fem/time/schedule.ts";
import type { Semidiscrete } from "../../../fem/time/semidiscrete.ts";
import { profileOf, workloadOf } from "../../../gpu/costs.ts";
import { acquireGpu, type Gpu } from "../../../gpu/device.ts";
import { warmUp } from "../../../gpu/warm-up.ts";
import type { SolverOptions } from "../../../solver/report.ts";
import { VfemError } from "../../../support/errors.ts";
import { obstacle, split } from "./split.ts";

/** The error of a step cannot be told from f32's rounding below this. */
const LEAST_TOLERANCE = 1e-5;

/** The CPU's time for one stage, in sparse products: a residual and a solve, or some of each with the reactions. */
const CPU_STAGE = { linear: 15, nonlinear: 100 };

/** The CPU is taken only where it is quicker by more than this: a frame, in seconds. */
const FRAME = 1 / 60;

export const isDeviceFault = (error: unknown): error is VfemError =>
  error instanceof VfemError && error.code === "backend";

/** The device for a live run; or why it cannot step this one, as a clause; or undefined if none is wanted or there. */
export async function deviceFor(
  statement: Statement,
  { scheme, tolerance, steps }: Schedule,
  { preview, backend = "auto", method = "auto", preconditioner = "auto" }: SolverOptions,
): Promise<Gpu | string | undefined> {
  if (!preview || backend === "cpu") return undefined;
  const gpu = await acquireGpu(backend === "gpu").catch(() => undefined);
  if (!gpu) return undefined;
  const masses = statement.equations.flatMap(({ mass }) => mass?.dtt ?? []);
  const waves = statement.components.filter((_, a) => masses.some(({ row }) => row === a));
  try {
    if (scheme) throw obstacle("it names a scheme");
    if (method !== "auto" || preconditioner !== "auto") throw obstacle("it names a linear solver");
    if (tolerance < LEAST_TOLERANCE) throw obstacle(`its tolerance is below ${LEAST_TOLERANCE.toExponential()}`);
    if (steps && waves.length % statement.components.length > 0)
      throw obstacle("it mixes waves and diffusion in equal steps");
    split(statement);
  } catch (error) {
    if (!isDeviceFault(error)) throw error;
    return error.reason;
  }
  if (!gpu.profile && !gpu.adapter.software) void warmUp(gpu, []);
  return gpu;
}

/** Whether the CPU should have taken so many stages in clearly less time than the device's, by the model of their costs. */
export function cpuIsQuicker(gpu: Gpu, { layout, nonlinear }: Semidiscrete, stages: number, seconds: number): boolean {
  const product = workloadOf(layout.form).numbers * profileOf(gpu).product;
  return stages * CPU_STAGE[nonlinear ? "nonlinear" : "linear"] * product + FRAME < seconds;
}
