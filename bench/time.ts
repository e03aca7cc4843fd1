import { readFileSync } from "node:fs";
import type { Problem, TimeSpec } from "../src/problem/schema.ts";
import { parseProblem } from "../src/problem/validate.ts";
import { solveProblem } from "../src/run/runner.ts";
import { count, measure } from "./measure.ts";
import { atMost, type Row } from "./row.ts";
import { runFreeFem } from "./run-freefem.ts";

const HEAT = { cells: 500, steps: 200, to: 0.1 };

const heat = (scheme: TimeSpec["scheme"]): Problem => ({
  version: 1,
  mesh: { type: "box", cells: [HEAT.cells, HEAT.cells] },
  steps: [
    {
      solve: ["u"],
      initial: "sin(pi*x)*sin(pi*y)",
      time: { to: HEAT.to, steps: HEAT.steps, scheme },
      equations: [{ dt: 1, operator: { A: 1 }, f: 1 }],
      boundary: [{ labels: [1, 2, 3, 4], dirichlet: 0 }],
    },
  ],
});

/** Backward Euler as an expert would write it: the matrices and the load are made once, and so are the factors. */
const SCRIPT = `mesh Th = square(${HEAT.cells}, ${HEAT.cells});
fespace V(Th, P1);
real h = ${HEAT.to / HEAT.steps};
varf a(u, v) = int2d(Th)(u*v/h + dx(u)*dx(v) + dy(u)*dy(v)) + int2d(Th)(v) + on(1, 2, 3, 4, u=0);
varf m(u, v) = int2d(Th)(u*v/h);
real t0 = clock();
matrix A = a(V, V, solver=UMFPACK);
matrix M = m(V, V);
real[int] f = a(0, V), b(f.n);
V u = sin(pi*x)*sin(pi*y);
for (int k = 0; k < ${HEAT.steps}; k++) {
  b = M*u[];
  b += f;
  u[] = A^-1*b;
}
cout.precision(12);
cout << "RESULT " << clock() - t0 << " " << u[].linfty << endl;
`;

function heatRows(): Row[] {
  const title = `${HEAT.steps} steps of heat on ${HEAT.cells}×${HEAT.cells}, over FreeFEM reusing its factorization`;
  const [same, usual] = (["backward-euler", undefined] as const).map((scheme) => {
    const { reports, largest } = measure({ problems: [heat(scheme)], options: { backend: "cpu" } }, 2);
    return { seconds: reports[0].seconds, largest };
  });
  const [seconds, largest] = runFreeFem(SCRIPT);
  if (!(largest > 0)) return [{ measure: title, value: `${same.seconds.toFixed(1)} s; FreeFem++ gave no result` }];
  const gap = Math.abs(same.largest / largest - 1);
  const detail = `${same.seconds.toFixed(1)} s, ${seconds.toFixed(1)} s by UMFPACK; maxima ${gap.toExponential(0)} apart`;
  const row = atMost(`${title}, both by backward Euler`, same.seconds / seconds, 0.5, detail);
  return [
    { ...row, met: row.met && gap < 1e-6 },
    {
      measure: "The same, with our default scheme of two solves a step",
      value: (usual.seconds / seconds).toFixed(2),
    },
  ];
}

/** Schäfer and Turek's bounds for their case 2D-2, where the diameter is 0.1 and the mean inflow 1. */
const STROUHAL = { least: 0.295, most: 0.305, diameter: 0.1, periods: 3 };

/** The instants at which a series rises through 0. */
const risings = (times: number[], values: number[]): number[] =>
  times.flatMap((time, k) => {
    const [before, now] = [values[k - 1], values[k]];
    return before < 0 && now >= 0 ? time - ((time - times[k - 1]) * now) / (now - before) : [];
  });

async function vortexRows(): Promise<Row[]> {
  const problem = parseProblem(readFileSync("public/examples/vortex-street.json"));
  const { times = [], history = {}, steps } = await solveProblem(problem, { backend: "cpu" });
  const { least, most, diameter, periods } = STROUHAL;
  const last = risings(times, history.lift).slice(-1 - periods);
  const period = (last[periods] - last[0]) / periods;
  const strouhal = diameter / period;
  const [{ seconds, unknowns, time }] = steps;
  const peak = (name: string) => Math.max(...history[name].filter((_, k) => times[k] > last[0])).toFixed(2);
  return [
    {
      measure: `Strouhal number behind a cylinder at Re = 100 (${count(unknowns)} unknowns)`,
      value: `${strouhal.toFixed(4)} (largest drag ${peak("drag")}, and lift ${peak("lift")})`,
      target: `${least} to ${most}`,
      met: strouhal >= least && strouhal <= most,
    },
    {
      measure: "Seconds to step through one period of the shedding",
      value: `${((seconds * period) / times[times.length - 1]).toFixed(1)} (${time?.matrices} factorizations in ${time?.steps} steps)`,
    },
  ];
}

export const timeBench = async (): Promise<Row[]> => [...heatRows(), ...(await vortexRows())];
