import { poisson, quadratic } from "../src/benchmark/problems.ts";
import { count, measure } from "./measure.ts";
import { atMost, type Row } from "./row.ts";

const MOST_ITERATIONS = 30;

/** From 10,000 to a million unknowns. A software device gets the plane alone, since assembling in space takes it minutes. */
const SERIES = [
  { backend: "cpu", d: 2, sides: [50, 158, 500] },
  { backend: "cpu", d: 3, sides: [10, 23, 50] },
  { backend: "gpu", d: 2, sides: [50, 158, 500] },
] as const;

function iterations({ backend, d, sides }: (typeof SERIES)[number]): Row {
  const options = { backend, method: "cg", preconditioner: "multigrid" } as const;
  const reports = sides.map(
    (side) => measure({ problems: [quadratic(poisson(...new Array(d).fill(side)))], options }, 1).reports[0],
  );
  return {
    measure: `Multigrid-CG iterations, P2 Poisson in ${d}D, ${backend.toUpperCase()}`,
    value: reports.map(({ iterations, unknowns }) => `${iterations} at ${count(unknowns)}`).join(", "),
    target: `≤ ${MOST_ITERATIONS}`,
    met: reports.every((report) => report.iterations <= MOST_ITERATIONS && report.backend === backend),
  };
}

export async function quadraticBench(): Promise<Row[]> {
  const [p2, p1] = [quadratic(poisson(500, 500)), poisson(1000, 1000)].map(
    (problem) => measure({ problems: [problem], options: { backend: "cpu" } }).wholeSeconds,
  );
  const detail = `${p2.toFixed(2)} s, ${p1.toFixed(2)} s`;
  return [
    atMost("P2 Poisson on 500×500 over P1 on 1000×1000, with the mesh", p2 / p1, 1.3, detail),
    ...SERIES.map(iterations),
  ];
}
