import { expect, test } from "vitest";
import { boxMesh } from "../../mesh/box.ts";
import { strongForm } from "../equation/strong-form.ts";
import { weakForm } from "../equation/weak-form.ts";
import { setIn } from "../model/paths.ts";
import { withRegime } from "./change-regime.ts";
import { canSteer } from "./steering.ts";

const solved = { mesh: boxMesh({ cells: [2, 2], max: [2, 1] }), fields: {} };
const problemOf = (solve, ...equations) => ({
  version: 1,
  mesh: { type: "box", cells: [2, 2] },
  steps: [{ solve, equations }],
});
const as = (regime, problem) => withRegime(problem, 0, regime, {}, solved);
const tex = (lines) =>
  lines.map(({ pieces }) =>
    pieces
      .map((piece) => piece.tex)
      .join("")
      .replaceAll(/\s|\{\}|\\,/g, ""),
  );

test("in time, each field that diffuses gains its derivative, and a constraint does not", () => {
  const stokes = ["-lap(u) + dx(p) = 1", "lap(v) = dy(p)", "dx(u) + dy(v) = 0"];
  expect(as("time", problemOf(["u", "v", "p"], { pde: stokes })).steps[0].equations[0].pde).toEqual([
    "dt(u) - lap(u) + dx(p) = 1",
    "lap(v) = dy(p) + dt(v)",
    "dx(u) + dy(v) = 0",
  ]);
  const edge = { dimension: 1, operator: { a0: 1 } };
  const [step] = as("time", problemOf(["u"], { operator: { A: 0.01 } }, edge)).steps;
  expect(step.equations).toEqual([{ dt: 1, operator: { A: 0.01 } }, edge]);
  // A tenth of L²/A.
  expect(step.time).toEqual({ to: 40 });
});

test("a solid gains inertia, and runs for a few crossings of its waves", () => {
  const [step] = as("time", problemOf(["u", "v"], { operator: { elasticity: { lambda: 2e10, mu: 1e10 } } })).steps;
  expect(step.equations[0].dtt).toBe(1);
  // 4 L / √(λ + 2μ)
  expect(step.time).toEqual({ to: 4e-5 });
});

test("the typeset equation follows what is asked of it", () => {
  const wave = problemOf(["u"], { dt: 3, dtt: 2, operator: { A: 1 }, f: 5 });
  const first = (regime) => tex(strongForm(as(regime, wave), 0, solved.mesh))[0];
  expect(first("steady")).toBe(String.raw`-\Deltau=5`);
  expect(first("time")).toBe(String.raw`2\partial_{tt}u+3\partial_{t}u-\Deltau=5`);
  expect(first("modes")).toBe(String.raw`-\Deltau=\lambda2u`);
  for (const problem of [wave, problemOf(["u"], { pde: "2*dtt(u) + 3*dt(u) - lap(u) = 5" })]) {
    const modal = as("modes", problem);
    expect(tex(weakForm(modal, 0, modal.steps[0], solved.mesh))[0]).toBe(
      String.raw`\int_{\Omega}\nablau\cdot\nablav=\lambda\int_{\Omega}2uv`,
    );
  }
});

test("a running simulation follows a parameter, unless that moves its mesh, its clock or only its start", () => {
  const step = {
    solve: ["u"],
    initial: "a + k",
    time: { interval: "h" },
    equations: [{ dt: 1, operator: { A: "D" } }],
  };
  const parameters = { k: 1, a: 1, h: 1, n: 2 };
  const problem = {
    version: 1,
    parameters,
    definitions: { D: "2*k" },
    mesh: { type: "box", cells: ["n"] },
    steps: [step],
  };
  const follows = (name) => canSteer(problem, setIn(problem, ["parameters", name], 4));
  expect(Object.keys(parameters).filter(follows)).toEqual(["k"]);
  expect(canSteer(problem, setIn(problem, ["steps", 0, "equations", 0, "f"], 1))).toBe(false);
});
