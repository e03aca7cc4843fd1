import { largestDifference } from "../src/benchmark/compare.ts";
import { TOLERANCE } from "../src/benchmark/problems.ts";
import { setAdapterSource } from "../src/gpu/device.ts";
import { dawnAdapter } from "../src/node/webgpu.ts";
import type { StepReport } from "../src/problem/result.ts";
import type { Problem } from "../src/problem/schema.ts";
import { ProblemRunner, solveProblem } from "../src/run/runner.ts";
import type { SolverOptions } from "../src/solver/report.ts";
import { maxAbs } from "../src/solver/vectors.ts";

export interface Job {
  /** Solved one after another by one runner. */
  problems: Problem[];
  options: Pick<SolverOptions, "backend" | "method" | "preconditioner">;
  /** Also solve the last one on the CPU, and compare. */
  verify?: boolean;
}

export interface Measured {
  reports: StepReport[];
  /** For the first problem, from its description to its result: with the mesh, and any edge nodes. */
  wholeSeconds: number;
  /** Of the last solution's values. */
  largest: number;
  peakBytes: number;
  difference?: number;
}

// Devices get the default limits, however much the adapter offers.
setAdapterSource(async (software) => {
  const adapter = await dawnAdapter(software);
  return { info: adapter.info, limits: adapter.limits, requestDevice: () => adapter.requestDevice() } as GPUAdapter;
});

const { problems, options, verify }: Job = JSON.parse(process.argv[2]);
const runner = new ProblemRunner();
const solve = (problem: Problem) => runner.solve(problem, { tolerance: TOLERANCE, ...options });
// As in the page, each result takes the place of the one before.
let last = await solve(problems[0]);
const reports = [last.steps[0]];
const wholeSeconds = last.meshSeconds + last.steps[0].seconds;
for (const problem of problems.slice(1)) {
  last = await solve(problem);
  reports.push(last.steps[0]);
}
const measured: Measured = {
  reports,
  wholeSeconds,
  largest: Math.max(...Object.values(last.fields).map(maxAbs)),
  peakBytes: 1024 * process.resourceUsage().maxRSS,
  difference: verify
    ? largestDifference(await solveProblem(problems[problems.length - 1], { backend: "cpu" }), last)
    : undefined,
};
process.stdout.write(JSON.stringify(measured), () => process.exit());
