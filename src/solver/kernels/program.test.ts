import { expect, it, vi } from "vitest";
import { Workspace } from "../direct/workspace.ts";

const box = (cells, solve, operator, f, solver, more = {}) => ({
  version: 1,
  mesh: { type: "box", cells },
  steps: [{ solve, equations: [{ operator, f }], boundary: [{ labels: [1], dirichlet: 0 }], ...more }],
  solver: { backend: "cpu", ...solver },
});

const STEEL = { elasticity: { E: 2e11, nu: 0.3 } };
const [MULTIGRID, DIRECT] = [{ preconditioner: "multigrid" }, { method: "direct" }];
const PROBLEMS = [
  box([21, 20], ["u"], { A: "1 + x" }, 1, MULTIGRID),
  box([21, 20], ["u"], { A: 1 }, 1, { preconditioner: "jacobi" }),
  box([21, 20], ["u"], { A: 0.01, c: [1, 0.5] }, 1, MULTIGRID),
  box([12, 12], ["u", "v"], STEEL, [0, -1], MULTIGRID, { degree: 2 }),
  box([7, 7, 7], ["u", "v", "w"], STEEL, [0, 0, -1], MULTIGRID),
  box([5, 5, 4], ["u", "v", "w"], STEEL, [0, 0, -1], DIRECT),
  box([21, 20], ["u"], { A: 0.01, c: [1, 0.5] }, 1, DIRECT),
];

async function solveAll() {
  vi.resetModules();
  const { solveProblem } = await import("../../run/runner.ts");
  const results = [];
  for (const problem of PROBLEMS) results.push(await solveProblem(problem));
  return results;
}

it("gives the same bits as JavaScript where WebAssembly is refused, and says so", async () => {
  const allowed = await solveAll();
  const compile = vi.spyOn(WebAssembly, "compile").mockRejectedValue(new WebAssembly.CompileError("Refused"));
  const refused = await solveAll().finally(() => compile.mockRestore());
  for (const [k, { fields, steps }] of refused.entries()) {
    expect(fields).toEqual(allowed[k].fields);
    expect(steps[0].notes).toEqual([expect.stringMatching(/plain JavaScript.*'wasm-unsafe-eval'/)]);
    expect(allowed[k].steps[0].notes).toEqual([]);
  }
});

it("enlarges a memory with its contents, and without detaching the old one", async () => {
  const workspace = await Workspace.create();
  workspace.reserve(10);
  const before = workspace.reals.fill(7, 0, 10);
  workspace.reserve(1e6);
  expect(workspace.reals.length).toBeGreaterThanOrEqual(1e6);
  expect([...workspace.reals.subarray(8, 12)]).toEqual([7, 7, 0, 0]);
  expect(before[9]).toBe(7);
});
