import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { hasPython, PYTHON } from "../../../test/external.ts";
import { onBox } from "../../../test/problems.ts";
import { ProblemRunner } from "../../run/runner.ts";
import { dolfinxFiles } from "./export.ts";

const filesOf = async (problem, name = "case") =>
  dolfinxFiles(problem, await new ProblemRunner().meshOf(problem, {}), name);
const scriptOf = async (problem) => (await filesOf(problem))["case.py"];

const held = [{ labels: [1], dirichlet: 0 }];
const poisson = (step = {}, more = {}, mesh = [2, 2]) =>
  onBox(mesh, { equations: [{ operator: { A: 1 }, f: 1 }], boundary: held, ...step }, more);
const withSource = (f) => poisson({ equations: [{ operator: { A: 1 }, f }] });

test("the script has the problem's own names, in the order of a tutorial", async () => {
  const script = await scriptOf(
    poisson({ equations: [{ pde: "div(k*grad(u)) + σ = 0" }] }, { parameters: { k: 2, σ: { value: 3e8 } } }),
  );
  const titles = [...script.matchAll(/# ---- The (.*) ----/g)].map(([, title]) => title);
  expect(titles).toEqual(["parameters", "mesh", "space", "weak form", "conditions", "solver", "outputs"]);
  expect(script).toContain("k = 2.0\nσ = 3e8\n");
  expect(script).toContain("residual = (k*dot(grad(u), grad(test_u)) - σ*test_u)*dx");
});

test("a sign that depends on an earlier field is left to the script", async () => {
  const problem = poisson();
  problem.steps.push({ solve: ["w"], equations: [{ pde: "div((u - 2)*grad(w)) = 1" }], boundary: held });
  expect(await scriptOf(problem)).toMatch(/orientation = sign\(tools.integral\(.*\n(#.*\n)*residual_2 = orientation\*/);
});

test("a file's name cannot lead out of the folder, or hide the tools", async () => {
  expect(Object.keys(await filesOf(poisson(), '../a "b"\n'))).toEqual(["a-b-.py", "a-b--mesh.npz", "vfem_tools.py"]);
  expect(Object.keys(await filesOf(poisson(), "vfem_tools"))).toHaveLength(3);
});

test.skipIf(!hasPython())("no title, description or label changes what Python reads", async () => {
  const worded = (text) =>
    poisson(
      { boundary: [{ labels: [5], dirichlet: "a" }] },
      { title: text, description: text, parameters: { a: { value: 1, description: text } } },
      { cells: [2, 2], labels: [{ label: 5, name: text, where: "x == 0" }] },
    );
  const treeOf = async (text) => {
    const reader = "import ast, sys; print(ast.dump(ast.parse(sys.stdin.buffer.read())))";
    return spawnSync(PYTHON, ["-c", reader], { input: await scriptOf(worded(text)), encoding: "utf8" }).stdout;
  };
  const plain = await treeOf("Plain");
  expect(plain).toContain("Dirichlet");
  expect(await treeOf('coding: utf-7 +AAo-a = 2\na = 3\ra = 4\f\0"""\u2028 \\')).toBe(plain);
});

describe("it refuses by name", () => {
  const inTime = (time) => poisson({ time, equations: [{ dt: 1, operator: { A: 1 } }] });
  const point = { cells: [2, 2], labels: [{ label: 9, dimension: 0, where: "x == 1 && y == 1" }] };
  test.each([
    ["a mesh in 4 dimensions", poisson({}, {}, [1, 1, 1, 1])],
    ['"stabilization"', poisson({ stabilization: "supg" })],
    ["a run with no end", inTime({})],
    ['"forward-euler"', inTime({ to: 1, scheme: "forward-euler" })],
    ["an equation of dimension 0", poisson({ equations: [{ operator: { A: 1 } }, { dimension: 0, f: 1 }] }, {}, point)],
    ['"region"', poisson({}, { outputs: { q: { flux: "u", labels: [1], region: 1 } } })],
    ["random(…)", withSource("random()")],
    ["besselk(…)", withSource("besselk(0, 1 + x)")],
    ["mod(…) of something that varies", withSource("mod(x, 0.3)")],
  ])("%s", async (what, problem) => {
    await expect(filesOf(problem)).rejects.toThrow(`The DOLFINx script cannot state ${what}`);
  });

  test("what a solve would refuse", async () => {
    await expect(filesOf(withSource("1/x"))).rejects.toThrow("not finite");
    await expect(filesOf(withSource("q"))).rejects.toThrow('Unknown name "q"');
    const loose = { solve: ["u", "v"], equations: [{ operator: { elasticity: { E: 1, nu: 0.3 } } }], boundary: [] };
    await expect(filesOf(poisson(loose))).rejects.toMatchObject({ code: "singular" });
  });
});
