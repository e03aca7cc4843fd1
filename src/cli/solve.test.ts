import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { caseError, casePath } from "../../test/cases.ts";
import { scratchFolder } from "../../test/external.ts";
import { onBox } from "../../test/problems.ts";

const scratch = scratchFolder();
const vfem = (args, env = process.env) =>
  spawnSync(process.execPath, ["bin/vfem.js", ...args], { encoding: "utf8", env });

function saved(problem) {
  writeFileSync(scratch("problem.json"), JSON.stringify(problem));
  return scratch("problem.json");
}

it.each(["cpu", "gpu"])("writes the result of every step on the %s", (backend) => {
  const name = "heat-flow-2d-split";
  expect(vfem(["solve", casePath(name), "--backend", backend, "--out", scratch("result.json")]).status).toBe(0);
  const { points, fields, steps } = JSON.parse(readFileSync(scratch("result.json"), "utf8"));
  expect(caseError(name, { mesh: { points: points.flat(), dim: 2 }, fields })).toBeLessThan(1e-9);
  expect(steps.map((step) => step.backend)).toEqual([backend, backend, backend]);
  expect(Object.keys(steps[0])).toEqual(
    expect.arrayContaining(["method", "preconditioner", "iterations", "residual", "seconds"]),
  );
});

it("prints the result, with null where no equation holds", () => {
  const mesh = { cells: [2], labels: [{ dimension: 1, label: 2, where: "x < 0.5" }] };
  const { stdout, stderr } = vfem([
    "solve",
    saved(onBox(mesh, { equations: [{ regions: [2], operator: { a0: 1 }, f: 4 }] })),
  ]);
  expect(JSON.parse(stdout).fields.u).toEqual([expect.closeTo(4, 10), expect.closeTo(4, 10), null]);
  expect(stderr).toMatch(/^u: 2 unknowns by /);
});

it("writes the system in Matrix Market format", () => {
  vfem(["solve", saved(onBox([1], { equations: [{ operator: { A: 1, a0: 6 }, f: 2 }] })), "--out", scratch("K.mtx")]);
  expect(readFileSync(scratch("K.mtx"), "utf8")).toMatch(/\n2 2 2\n1 1 3\n2 2 3\n$/);
  expect(readFileSync(scratch("K.rhs.mtx"), "utf8")).toMatch(/\n2 1\n1\n1\n$/);
});

it.each([
  ["a missing file", () => ["nowhere.json"], /no such file/],
  ["an unknown flag", () => [casePath("poisson-1d"), "--bakend", "cpu"], /--bakend.*--help/],
  ["an unknown backend", () => [casePath("poisson-1d"), "--backend", "gpux"], /Did you mean "gpu"/],
  ["a singular problem", () => [saved(onBox([4], { equations: [{ operator: { A: 1 }, f: 1 }] }))], /imbalance is 1 /],
  ["no convergence", () => [casePath("condenser"), "--method", "cg", "--max-iterations", "2"], /No convergence/],
])("fails on %s with its cause, no stack and no result", (_, args, cause) => {
  const { status, stderr } = vfem(["solve", ...args(), "--out", scratch("none.json")]);
  expect(status).toBe(1);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(existsSync(scratch("none.json"))).toBe(false);
});

it("does not write the result over the problem", () => {
  const problem = onBox([2], { equations: [{ operator: { a0: 1 }, f: 1 }] });
  const path = saved(problem);
  expect(vfem(["solve", path, "--out", path]).stderr).toMatch(/is an input of this command/);
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual(problem);
});

it("describes itself", () => {
  expect(vfem(["--help"]).stdout).toMatch(/solve +solve a problem file/);
  expect(vfem(["solve", "--help"]).stdout).toMatch(/--backend auto\|gpu\|cpu/);
  expect(vfem(["slove"]).stderr).toMatch(/Did you mean "solve"/);
});

const heated = onBox(
  [4],
  { degree: 2, equations: [{ operator: { A: 1 }, f: "q" }], boundary: [{ labels: [1, 2], dirichlet: 0 }] },
  {
    parameters: { q: { value: 8, min: 0, max: 10 }, where: 0.5 },
    definitions: { twice: "2*q" },
    outputs: {
      top: { value: "u", at: ["where"], reference: { value: "q/8", source: "Exact" } },
      lost: { flux: "u", labels: [1, 2] },
    },
  },
);

it("gives the outputs in the result and in the summary, with the edge nodes among the points", () => {
  const { stdout, stderr } = vfem(["solve", saved(heated)]);
  const { points, fields, outputs } = JSON.parse(stdout);
  expect([points.length, fields.u.length]).toEqual([9, 9]);
  expect(outputs).toEqual({ top: expect.closeTo(1, 12), lost: expect.closeTo(-8, 12) });
  expect(stderr).toMatch(/^top = 1 \(Exact: 1; the same\)\nlost = -8$/m);
});

it("sets parameters, in every command that reads a problem", () => {
  const set = ["--set", "q=2*q", "--set", "where = 1/4"];
  expect(JSON.parse(vfem(["solve", saved(heated), ...set]).stdout).outputs.top).toBeCloseTo(1.5, 12);
  expect(JSON.parse(vfem(["adapt", saved(heated), ...set]).stdout).parameters).toEqual({
    q: { value: 16, min: 0, max: 16 },
    where: 0.25,
  });
  for (const command of ["mesh", "check", "study", "manufacture", "solvers", "freefem"]) {
    const { status, stderr } = vfem([command, saved(heated), "--set", "wher=1"]);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/--set wher=1: There is no parameter "wher". Did you mean "where"/),
    ]);
  }
});

it.each([
  ["q", /Write a name, = and a value/],
  ["q=1,5", /Decimals take a point|","/],
  ["twice=3", /"twice" is a definition, not a parameter/],
  ["where=2", /outputs\.top\.at: The point \(2\) is outside the mesh/],
])("refuses --set %s", (setting, message) => {
  expect(vfem(["solve", saved(heated), "--set", setting])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
