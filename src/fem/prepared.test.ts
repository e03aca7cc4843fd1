import { expect, it } from "vitest";
import { BACKENDS, maxGap } from "../../test/problems.ts";
import { BVP, boxMesh, interpolate, PDE, quadraticMesh, scalarOperator } from "../index.ts";
import { PreparedSolver } from "./prepared.ts";

const mesh = quadraticMesh(boxMesh({ cells: [12, 12] }));
const form = (A, f) =>
  new BVP(mesh, new PDE(scalarOperator({ A }), f), { degree: 2 }).setDirichlet([1, 2], 0).discretize();

it.each(BACKENDS)("prepares once on the %s for as long as the matrix stays the same", async (backend) => {
  const solver = new PreparedSolver();
  let preparations = 0;
  const onProgress = ({ phase }) => (preparations += Number(phase === "precondition"));
  await solver.begin({ backend, method: "cg", preconditioner: "multigrid", onProgress });
  for (const [A, f, expected] of [
    [1, 2, 1],
    [1, -6, 1],
    [4, 8, 2],
  ]) {
    const { system } = await solver.update(form(A, f));
    const { x } = await solver.solve(system);
    expect(maxGap(x, interpolate(mesh, `${f / A}*x*(1 - x)/2`))).toBeLessThan(1e-9);
    expect(preparations).toBe(expected);
  }
  expect(solver.report()).toMatchObject({ backend, notes: [] });
  solver.dispose();
});

it("lets two solves of one problem overlap", async () => {
  const bvp = new BVP(mesh, new PDE(scalarOperator({ A: 1 }), 2), { degree: 2 }).setDirichlet([1, 2], 0);
  const both = await Promise.all(BACKENDS.map((backend) => bvp.solve({ backend })));
  expect(both.map(({ report }) => report.backend)).toEqual(BACKENDS);
  for (const { fields } of both) expect(maxGap(fields[0], interpolate(mesh, "x*(1 - x)"))).toBeLessThan(1e-9);
});
