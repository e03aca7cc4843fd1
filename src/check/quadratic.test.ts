import { describe, expect, it } from "vitest";
import { example } from "../../test/examples.ts";
import { onBox, sides } from "../../test/problems.ts";
import {
  adapt,
  balance,
  buildMesh,
  convergenceStudy,
  errorIndicator,
  errorNorms,
  findWarnings,
  manufacture,
  solveProblem,
} from "../index.ts";
import { extrapolate } from "./extrapolate.ts";
import { adaptRate, limitText } from "./tables.ts";

const quadratic = (problem) => ({ ...problem, steps: problem.steps.map((step) => ({ ...step, degree: 2 })) });
const reacting = { solve: ["u"], degree: 2, equations: [{ operator: { A: 1, a0: 1 } }] };

it.each([
  ["on a line", { type: "box", cells: [16] }, "sin(5*x)"],
  ["in a square", { type: "box", cells: [12, 12] }, "sin(3*x)*exp(y)"],
  ["in a disk", { type: "shapes", size: 0.15, shapes: [{ shape: "disk", radius: 1 }] }, "sin(3*x)*exp(y)"],
  ["in a cube", { type: "box", cells: [5, 5, 5] }, "sin(2*x + z)*exp(y)"],
  ["on a sphere", { type: "sphere", size: 0.25 }, "sin(3*x)*z"],
])("the indicator is within a quarter of the true error of quadratic elements %s", async (_, mesh, exact) => {
  const problem = manufacture({ version: 1, mesh, steps: [reacting] }, await buildMesh(mesh), exact);
  const result = await solveProblem(problem);
  const ratio = errorIndicator(problem, result).estimate / (await errorNorms(problem, result)).H1;
  expect(Math.abs(ratio - 1)).toBeLessThan(0.25);
});

it("adapts quadratic elements to a corner at their best rate, and replays the mesh", async () => {
  const { levels, problem, result } = await adapt(quadratic(example("l-shape", { resolution: 4 })), { nodes: 6000 });
  expect(adaptRate(levels)).toBeLessThan(-0.9);
  expect(levels.at(-1).nodes).toBeLessThanOrEqual(6000);
  expect((await solveProblem(problem)).mesh.points).toEqual(result.mesh.points);
});

it("balances one curved region of a quadratic solution", async () => {
  const shapes = [
    { shape: "disk", radius: 2, label: 1 },
    { shape: "disk", role: "inclusion", radius: 1, label: 2, region: 2 },
  ];
  const step = {
    ...reacting,
    equations: [{ operator: { A: 1, c: [1, 0], a0: "1 + x^2" }, f: 1 }],
    boundary: [{ labels: [1], dirichlet: 0 }],
  };
  const problem = { version: 1, mesh: { type: "shapes", size: 0.3, shapes }, steps: [step] };
  const { sources, total, turnover } = balance(problem, await solveProblem(problem), { region: 2 }).u;
  expect(sources).toBeCloseTo(Math.PI, 3);
  expect(Math.abs(total)).toBeLessThan(1e-10 * turnover);
});

it("judges waves and locking by the degree of the elements", async () => {
  const kinds = async (problem) => findWarnings(problem, await solveProblem(problem)).map(({ kind }) => kind);
  const waves = onBox([12], {
    equations: [{ operator: { A: 1, a0: -150 }, f: 1 }],
    boundary: [{ labels: sides(1), dirichlet: 0 }],
  });
  const rubber = (nu) =>
    onBox([4, 4], {
      solve: ["u", "v"],
      equations: [{ operator: { elasticity: { E: 1, nu } } }],
      boundary: [{ labels: [1], dirichlet: 0 }],
    });
  expect([await kinds(waves), await kinds(quadratic(waves))]).toEqual([["wavelength"], []]);
  expect([await kinds(rubber(0.49)), await kinds(quadratic(rubber(0.49)))]).toEqual([["locking"], []]);
  expect(await kinds(quadratic(rubber(0.49999)))).toEqual(["locking"]);
});

describe("an output's limit", () => {
  const series = (formula, count = 4) => Array.from({ length: count }, (_, level) => formula(2 ** -level));

  it("is exact for a pure power of h, whose order it finds", () => {
    const { limit, order, error } = extrapolate(
      series((h) => 5 - 0.3 * h ** 1.5),
      1,
    );
    expect([limit, order]).toEqual([expect.closeTo(5, 12), expect.closeTo(1.5, 10)]);
    expect(error).toBeCloseTo(0.3 * 8 ** -1.5, 12);
  });

  it.each([
    ["two powers", (h) => 5 + h ** 2 - 0.6 * h ** 3],
    ["values that swing", (h) => 5 + h ** 2 * Math.cos(Math.PI * Math.log2(h))],
    ["a chance near-agreement", (h) => 5 + h ** 2 * (h === 1 / 8 ? 3.9 : 1)],
  ])("holds the truth within its error for %s", (_, formula) => {
    for (const count of [3, 4, 5]) {
      const { limit, error } = extrapolate(series(formula, count), 1);
      if (limit !== null || count < 5) expect(Math.abs(limit - 5)).toBeLessThanOrEqual(error);
    }
  });

  it.each([(h) => h ** -0.3, (h) => Math.log(h)])("is not given for values that grow without bound", (formula) => {
    expect(extrapolate(series(formula), 2)).toEqual({ limit: null, error: null, order: null });
  });

  it.each([
    [23.9672, 0.0093, "23.97 ± 0.01"],
    [-1.00004, 0.00021, "-1.0000 ± 0.0003"],
    [92657712, 31000, "9.266e+7 ± 4e+4"],
    [1234.5, 70, "1230 ± 70"],
  ])("is written to the digit of its error", (limit, error, text) => {
    expect(limitText({ limit, error, order: null })).toBe(text);
  });

  it("holds Cook's published deflection, and shows that the stress in the corner has none", async () => {
    const cook = example("cook-membrane", { resolution: 6 });
    const outputs = { ...cook.outputs, corner: { value: "vonMises", at: [0, 44] } };
    const study = await convergenceStudy({ ...cook, outputs });
    const { limit, error } = study.outputs.deflection;
    // The published value is rounded to 0.005.
    expect(Math.abs(limit - 23.97)).toBeLessThan(error + 0.005);
    expect(error).toBeLessThan(0.02);
    expect(study.outputs.corner.limit).toBeNull();
    expect(study.notes.join()).toMatch(/The output corner does not settle/);
  });
});
