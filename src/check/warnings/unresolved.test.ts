import { expect, test } from "vitest";
import { EXAMPLES, example } from "../../../test/examples.ts";
import { onBox } from "../../../test/problems.ts";
import { buildMesh } from "../../problem/build-mesh.ts";
import { solveProblem } from "../../run/runner.ts";
import { resolveData } from "../data/resolve.ts";
import { convergenceStudy } from "../study.ts";
import { findWarnings } from "./warnings.ts";

const QUADRATURE = { data: "quadrature" };
const P2 = { degree: 2 };
const ends = [
  { labels: [1], dirichlet: 1 },
  { labels: [2], dirichlet: 0 },
];

/** A unit drop along x, and the flux that it drives. */
const wall = (mesh, A, more = {}) =>
  onBox(
    mesh,
    { equations: [{ operator: { A } }], boundary: ends, ...more },
    { outputs: { flux: { flux: "u", labels: [1] } } },
  );

/** Held at one end alone, so that all the sources leave there. */
const heated = (mesh, f, more = {}, conditions = []) =>
  onBox(
    mesh,
    { equations: [{ operator: { A: 1 }, f }], boundary: [{ labels: [1], dirichlet: 0 }, ...conditions], ...more },
    { outputs: { flux: { flux: "u", labels: [1] } } },
  );

/** A Gaussian whose integral is 1. */
function peak(width, dim) {
  const squares = ["(x-0.52)^2", "(y-0.47)^2", "(z-0.41)^2"].slice(0, dim).join("+");
  return `exp(-(${squares})/(2*${width}^2))/(2*pi*${width}^2)^(${dim}/2)`;
}

const unresolvedIn = (problem, solved) => findWarnings(problem, solved).find(({ kind }) => kind === "unresolved");

const warningOf = async (problem) => unresolvedIn(problem, { mesh: await buildMesh(problem.mesh), fields: {} });

async function run(problem) {
  const result = await solveProblem(problem, { backend: "cpu" });
  return { flux: result.outputs.flux, warning: unresolvedIn(problem, result) };
}

/** The integral, and what the mesh counts. */
const figuresOf = ({ text }) =>
  /is about (\S+), but the mesh counts (\S+?)[:,.]( |$)/.exec(text).slice(1, 3).map(Number);

test("a narrow source is reported with its integral, and with what the solve counted", async () => {
  const { flux, warning } = await run(heated([20, 20], peak(0.01, 2)));
  expect(-flux).toBeCloseTo(0.0853, 4);
  expect(warning.title).toBe("The mesh does not resolve f");
  expect(warning.text).toMatch(
    /near \(0\.5\d*, 0\.4\d*\)\. Its integral is about 1, but the mesh counts 0\.0853: 12 times too small/,
  );
});

test.each([
  ["in 1D", heated([10], peak(0.002, 1))],
  ["in 2D", heated([20, 20], peak(0.01, 2))],
  ["in 3D", heated([4, 4, 4], peak(0.02, 3), QUADRATURE)],
  ["that no sample comes near", heated([10, 10], peak(1e-6, 2), P2)],
  ["on a node", heated([25], peak(0.001, 1))],
  ["with a sharp rim", heated([10, 10], "(hypot(x-0.52, y-0.47) < 0.01)/(pi*0.01^2)", QUADRATURE)],
  [
    "on a boundary",
    heated([10, 10], 0, {}, [{ labels: [2], robin: { g: "nx*exp(-((y-0.43)/0.004)^2)/(0.004*sqrt(pi))" } }]),
  ],
  [
    "on a face",
    heated([3, 3, 3], 0, P2, [{ labels: [2], robin: { g: "exp(-((y-0.4)^2+(z-0.6)^2)/1e-4)/(1e-4*pi)" } }]),
  ],
])("a unit source %s is measured, and refinement brings it back", async (_, problem) => {
  const { flux, warning } = await run(problem);
  const [actual, counted] = figuresOf(warning);
  expect(Math.abs(actual - 1)).toBeLessThan(0.015);
  expect(Math.abs(counted + flux)).toBeLessThan(0.005 * Math.max(1, counted));
  expect(warning.remedy).toEqual({ kind: "refine" });
  const mended = await run(await resolveData(problem));
  expect(Math.abs(mended.flux + 1)).toBeLessThan(0.02);
  expect(mended.warning).toBeUndefined();
});

