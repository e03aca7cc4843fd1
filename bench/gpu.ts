import { largestDifference } from "../src/benchmark/compare.ts";
import { iterationCost } from "../src/benchmark/iteration.ts";
import { poisson, slidingPoisson, slidingRubber } from "../src/benchmark/problems.ts";
import { cpuPart, LAST_VALUE, medianBy, slide, type Timed } from "../src/benchmark/sliding.ts";
import type { StepReport } from "../src/problem/result.ts";
import { solveProblem } from "../src/run/runner.ts";
import type { Backend } from "../src/solver/report.ts";
import { count, measure } from "./measure.ts";
import { atMost, type Row } from "./row.ts";
import { multigridRuns } from "./scaling.ts";

/** Half a million unknowns each, a small problem to warm up with, and the target for a first solve. */
const SLIDERS = [
  { name: "Poisson", problemOf: slidingPoisson, cells: [710, 710], small: [100, 100], target: 0.7 },
  { name: "elasticity-2d", problemOf: slidingRubber, cells: [1580, 158], small: [200, 20], target: 0.4 },
];

const inMilliseconds = (...times: number[]) => times.map((time) => `${(1000 * time).toFixed(0)} ms`).join(", ");

/** The CPU's part is what a solve would take on an infinitely fast GPU, which caps what any GPU can gain. */
async function sliderRows({ name, problemOf, cells, small, target }: (typeof SLIDERS)[number]): Promise<Row[]> {
  const run = async (backend: Backend) => {
    await slide((k) => problemOf(small, k), { backend, preconditioner: "multigrid" });
    return slide((k) => problemOf(cells, k), { backend });
  };
  const [cpu, gpu] = [await run("cpu"), await run("gpu")];
  const exact = await solveProblem(problemOf(cells, LAST_VALUE), { backend: "cpu" });
  const what = `${name}, ${count(gpu.first.report.unknowns)} unknowns`;
  const ratio = (measure: string, own: Timed, whole: Timed, most: number) => {
    const row = atMost(
      `${measure}, ${what}`,
      cpuPart(own) / whole.seconds,
      most,
      inMilliseconds(cpuPart(own), whole.seconds),
    );
    return { ...row, met: row.met && own.report.backend === "gpu" };
  };
  const { timings } = cpu.first.report;
  const waits = gpu.moves.map(({ report }) => report.deviceWork?.waits ?? Infinity);
  const errors = [gpu, cpu].map(({ results }) => largestDifference(exact, results.last));
  return [
    ratio(
      "CPU's part of a GPU preview after k moves by 5%, over the CPU's preview, median of five moves",
      medianBy(gpu.moves, cpuPart),
      medianBy(cpu.moves, cpuPart),
      0.15,
    ),
    {
      measure: `Serial waits for the device in each of those previews, ${what}`,
      value: waits.join(", "),
      target: "≤ 2, and usually 1",
      met: Math.max(...waits) <= 2 && medianBy(waits, Number) === 1,
    },
    {
      measure: `Error of the last preview over the largest value, on the GPU and on the CPU, ${what}`,
      value: errors.map((error) => error.toExponential(0)).join(", "),
      target: "≤ 1e-3",
      met: Math.max(...errors) <= 1e-3,
    },
    ratio("CPU's part of a first, verified GPU solve, over the CPU's solve", gpu.first, cpu.first, target),
    {
      measure: `The least that it could be: the share of the CPU's solve that is assembly and checks in f64, ${what}`,
      value: (1 - (timings.precondition + timings.iterate) / cpu.first.seconds).toFixed(2),
    },
  ];
}

export async function cpuPartBench(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const slider of SLIDERS) rows.push(...(await sliderRows(slider)));
  return rows;
}

async function iterationRows(): Promise<Row[]> {
  const jacobi = await iterationCost(512, "jacobi", 10);
  const multigrid = await iterationCost(512, "multigrid", 2);
  const milliseconds = `${(1000 * jacobi.seconds).toFixed(1)} ms, ${(1000 * jacobi.productSeconds).toFixed(1)} ms`;
  const bytes = `${jacobi.bytesPerUnknown.toFixed(0)} with Jacobi (least ${jacobi.leastBytesPerUnknown.toFixed(0)})`;
  return [
    atMost(
      "One Jacobi-CG iteration over one bare product, 512×512",
      jacobi.seconds / jacobi.productSeconds,
      2.5,
      milliseconds,
    ),
    {
      measure: "Dispatches a CG iteration",
      value: `${jacobi.dispatches} with Jacobi (least 2), ${multigrid.dispatches} with multigrid`,
    },
    {
      measure: "Bytes bound a CG iteration and unknown",
      value: `${bytes}, ${multigrid.bytesPerUnknown.toFixed(0)} with multigrid`,
    },
  ];
}

export async function gpuBench(): Promise<Row[]> {
  const families = multigridRuns("gpu");
  const long = { problems: [poisson(400, 400)], options: { backend: "gpu", preconditioner: "jacobi" } } as const;
  const [jacobi] = measure({ ...long, problems: [...long.problems] }, 1).reports;
  const [shared] = families[0].runs[2].reports;
  const readBacks = ({ iterations, deviceWork }: StepReport) => `${deviceWork?.readBacks} for ${iterations} iterations`;
  return [
    { measure: "Adapter", value: `${jacobi.adapter?.name}${jacobi.adapter?.software ? ", in software" : ""}` },
    ...families.map(({ row }) => row),
    ...families.map(({ name, runs: [, , { reports, difference = Number.NaN }] }) => ({
      measure: `${count(reports[0].unknowns)} unknowns within the default limits, ${name}`,
      value: `${difference.toExponential(0)} from the CPU's solution`,
      target: "≤ 1e-7",
      met: difference <= 1e-7 && reports[0].backend === "gpu",
    })),
    ...(await iterationRows()),
    {
      measure: "Read-backs (least 1 a round)",
      value: `${readBacks(jacobi)} with Jacobi, ${readBacks(shared)} with multigrid`,
    },
  ];
}
