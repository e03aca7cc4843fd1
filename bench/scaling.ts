import { poisson, rubber } from "../src/benchmark/problems.ts";
import type { Problem } from "../src/problem/schema.ts";
import type { Backend } from "../src/solver/report.ts";
import { count, measure } from "./measure.ts";
import { atMost, type Row } from "./row.ts";

const FAMILIES: [string, Problem[], number][] = [
  ["Poisson", [poisson(100, 100), poisson(316, 316), poisson(1000, 1000)], 30],
  ["elasticity-2d", [rubber(220, 22), rubber(700, 70), rubber(2230, 223)], 100],
];

/** Multigrid-CG from 10,000 to a million unknowns. On the GPU, each solution is checked against the CPU's. */
export function multigridRuns(backend: Backend) {
  return FAMILIES.map(([name, problems, most]) => {
    const options = { backend, method: "cg", preconditioner: "multigrid" } as const;
    const runs = problems.map((problem) =>
      measure({ problems: [problem], options, verify: backend === "gpu" }, backend === "gpu" ? 1 : 2),
    );
    const reports = runs.map(({ reports }) => reports[0]);
    const row: Row = {
      measure: `Multigrid-CG iterations, ${name}, ${backend.toUpperCase()}`,
      value: reports.map(({ iterations, unknowns }) => `${iterations} at ${count(unknowns)}`).join(", "),
      target: `≤ ${most}`,
      met: reports.every((report) => report.iterations <= most && report.backend === backend),
    };
    return { name, runs, row, largest: problems[2] };
  });
}

export async function scalingBench(): Promise<Row[]> {
  const families = multigridRuns("cpu");
  const growth = families.flatMap(({ name, runs: [, small, large] }) => {
    const [a, b] = [small.reports[0], large.reports[0]];
    return [
      atMost(
        `Ten times the unknowns, ${name}: time`,
        b.seconds / a.seconds,
        13,
        `${a.seconds.toFixed(2)} s, ${b.seconds.toFixed(2)} s`,
      ),
      atMost(`Ten times the unknowns, ${name}: memory`, large.peakBytes / small.peakBytes, 11),
    ];
  });
  const peak = atMost("Peak memory of the process in MB, Poisson, 1000×1000", families[0].runs[2].peakBytes / 1e6, 600);
  return [...families.map(({ row }) => row), ...growth, peak];
}
