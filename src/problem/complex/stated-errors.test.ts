import { expect, it } from "vitest";
import { ProblemRunner, solveProblem } from "../../run/runner.ts";
import { formatPath } from "../../support/errors.ts";

const operator = { A: 1, a0: 1 };
const problemOf = (step, rest = {}) => ({
  version: 1,
  mesh: { type: "box", cells: [2, 2] },
  steps: [{ solve: ["u"], complex: true, equations: [{ operator }], ...step }],
  ...rest,
});
const solve = (problem) => solveProblem(problem, { backend: "cpu" });
const failure = (problem) => solve(problem).then(null, (error) => error);
const pair = [
  [operator, null],
  [null, operator],
];

it.each([
  ["equations[0].f", { equations: [{ operator, f: "1 + i*qq" }] }],
  ["equations[0].f[1]", { solve: ["u", "v"], equations: [{ operator: pair, f: [1, "1 + i*qq"] }] }],
  ["equations[0].operator.A", { equations: [{ operator: { A: "1 + i*qq" } }] }],
  ["equations[0].pde", { equations: [{ pde: "u = i*qq" }] }],
  ["equations[0].dt", { time: { to: 1 }, equations: [{ operator, dt: "1 + i*qq" }] }],
  [
    "equations[0].operator.elasticity.nu",
    { solve: ["u", "v"], equations: [{ operator: { elasticity: { E: 1, nu: "0 + i*qq" } } }] },
  ],
  ["boundary[0].dirichlet", { boundary: [{ labels: [1], dirichlet: "1 + i*qq" }] }],
  ["boundary[0].robin.a", { boundary: [{ labels: [1], robin: { a: "1 + i*qq", g: 1 } }] }],
  ["exact", { exact: "1 + i*qq" }],
])("shows an unknown name where it was written: %s", async (path, step) => {
  const { details, reason } = await failure(problemOf(step));
  expect([formatPath(details.path), details.position]).toEqual([`steps[0].${path}`, 6]);
  expect(reason).toMatch(/at character 7 of ". . i\*qq"\)$/);
});

it("names the stated definition, list and counts", async () => {
  const messageOf = async (...parts) => (await failure(problemOf(...parts))).message;
  expect(await messageOf({}, { definitions: { k: "i*qq" } })).toMatch(/^definitions\.k: .*character 3/);
  expect(await messageOf({ equations: [{ operator: { b: [1] } }] })).toMatch(/\.operator\.b: This list has 1 entry/);
  const elastic = { equations: [{ operator: { elasticity: { E: 1, nu: 0.3 } } }] };
  expect(await messageOf(elastic)).toMatch(/acts on 2 fields, but there is 1\./);
  expect(await messageOf({ solve: [..."abcdfghjk"] })).toMatch(/at most 8 fields, not 9/);
});

it("does so for a change in the middle of a run too", async () => {
  const heated = (f) => problemOf({ time: { to: 1, steps: 1 }, equations: [{ operator, dt: 1, f }] });
  const run = await new ProblemRunner().start(heated("i"), { backend: "cpu" });
  await expect(run.update(heated("i*qq"))).rejects.toThrow(/^steps\[0\]\.equations\[0\]\.f: /);
});

it("decides no condition early that only seems constant", async () => {
  const meanOf = async (f, definitions) => {
    const rest = { definitions, mesh: { type: "box", cells: [400] }, outputs: { mean: { mean: "real(u) + imag(u)" } } };
    return (await solve(problemOf({ equations: [{ operator, f }] }, rest))).outputs.mean;
  };
  // The mean of u is that of f.
  expect(await meanOf("real(k) == 0 ? i : 0", { k: "sqrt(-4)" })).toBeCloseTo(1, 6);
  expect(await meanOf("random() < 0.5 ? i : 0")).toBeCloseTo(0.5, 1);
  expect(await meanOf("random() < 0.5 ? 0 : i")).toBeCloseTo(0.5, 1);
});