test.each([[[4]], [[4, 3]], [[4, 2, 2]]])(
  "a jump on the nodes of %j cells is reported with its cost, and quadrature mends it",
  async (cells) => {
    const { flux, warning } = await run(wall(cells, "x < 0.5 ? 1 : 10"));
    const reported = Number(/(\d+)% too large/.exec(warning.text)[1]);
    expect(Math.abs(reported - 100 * (0.55 * flux - 1))).toBeLessThan(3);
    expect(warning).toMatchObject({
      remedy: { kind: "quadrature" },
      text: expect.stringMatching(/is about 0\.55,/),
    });
    expect(await run(wall(cells, "x < 0.5 ? 1 : 10", QUADRATURE))).toEqual({
      flux: expect.closeTo(1 / 0.55, 8),
      warning: undefined,
    });
  },
);

test.each([
  ["nodal data", {}],
  ["quadrature", QUADRATURE],
  ["P2", P2],
])("with %s, a jump between nodes is reported with the true error of the flux", async (_, more) => {
  const { flux, warning } = await run(wall([5], "x < 0.47 ? 1 : 10", more));
  const [actual, counted] = figuresOf(warning);
  expect(actual).toBeCloseTo(0.523, 2);
  expect(counted).toBeCloseTo(1 / flux, 2);
});

test.each([
  ["a jump in 1D", wall([5], "x < 0.47 ? 1 : 10", P2), 0.523],
  ["a thin wall in 2D", wall([10, 4], "abs(x-0.53) < 0.0005 ? 0.001 : 1"), 1.999],
  ["a film in 3D", wall([4, 2, 2], "x > 0.6 && x < 0.60001 ? 1e-5 : 1", QUADRATURE), 1.99999],
  ["a wall in a shifted box", wall({ cells: [6], min: [-3], max: [-1] }, "1 - 0.99*(abs(x+2.1) < 0.01)"), 3.98],
])("grid lines on %s give the exact flux, again after the cells change", async (_, problem, resistance) => {
  const { warning } = await run(problem);
  expect(Math.abs(figuresOf(warning)[0] / resistance - 1)).toBeLessThan(0.05);
  const mended = await resolveData(problem);
  expect(warning.remedy).toEqual({ kind: "align", map: mended.mesh.map });
  const exact = { flux: expect.closeTo(1 / resistance, 6), warning: undefined };
  expect(await run(mended)).toEqual(exact);
  const other = { ...mended, mesh: { ...mended.mesh, cells: mended.mesh.cells.map((count) => count + 3) } };
  expect(await run(await resolveData(other))).toEqual(exact);
});

test("a map of the user's own is never replaced", async () => {
  const problem = wall({ cells: [5], map: ["x^2"] }, "x < 0.47 ? 1 : 10", QUADRATURE);
  expect((await warningOf(problem)).remedy).toEqual({ kind: "refine" });
  const mended = await resolveData(problem);
  expect(mended.mesh.map).toEqual(["x^2"]);
  expect(Math.abs((await run(mended)).flux * 0.523 - 1)).toBeLessThan(0.005);
});

test("a slanted film, which refinement cannot reach, is to be a region", async () => {
  const warning = await warningOf(wall([10, 10], "abs(x+0.3*y-0.63) < 5e-6 ? 1e-5 : 1", QUADRATURE));
  expect(Math.abs(figuresOf(warning)[0] - 2)).toBeLessThan(0.15);
  expect(warning.remedy).toEqual({ kind: "region" });
});

const solid = (elasticity) =>
  onBox([8, 2], { solve: ["u", "v"], equations: [{ operator: { elasticity } }], boundary: ends });

