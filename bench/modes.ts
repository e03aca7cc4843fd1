import { TOLERANCE } from "../src/benchmark/problems.ts";
import { residualFor } from "../src/fem/modes/solve.ts";
import { buildMesh } from "../src/problem/build-mesh.ts";
import { validateProblem } from "../src/problem/validate.ts";
import { count, measure } from "./measure.ts";
import type { Row } from "./row.ts";
import { runFreeFem } from "./run-freefem.ts";

const MODES = 10;
const TARGET = 0.7;

/** About 250,000 nodes. */
const L_SHAPE = validateProblem({
  version: 1,
  mesh: {
    type: "shapes",
    size: 0.00372,
    shapes: [
      {
        shape: "polygon",
        points: [
          [-1, -1],
          [0, -1],
          [0, 0],
          [1, 0],
          [1, 1],
          [-1, 1],
        ],
        name: "edge",
      },
    ],
  },
  steps: [
    {
      solve: ["u"],
      modes: { count: MODES },
      equations: [{ operator: { A: 1 } }],
      boundary: [{ labels: ["edge"], dirichlet: 0 }],
    },
  ],
});

/** ARPACK gets the residual that vfem asks of its own modes, and the cheapest quadrature that is exact. */
const SCRIPT = `fespace V(Th, P1);
int[int] edges = labels(Th);
varf a(u, v) = int2d(Th, qft=qf1pT)(dx(u)*dx(v) + dy(u)*dy(v)) + on(edges, u=0);
varf b(u, v) = int2d(Th, qft=qf2pT)(u*v);
real[int] lambda(${MODES});
V[int] modes(${MODES});
real t0 = clock();
matrix A = a(V, V, solver=UMFPACK);
matrix B = b(V, V, solver=CG);
EigenValue(A, B, sym=true, sigma=0, value=lambda, vector=modes, tol=${residualFor({ tolerance: TOLERANCE })});
cout.precision(14);
cout << "RESULT " << clock() - t0 << " " << lambda.min << " " << lambda.max << endl;
`;

export async function modesBench(): Promise<Row[]> {
  const [{ seconds, unknowns, eigenvalues = [] }] = measure({
    problems: [L_SHAPE],
    options: { backend: "cpu" },
  }).reports;
  const title = `${MODES} modes of the L-shape (${count(unknowns)} unknowns), over FreeFEM's ARPACK`;
  const own = `${seconds.toFixed(2)} s with the count confirmed`;
  const [theirs, ...ends] = runFreeFem(SCRIPT, { mesh: await buildMesh(L_SHAPE.mesh) });
  if (!theirs) return [{ measure: title, value: `${own}; FreeFem++ gave no result` }];
  const ratio = seconds / theirs;
  const gap = Math.max(...[0, MODES - 1].map((k, end) => Math.abs(eigenvalues[k] / ends[end] - 1)));
  const value = `${ratio.toFixed(2)} (${own}, ${theirs.toFixed(2)} s with UMFPACK; eigenvalues ${gap.toExponential(0)} apart)`;
  return [{ measure: title, value, target: `≤ ${TARGET}`, met: ratio <= TARGET && gap < 1e-6 }];
}
