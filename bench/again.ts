import { poisson, rubber } from "../src/benchmark/problems.ts";
import type { Problem, SolveStep } from "../src/problem/schema.ts";
import { count, measure } from "./measure.ts";
import { atMost, type Row } from "./row.ts";

type Equation = Partial<SolveStep["equations"][number]>;

/** The problem with other data for its one equation. */
export function withEquation(problem: Problem, changes: Equation): Problem {
  const step = problem.steps[0] as SolveStep;
  return { ...problem, steps: [{ ...step, equations: [{ ...step.equations[0], ...changes }] }] } as Problem;
}

const SLIDERS: [string, Problem][] = [
  ["Poisson with A = 1 + k·x·y", withEquation(poisson(1000, 1000), { operator: { A: "1 + k*x*y" } })],
  ["Poisson with f = 1 + k·x", withEquation(poisson(1000, 1000), { f: "1 + k*x" })],
  [
    "elasticity-2d with E ∝ 1 + k·x·y/40",
    withEquation(rubber(1600, 160), { operator: { elasticity: { E: "2.1e6*(1 + k*x*y/40)", nu: 0.45 } } }),
  ],
];

const TARGET = 0.35;

/** Verified solves as a slider moves k by 1% at a time, against the first. */
export async function againBench(): Promise<Row[]> {
  return SLIDERS.flatMap(([name, problem]) => {
    const problems = [1, 1.01, 1.02, 1.03].map((k) => ({ ...problem, parameters: { k } }));
    const { reports, peakBytes } = measure({ problems, options: { backend: "cpu" } });
    const [first] = reports;
    const move = (title: string, { seconds, iterations }: typeof first) => {
      const detail = `${seconds.toFixed(2)} s and ${iterations} iterations, ${first.seconds.toFixed(2)} s and ${first.iterations}`;
      return atMost(title, seconds / first.seconds, TARGET, detail);
    };
    return [
      move(`${name} (${count(first.unknowns)} unknowns): after k moves by 1%, over the first solve`, reports[1]),
      move("The same, after the third such move", reports[3]),
      { measure: "Peak memory of the process over the four solves, in MB", value: (peakBytes / 1e6).toFixed(0) },
    ];
  });
}
