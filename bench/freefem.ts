import { readFileSync } from "node:fs";
import { poisson, rubber, TOLERANCE } from "../src/benchmark/problems.ts";
import { buildMesh } from "../src/problem/build-mesh.ts";
import type { Problem } from "../src/problem/schema.ts";
import { scopeOf } from "../src/problem/scope.ts";
import { parseProblem } from "../src/problem/validate.ts";
import { describeAttempt } from "../src/solver/plan.ts";
import { count, measure } from "./measure.ts";
import type { Row } from "./row.ts";
import { runFreeFem } from "./run-freefem.ts";

interface Contest {
  title: string;
  problem: Problem;
  /** The space and the form `a`, as a FreeFEM user would write them. */
  form: string;
  /** The cheapest quadrature that keeps the accuracy, which an expert would ask for. */
  quadrature: string;
  solvers: string[];
  target: number;
}

function convection(): Problem {
  const problem = parseProblem(readFileSync("public/examples/convection-2d.json"));
  return { ...problem, parameters: { ...problem.parameters, resolution: 554 } };
}

const contests = (): Contest[] => [
  {
    title: "Poisson, 1000×1000",
    problem: poisson(1000, 1000),
    form: `fespace V(Th, P1);
varf a(u, v) = int2d(Th)(dx(u)*dx(v) + dy(u)*dy(v)) + int2d(Th)(v) + on(1, 2, 3, 4, u=0);`,
    quadrature: "qft=qf1pT",
    solvers: ["CG", "UMFPACK"],
    target: 0.2,
  },
  {
    title: "Poisson, 60×60×60",
    problem: poisson(60, 60, 60),
    form: `fespace V(Th, P1);
varf a(u, v) = int3d(Th)(dx(u)*dx(v) + dy(u)*dy(v) + dz(u)*dz(v)) + int3d(Th)(v)
  + on(1, 2, 3, 4, 5, 6, u=0);`,
    quadrature: "qfV=qfV1",
    solvers: ["CG", "UMFPACK"],
    target: 0.35,
  },
  {
    title: "elasticity-3d, 100×20×20",
    problem: rubber(100, 20, 20),
    form: `fespace V(Th, [P1, P1, P1]);
real mu = 2.1e6/(2*1.45), lambda = 2.1e6*0.45/(1.45*0.1), s = sqrt(0.5);
macro strain(p, q, r) [dx(p), dy(q), dz(r), s*(dz(q) + dy(r)), s*(dz(p) + dx(r)), s*(dy(p) + dx(q))] //
varf a([u1, u2, u3], [v1, v2, v3]) = int3d(Th)(lambda*(dx(u1) + dy(u2) + dz(u3))*(dx(v1) + dy(v2) + dz(v3))
  + 2*mu*(strain(u1, u2, u3)'*strain(v1, v2, v3))) + int3d(Th)(-v3) + on(1, u1=0, u2=0, u3=0);`,
    quadrature: "qfV=qfV1",
    solvers: ["CG", "UMFPACK"],
    target: 0.35,
  },
  {
    title: "convection-2d",
    problem: convection(),
    form: `fespace V(Th, P1);
varf a(u, v) = int2d(Th)((0.1 + y^2)*(dx(u)*dx(v) + dy(u)*dy(v)) + (-10*y*dx(u) + 10*x*dy(u) + 0.01*u)*v)
  + int2d(Th)(-200*exp(-10*((x - 0.75)^2 + y^2))*v) + on(2, u=4) + on(4, u=-4) + on(20, 21, u=0);`,
    quadrature: "qft=qf2pT",
    solvers: ["UMFPACK"],
    target: 0.35,
  },
];

/** Times the solver, and the assembly with the default quadrature and with the cheap one. */
function script({ form, quadrature }: Contest, solver: string): string {
  const cheap = form
    .slice(form.indexOf("varf a("))
    .replace("varf a(", "varf cheap(")
    .replaceAll("d(Th)", `d(Th, ${quadrature})`);
  return `${form}
${cheap}
real t0 = clock();
matrix A = a(V, V, solver=${solver}, eps=${TOLERANCE}, nbiter=100000);
real[int] b = a(0, V);
real t1 = clock();
real[int] solution(b.n);
solution = 0;
solution = A^-1*b;
real t2 = clock();
matrix B = cheap(V, V, solver=${solver});
b = cheap(0, V);
cout.precision(12);
cout << "RESULT " << t2 - t0 << " " << clock() - t1 << " " << solution.linfty << endl;
`;
}

/** FreeFEM's time on the same mesh with its quicker solver. Reading the mesh does not count. */
async function quickestFreeFem(contest: Contest) {
  const { problem, solvers } = contest;
  const mesh = await buildMesh(problem.mesh, { scope: scopeOf(problem) });
  let best: { solver: string; seconds: number; tuned: number; largest: number } | undefined;
  let timeout = 600_000;
  for (const solver of solvers) {
    const began = performance.now();
    const [seconds, tuned, largest] = runFreeFem(script(contest, solver), { mesh, timeout });
    // UMFPACK returns zeros when it runs out of memory.
    if (!(largest > 0) || (best && seconds > best.seconds)) continue;
    best = { solver, seconds, tuned, largest };
    timeout = Math.ceil(1.2 * (performance.now() - began));
  }
  return best;
}

export async function freefemBench(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const contest of contests()) {
    const { reports, largest } = measure({ problems: [contest.problem], options: { backend: "cpu" } });
    const [ours] = reports;
    const theirs = await quickestFreeFem(contest);
    const title = `${contest.title} (${count(ours.unknowns)} unknowns), over FreeFEM`;
    const own = `${ours.seconds.toFixed(2)} s by ${describeAttempt(ours)}`;
    if (!theirs) {
      rows.push({ measure: title, value: `${own}; FreeFem++ gave no result` });
      continue;
    }
    const [ratio, gap] = [ours.seconds / theirs.seconds, Math.abs(largest / theirs.largest - 1)];
    const value = `${ratio.toFixed(2)} (${own}, ${theirs.seconds.toFixed(2)} s by ${theirs.solver}; maxima ${gap.toExponential(0)} apart)`;
    rows.push({ measure: title, value, target: `≤ ${contest.target}`, met: ratio <= contest.target && gap < 1e-4 });
    rows.push({
      measure: "The same, with FreeFEM's cheapest accurate quadrature",
      value: (ours.seconds / theirs.tuned).toFixed(2),
    });
  }
  return rows;
}
