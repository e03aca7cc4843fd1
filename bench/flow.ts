import { flow } from "../src/benchmark/flows.ts";
import { buildMesh } from "../src/problem/build-mesh.ts";
import { solveProblem } from "../src/run/runner.ts";
import { DEFAULT_TOLERANCE } from "../src/solver/solver.ts";
import { count, measure } from "./measure.ts";
import { atMost, type Row } from "./row.ts";
import { runFreeFem } from "./run-freefem.ts";

const MOST_ITERATIONS = 150;
const REYNOLDS = 400;

/** From 10,000 to 500,000 unknowns. */
const SERIES = [
  { title: "a cavity in 2D", open: false, shape: [1, 1], sides: [33, 90, 236] },
  { title: "a channel in 2D", open: true, shape: [5, 1], sides: [15, 40, 105] },
  { title: "a cavity in 3D", open: false, shape: [1, 1, 1], sides: [7, 14, 27] },
];

function stokes({ title, open, shape, sides }: (typeof SERIES)[number]): Row {
  const options = { backend: "cpu", preconditioner: "block", tolerance: DEFAULT_TOLERANCE } as const;
  const cellsFor = (side: number) => shape.map((length) => length * side);
  const reports = sides.map((side) => measure({ problems: [flow(cellsFor(side), { open })], options }, 1).reports[0]);
  return {
    measure: `GMRES iterations, Stokes flow in ${title}`,
    value: reports.map((r) => `${r.iterations} at ${count(r.unknowns)} (${r.seconds.toFixed(1)} s)`).join(", "),
    target: `≤ ${MOST_ITERATIONS}`,
    met: reports.every(({ iterations }) => iterations <= MOST_ITERATIONS),
  };
}

/** Plain Newton from rest, by UMFPACK. It stops, as ours does, once the next correction would be about 1e-9. */
const NEWTON = `fespace X(Th, [P2, P2, P1]);
X [u, v, p], [du, dv, dp], [a, b, q];
real nu = 1.0/${REYNOLDS}, lid = 1, t0 = clock();
int n;
for (n = 1; n < 30; n++) {
  solve step([du, dv, dp], [a, b, q], solver=UMFPACK) =
    int2d(Th)(nu*(dx(du)*dx(a) + dy(du)*dy(a) + dx(dv)*dx(b) + dy(dv)*dy(b))
      + (u*dx(du) + v*dy(du) + du*dx(u) + dv*dy(u))*a + (u*dx(dv) + v*dy(dv) + du*dx(v) + dv*dy(v))*b
      - dp*(dx(a) + dy(b)) - q*(dx(du) + dy(dv)) - 1e-10*dp*q)
    + int2d(Th)(nu*(dx(u)*dx(a) + dy(u)*dy(a) + dx(v)*dx(b) + dy(v)*dy(b))
      + (u*dx(u) + v*dy(u))*a + (u*dx(v) + v*dy(v))*b - p*(dx(a) + dy(b)) - q*(dx(u) + dy(v)) - 1e-10*p*q)
    + on(1, 2, 3, 4, du=lid*(y > 1 - 1e-9)*(x > 1e-9)*(x < 1 - 1e-9), dv=0);
  u[] += du[];
  lid = 0;
  if (du[].linfty < 3e-5) break;
}
cout.precision(12);
cout << "RESULT " << clock() - t0 << " " << n << " " << u(0.5, 0.28) << endl;
`;

async function cavity(): Promise<Row> {
  const outputs = { back: { value: "u", at: [0.5, 0.28] } };
  const problem = { ...flow([96, 96], { inertia: 1, viscosity: `(1/${REYNOLDS})` }), outputs };
  const title = `The cavity at Re = ${REYNOLDS} on 96×96, over FreeFEM's Newton`;
  const [{ seconds, newton = [] }] = measure({ problems: [problem], options: { backend: "cpu" } }).reports;
  const [theirs, steps, back] = runFreeFem(NEWTON, { mesh: await buildMesh(problem.mesh) });
  if (!theirs) return { measure: title, value: `${seconds.toFixed(1)} s; FreeFem++ gave no result` };
  const gap = Math.abs((await solveProblem(problem, { backend: "cpu" })).outputs.back - back);
  const detail = `${seconds.toFixed(1)} s in ${newton.length - 1} iterations, ${theirs.toFixed(1)} s in ${steps}; u ${gap.toExponential(0)} apart`;
  const row = atMost(title, seconds / theirs, 0.5, detail);
  return { ...row, met: row.met && gap < 1e-6 };
}

export const flowBench = async (): Promise<Row[]> => [await cavity(), ...SERIES.map(stokes)];
