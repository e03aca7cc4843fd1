import { expect, test } from "vitest";
import { maxGap, onBox } from "../../../test/problems.ts";
import { boxMesh } from "../../mesh/box.ts";
import { settingOf } from "../../problem/equation-laws.ts";
import { solveProblem } from "../../run/runner.ts";
import { coefficientsOf, obstacleOf } from "./coefficients.ts";
import { conormalsOf } from "./conormal.ts";
import { readingsOf } from "./reading.ts";
import { typedLines } from "./typed-line.ts";
import { weakForm } from "./weak-form.ts";

const solved = { mesh: boxMesh({ cells: [1, 1] }), fields: {} };
const BOUNDARY = [
  { labels: [1], dirichlet: "y" },
  { labels: [2], robin: { a: 1, g: 0.5 } },
];
const NAMES = { parameters: { nu: 2 }, definitions: { k: "1 + x", q: "1 + dx(u)^2", g: "grad(u)" } };
const typed = (pde, step = {}) =>
  onBox([3, 3], { equations: [{ pde }], data: "quadrature", boundary: BOUNDARY, ...step }, NAMES);

function read(problem) {
  const [step] = problem.steps;
  const setting = settingOf(problem, step, 2);
  return [readingsOf(step.equations[0], setting, solved), setting];
}

const plain = (tex) =>
  tex
    .replace(/\\(left|right|,)|[{}]/g, "")
    .replace(/\s+/g, " ")
    .trim();

const STOKES = ["-div(nu*grad(u) - vector(p, 0)) = 1", "div(nu*grad(v) - vector(0, p)) = 0", "dx(u) + dy(v) = 0"];

test.each([
  ["lap(u) + 3 = 2*u", { operator: { A: 1, a0: 2 }, f: 3 }],
  ["-div(k*grad(u)) + y*dx(u) = exp(u)/9", { operator: { A: "k", c: ["y", 0] }, f: "exp(u)/9" }],
  [
    "-dxx(u) - 2*dyy(u) + div(vector(u^2/2, 0)) = 1",
    {
      operator: {
        A: [
          [1, 0],
          [0, 2],
        ],
        b: ["0.5*u", 0],
      },
      f: 1,
    },
  ],
  ["-div(q*g) = 1", { operator: { A: "q" }, f: 1 }],
  ["-k*lap(u) = 1", { operator: { A: "k", c: ["dx(k)", "dy(k)"] }, f: 1 }],
  ["-div(grad(u)/sqrt(1 + dot(g, g))) = 0.1", { f: 0.1 }],
])("%s gives the same solution by its coefficients, and typed again", async (pde, expected) => {
  const problem = typed(pde);
  const [readings, setting] = read(problem);
  expect(obstacleOf(readings, setting)).toBeUndefined();
  const stated = coefficientsOf(readings, setting);
  expect(stated).toMatchObject(expected);
  const forms = [{ pde }, stated, { pde: typedLines(stated, ["u"], 2) }].map((equation) =>
    solveProblem({ ...problem, steps: [{ ...problem.steps[0], equations: [equation] }] }, { backend: "cpu" }),
  );
  const [first, ...others] = await Promise.all(forms);
  for (const other of others) expect(maxGap(other.fields.u, first.fields.u)).toBeLessThan(1e-8);
});

test("derivatives in time go to dt and dtt, and come back", () => {
  const stated = coefficientsOf(...read(typed("dtt(u) + nu*dt(u) = lap(u)")));
  expect(stated).toMatchObject({ operator: { A: 1 }, dt: "nu", dtt: 1 });
  expect(typedLines(stated, ["u"], 2)).toEqual(["dtt(u) + nu*dt(u) - lap(u) = 0"]);
});

test.each(["-div(grad(u) - vector(x, 0)) = 0", "-lap(u) + dx(q) = 0"])("no coefficient can state %s", (pde) => {
  expect(obstacleOf(...read(typed(pde)))).toMatch(/cannot state this equation/);
});

test("the flux on a boundary is written out with the solver's sign, and a pressure has none", () => {
  const problem = typed(STOKES, { solve: ["u", "v", "p"] });
  expect(conormalsOf(problem, problem.steps[0], solved).map((tex) => tex && plain(tex))).toEqual([
    "\\nu\\partial u/\\partial n - pn_x",
    "\\nu\\partial v/\\partial n - pn_y",
    undefined,
  ]);
});

test("the weak form of a typed line has the signs that the solver assembles", () => {
  const problem = typed("div(k*grad(u)) + x = u^3 - 1");
  const [{ pieces }] = weakForm(problem, 0, problem.steps[0], solved.mesh);
  expect(plain(pieces.map(({ tex }) => tex).join(" "))).toBe(
    "\\int_\\Omega k\\nabla u\\cdot\\nabla v + \\int_\\Omega u^3v + \\int_\\Gamma_2 uv = \\int_\\Omega (x + 1)v + \\int_\\Gamma_2 0.5v",
  );
});
