import { expose } from "comlink";
import { compareBackends, compareSteps, suite } from "../../benchmark/compare.ts";
import { slide } from "../../benchmark/sliding.ts";
import { acquireGpu, type Profile } from "../../gpu/device.ts";
import { warmUp } from "../../gpu/warm-up.ts";

const api = {
  /** Small solves first, so that compiling the code and the shaders is not timed. Gives the device's own costs. */
  async warmUp(): Promise<Profile | undefined> {
    const gpu = await acquireGpu(true).catch(() => undefined);
    for (const { problemAt } of suite(1_000)) {
      for (const preconditioner of ["multigrid", "jacobi"] as const) {
        const moves = preconditioner === "multigrid" ? 1 : 0;
        await slide(problemAt, { backend: "cpu", preconditioner }, moves);
        if (gpu) await slide(problemAt, { backend: "gpu", preconditioner, tolerance: 1e-2 }, moves);
      }
    }
    if (gpu && !gpu.adapter.software) await warmUp(gpu, []);
    return gpu?.profile;
  },
  /** The run in time comes after the steady problems. */
  compare(unknowns: number, index: number) {
    const trial = suite(unknowns).at(index);
    return trial ? compareBackends(trial) : compareSteps(unknowns);
  },
  count: () => suite(1).length + 1,
};

export type BenchmarkApi = typeof api;

expose(api);