test.each([
  ["A", wall([10, 10], "abs(y-0.53) < 0.001 ? 1000 : 1"), /counts 1: 3 times too small/],
  ["E", solid({ E: "x < 0.5 ? 1 : 10", nu: 0.3 }), /1\/E is about 0\.55,/],
  ["A", wall([8, 8], "x*(y < 0.5 ? 1 : 10)"), /jumps in the cells/],
  ["f", heated([10], `1/x + 10*${peak(0.001, 1)}`, QUADRATURE), /near \(0\.55\)/],
  [
    "a0",
    onBox([10], { equations: [{ operator: { A: 1, a0: peak(0.001, 1) } }], boundary: ends }),
    /integral is about 1,/,
  ],
  ["f", heated([20], "sin(20*pi*x)"), /misses 100% of it/],
  ["f", heated([10], `(x-0.52)*${peak(0.001, 1)}`), /misses 100% of it/],
  [
    "the boundary's a",
    heated([4, 4], 1, {}, [{ labels: [2], robin: { a: "y < 0.5 ? 8 : 0" } }]),
    /is about 4, but the mesh counts 3:/,
  ],
  [
    "the Dirichlet value",
    heated([10, 10], 0, P2, [{ labels: [2], dirichlet: "300 + (abs(y-0.52) < 0.01)" }]),
    /by 100%/,
  ],
])("%s is watched too (%#)", async (name, problem, text) => {
  expect(await warningOf(problem)).toMatchObject({
    title: `The mesh does not resolve ${name}`,
    text: expect.stringMatching(text),
  });
});

test("a mesh too large to look at every cell gives the same figures", async () => {
  const [actual, counted] = figuresOf(await warningOf(wall([100, 100], "abs(x-0.535) < 0.001 ? 0.002 : 1")));
  expect(Math.abs(actual - 1.998)).toBeLessThan(0.03);
  expect(counted).toBeCloseTo(1, 2);
});

test("a datum that switches with an earlier field is followed", async () => {
  const problem = wall([5], "w > 0.53 ? 1 : 10");
  problem.steps.unshift({ solve: ["w"], equations: [{ operator: { A: 1 } }], boundary: ends });
  expect(figuresOf((await run(problem)).warning)[0]).toBeCloseTo(0.523, 2);
  expect(Math.abs((await run(await resolveData(problem))).flux * 0.523 - 1)).toBeLessThan(0.005);
});

test.each([
  ["a smooth source on a coarse mesh", heated([4, 4], "sin(pi*x)*sin(pi*y)")],
  ["a peak as wide as a cell", heated([20, 20], peak(0.05, 2))],
  ["a ridge as wide as a cell, with too many rough cells to follow", heated([24, 24, 24], peak(1 / 24, 2))],
  ["a wave of three cells, read by quadrature", heated([60, 60], "sin(40*pi*x)*sin(40*pi*y)", QUADRATURE)],
  ["a wave of six cells", heated([30], "sin(10*pi*x)")],
  ["a kink", heated([10, 10], "abs(x-0.33) + max(0, y-0.5)")],
  ["a steep but smooth A", wall([10], "exp(8*x)")],
  ["an A that vanishes on the axis", wall([10, 4], "x")],
  ["a root", heated([10, 10], "sqrt(x*y)")],
  ["a singular source", heated([10, 10], "1/x", QUADRATURE)],
  ["a jump along the diagonals of the cells", wall([8, 8], "x < y ? 1 : 10", QUADRATURE)],
  ["a jump outside the domain", wall([4], "x < 2 ? 1 : 10")],
  ["a slight jump", wall([10], "x < 0.47 ? 1 : 1.05")],
  [
    "a Dirichlet value that is 0 but for rounding",
    heated([4, 4], 1, {}, [{ labels: [2], dirichlet: "sin(pi*x)*sin(pi*y)" }]),
  ],
])("nothing is said of %s", async (_, problem) => expect(await warningOf(problem)).toBeUndefined());

test.each(EXAMPLES.filter((name) => example(name).steps.length > 1))("every step of %s is resolved", async (name) => {
  const problem = example(name);
  const result = await solveProblem(problem, { backend: "cpu" });
  expect(unresolvedIn(problem, result)).toBeUndefined();
});

test("a study whose levels all miss a source says so", async () => {
  const { notes } = await convergenceStudy(heated([4], `1 + ${peak(1e-4, 1)}`), { levels: 3 });
  expect(notes.join("\n")).toMatch(/does not resolve f, even at the finest level.* is about 2, but the mesh counts 1:/);
});
