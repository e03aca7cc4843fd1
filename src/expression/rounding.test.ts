import { describe, expect, test } from "vitest";
import { solveProblem } from "../run/runner.ts";
import { compile } from "./compile.ts";
import { coordinateError } from "./coordinate-error.ts";
import { evaluate, evaluateConstant, pointFunction } from "./evaluate.ts";

const COUNT = 1000;

const circle = (radius, centre = 0) =>
  Float64Array.from({ length: 2 * COUNT }, (_, k) => centre + radius * (k % 2 ? Math.sin(k - 1) : Math.cos(k)));

function valuesOn(points, text, parameters = {}) {
  const program = compile(text, { dim: 2, parameters, definitions: { q: "((x-c)^2 + (y-c)^2)/R^2" } });
  return evaluate(program, { count: points.length / 2, dim: 2, points });
}

describe.each([
  [1, 0],
  [3e-9, 0],
  [7e8, 0],
  [0.3, 1000],
])("on a circle of radius %d about %d", (R, c) => {
  const points = circle(R, c);

  test.each([
    "sqrt(R^2 - (x-c)^2 - (y-c)^2)/R",
    "sqrt(q - 1)",
    "(1 - q)^0.75",
    "pow(1 - sqrt(q), 3/2)",
    "acos(q)",
    "asin(-q) + pi/2",
    "acosh(q)",
    "sqrt(sin(pi*q))",
    "sqrt(-log(q))",
    "besselj(2/3, 1 - q)",
    "sqrt(1 - q) > 1",
  ])("%s is 0", (text) => expect(Math.max(...valuesOn(points, text, { R, c }).map(Math.abs))).toBeLessThan(1e-5));

  test.each([
    "sqrt(1 - q - 1e-10)",
    "1e-30*(1 - q - 1e-10)^1.5",
    "acos(q + 1e-10)",
    "acosh(q - 1e-10)",
    "sqrt(-1e-40*q)",
  ])("%s has no value", (text) => expect(valuesOn(points, text, { R, c }).every(Number.isNaN)).toBe(true));
});

test("constants, single points and fields are forgiven too", () => {
  expect(evaluateConstant("sqrt(0.3 - 0.1 - 0.2)")).toBe(0);
  expect(() => evaluateConstant("sqrt(-1e-300)")).toThrow(/NaN/);
  const root = pointFunction(compile("sqrt(x)", { dim: 2 }));
  expect([root([-1e-16, 1]), root([-1e-16, 1e-9])]).toEqual([0, Number.NaN]);
  const samples = { count: 4, dim: 0, points: new Float64Array(), variable: () => [4, -1e-16, -1e-12, Number.NaN] };
  expect([...evaluate(compile("sqrt(u)", { variables: ["u"] }), samples)]).toEqual([2, 0, Number.NaN, Number.NaN]);
});

test.each([
  ["six digits", (x) => Number(x.toPrecision(6))],
  ["six decimals", (x) => Number(x.toFixed(6))],
  ["f32", Math.fround],
])("points stored with %s are forgiven as much, and no more", (_, store) => {
  const points = circle(1).map(store);
  expect(valuesOn(points, "sqrt(1 - x^2 - y^2)").some(Number.isNaN)).toBe(false);
  expect(valuesOn(points, "sqrt(1 - x^2 - y^2 - 1e-5)").every(Number.isNaN)).toBe(true);
});

test.each([
  ["an even grid", Array.from({ length: 10_001 }, (_, k) => k / 10_000)],
  ["repeated halves", [0, 1 / 4096, 1 / 64, 0.5, 1]],
  ["round numbers", [0, 0.01, 0.13, 0.7, 1]],
])("%s is exact, though it has few digits", (_, values) => {
  expect(coordinateError(Float64Array.from(values), 1).storage).toBe(0);
});

describe.each([{}, { data: "quadrature" }, { degree: 2 }, { degree: 2, data: "interpolated" }])("with %j", (choice) => {
  const onDisk = (f) => ({
    version: 1,
    mesh: { type: "shapes", size: 0.08, shapes: [{ shape: "disk", radius: 1 }] },
    steps: [
      {
        solve: ["u"],
        ...choice,
        equations: [{ operator: { A: 1 }, f }],
        boundary: [{ labels: [1], dirichlet: `(${f})^3` }],
      },
    ],
  });

  test("a hemisphere's height can load the unit disk", async () => {
    const { fields } = await solveProblem(onDisk("sqrt(1-x^2-y^2)"), { backend: "cpu" });
    // u(0) = ∫ (1 − (1 − r²)^(3/2)) / 3r dr
    expect(Math.max(...fields.u)).toBeCloseTo(4 / 9 - Math.LN2 / 3, 2);
  });

  test("that of a smaller hemisphere cannot", async () => {
    await expect(solveProblem(onDisk("sqrt(0.999999999-x^2-y^2)"))).rejects.toThrow(/is not finite/);
  });
});
