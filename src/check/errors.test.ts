import { expect, test } from "vitest";
import { example } from "../../test/examples.ts";
import { onBox, sides } from "../../test/problems.ts";
import { factorial } from "../mesh/simplex.ts";
import { simplexRule } from "../output/adaptive/rule.ts";
import { solveProblem } from "../run/runner.ts";
import { compositions } from "../support/numbers.ts";
import { errorNorms } from "./errors.ts";

const errorsOf = async (problem) => errorNorms(problem, await solveProblem(problem));

/** A problem whose solution is 0, so that its errors are the norms of `exact`. */
const against = (mesh, exact) => onBox(mesh, { equations: [{ operator: { a0: 1 } }], exact });

const closeTo = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

test.each([0, 1, 2, 3, 4])("the rules on a %i-simplex integrate every monomial of their degree", (k) => {
  const { points, weights, lower } = simplexRule(k);
  for (const [rule, degree] of [
    [weights, 7],
    [lower, 5],
  ]) {
    for (const powers of compositions(degree, k + 1)) {
      const at = (q) => powers.reduce((value, power, i) => value * points[q * (k + 1) + i] ** power, 1);
      const exact = powers.reduce((value, power) => value * factorial(power), factorial(k) / factorial(k + degree));
      closeTo(
        rule.reduce((sum, weight, q) => sum + weight * at(q), 0),
        exact,
        1e-12,
      );
    }
  }
});

test("a parabola that is exact at the nodes has the errors h²/√30, h/√3 and h²/4 between them", async () => {
  const step = { equations: [{ operator: { A: 1 }, f: 2 }], boundary: [{ labels: [1, 2], dirichlet: 0 }] };
  const { L2, H1, max } = await errorsOf(onBox([10], { ...step, exact: "x*(1-x)" }));
  closeTo(L2, 0.01 / Math.sqrt(30), 1e-9);
  closeTo(H1, Math.hypot(0.01 / Math.sqrt(30), 0.1 / Math.sqrt(3)), 1e-9);
  closeTo(max, 0.01 / 4, 1e-9);
});

test.each([1, 2, 3])("a wave whose interpolant is zero has its true norms in %iD", async (d) => {
  const exact = ["x", "y", "z"]
    .slice(0, d)
    .map((x) => `sin(2*pi*${x})`)
    .join("*");
  const { L2, H1, max } = await errorsOf(against(Array(d).fill(2), exact));
  closeTo(L2, 2 ** (-d / 2), 1e-4);
  closeTo(H1, Math.sqrt((1 + 4 * d * Math.PI ** 2) / 2 ** d), 1e-4);
  closeTo(max, 1, 1e-6);
});

test.each([
  [[8], 1e-7],
  [[8, 8], 1e-3],
])("a layer far thinner than a cell is found on %j cells", async (cells, eps) => {
  const { L2, H1, notes } = await errorsOf(against(cells, `exp((x-1)/${eps})`));
  closeTo(L2, Math.sqrt(eps / 2), 1e-3);
  closeTo(H1, Math.sqrt(eps / 2 + 1 / (2 * eps)), 1e-3);
  expect(notes).toEqual([]);
});

test("an infinite gradient at a corner is integrated", async () => {
  // ∫ |∇√r|² = ∫ 1/4r = asinh(1)/2 and ∫ r = (√2 + asinh 1)/3 over the unit square.
  const { L2, H1 } = await errorsOf(against([2, 2], "sqrt(hypot(x, y))"));
  closeTo(L2 ** 2, (Math.SQRT2 + Math.asinh(1)) / 3, 1e-5);
  closeTo(H1 ** 2 - L2 ** 2, Math.asinh(1) / 2, 2e-4);
});

test("a kink along the edges of the mesh is no error, and raises no doubt", async () => {
  const exact = "x < 0.5 ? 4*x : 1.5 + x";
  const { H1, notes } = await errorsOf(onBox([4, 4], { equations: [{ operator: { a0: 1 }, f: exact }], exact }));
  expect(H1).toBeLessThan(1e-9);
  expect(notes).toEqual([]);
});

test("an H1 norm that does not exist is not passed off as a figure", async () => {
  const { notes } = await errorsOf(against([2, 2], "log(hypot(x, y))"));
  expect(notes).toEqual([expect.stringMatching(/The H1 error of u is only a rough figure/)]);
});

test("on a surface only the gradient along it counts", async () => {
  const tilted = { cells: [3, 3], map: ["0.6*x", "y", "0.8*x"] };
  const { L2, H1 } = await errorsOf(against(tilted, "z"));
  closeTo(H1 ** 2 - L2 ** 2, 0.64, 1e-10);
});

test("the fields of a system add in squares, and an exact solution may use an earlier field", async () => {
  const first = { solve: ["w"], equations: [{ operator: { a0: 1 }, f: "2*x" }] };
  const operator = [
    [{ a0: 1 }, null],
    [null, { a0: 1 }],
  ];
  const second = { solve: ["u", "v"], equations: [{ operator }], exact: [3, "w^2"] };
  const { L2, H1, fields } = await errorsOf({ ...onBox([4, 4], {}), steps: [first, second] });
  closeTo(fields.v.H1 ** 2, 16 / 5 + 64 / 3, 1e-8);
  closeTo(L2 ** 2, 9 + 16 / 5, 1e-8);
  closeTo(H1 ** 2, 9 + 16 / 5 + 64 / 3, 1e-8);
});

test("the constant that a pure Neumann problem leaves open is no error", async () => {
  const boundary = [{ labels: sides(2), robin: { g: "2*nx" } }];
  const { H1, notes } = await errorsOf(
    onBox([4, 4], { equations: [{ operator: { A: 1 } }], boundary, exact: "2*x+5" }),
  );
  expect(H1).toBeLessThan(1e-9);
  expect(notes[0]).toMatch(/mean, 6, was taken off/);
});

test("a region with no equation is left out", async () => {
  const mesh = { cells: [4, 4], labels: [{ label: 2, dimension: 2, where: "x > 0.5" }] };
  const problem = onBox(mesh, { equations: [{ regions: [2], operator: { a0: 1 } }], exact: "sqrt(x-0.25)" });
  closeTo((await errorsOf(problem)).L2 ** 2, 0.25, 1e-7);
});

test("an exact solution that is missing or undefined is refused with its place", async () => {
  await expect(errorsOf(against([4], undefined))).rejects.toThrow(/steps\[0\].exact: This step has no exact solution/);
  await expect(errorsOf(against([4], "sqrt(x-0.5)"))).rejects.toThrow(
    /steps\[0\].exact: .* is not finite at \(0\.\d+\)/,
  );
});

test("an abort stops it", async () => {
  const problem = example("l-shape");
  const result = await solveProblem(problem);
  await expect(errorNorms(problem, result, { signal: AbortSignal.abort("stop") })).rejects.toBe("stop");
});
