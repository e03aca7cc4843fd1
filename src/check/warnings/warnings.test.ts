import { expect, test } from "vitest";
import { onBox, sides } from "../../../test/problems.ts";
import { buildMesh } from "../../problem/build-mesh.ts";
import { scopeOf } from "../../problem/scope.ts";
import { solveProblem } from "../../run/runner.ts";
import { findWarnings } from "./warnings.ts";

const warningsOf = async (problem) =>
  findWarnings(problem, { mesh: await buildMesh(problem.mesh, { scope: scopeOf(problem) }), fields: {} });

const held = (mesh, operator, more = {}) =>
  onBox(mesh, { equations: [{ operator, f: 1 }], boundary: [{ labels: [1, 2], dirichlet: 0 }], ...more });
const solid = (elasticity) => held([4, 4], { elasticity }, { solve: ["u", "v"] });
const pair = (coupling) =>
  held(
    [4, 4],
    [
      [{ A: 1 }, { A: coupling }],
      [{ A: 1 }, { A: 2 }],
    ],
    { solve: ["u", "v"] },
  );
const corner = (left, bottom) =>
  held(
    [4, 4],
    { A: 1 },
    {
      boundary: [
        { labels: [1], dirichlet: left },
        { labels: [3], dirichlet: bottom },
      ],
    },
  );

test.each([
  ["peclet", 5, held([10], { A: 0.01, c: [1] })],
  [
    "peclet",
    2.5,
    held([10, 20], {
      A: [
        [1, 0],
        [0, 0.02],
      ],
      b: [0, 2],
    }),
  ],
  ["peclet", Infinity, held([10], { c: [1] })],
  ["peclet", 5, held([10], { A: "0.008 + 0.006*i", c: [1] }, { complex: true })],
  ["peclet", 5, held([10], { A: "-0.01*i", c: [1] }, { complex: true })],
  // The skin depth is √(2A/|a0|) = 0.01.
  ["reaction-layer", 0.1, held([10], { A: 1, a0: "-2e4*i" }, { complex: true })],
  ["reaction-layer", 0.1, held([10, 3], { A: 1e-4, a0: 1 })],
  ["wavelength", (2 * Math.PI) / 2, held([10], { A: 1, a0: -400 })],
  ["wavelength", (2 * Math.PI) / 0.5, held([1000], { A: 1, a0: -250_000 })],
  ["locking", 0.499, solid({ E: 1, nu: 0.499 })],
  ["locking", 0.495, solid({ lambda: 99, mu: 1 })],
  ["indefinite", 32, held([4, 4], { A: -1 })],
  [
    "indefinite",
    32,
    held([4, 4], {
      A: [
        [1, 3],
        [0, 1],
      ],
    }),
  ],
  ["indefinite", 8, held([4, 4], { A: "x-0.25" })],
  ["indefinite", 32, solid({ lambda: -1.5, mu: 1 })],
  ["indefinite", 32, pair(3)],
  ["clash", 2, corner(1, "3+x")],
])("%s is found with the figure %d (%#)", async (kind, value, problem) => {
  expect(await warningsOf(problem)).toMatchObject([{ kind, step: 0, value: expect.closeTo(value, 9) }]);
});

test.each([
  ["a Péclet number of 1", held([10], { A: 0.05, c: [1] })],
  ["a complex A whose real part is negative", held([10], { A: "-0.01 + i", c: [1] }, { complex: true })],
  ["a resolved skin", held([10], { A: 1, a0: "200*i" }, { complex: true })],
  ["a stabilised flow", held([10], { A: 0.01, c: [1] }, { stabilization: "supg" })],
  [
    "cells that are thin across the layer alone",
    held({ cells: [20, 2], map: ["(1-cos(pi*x))/2", "y"] }, { A: 1e-4, a0: 1 }),
  ],
  ["a strong reaction with no condition to make a layer", held([10], { A: 1e-4, a0: 1 }, { boundary: [] })],
  ["a resolved wave", held([100], { A: 1, a0: -400 })],
  ["incompressible plane stress", solid({ E: 1, nu: 0.5, plane: "stress" })],
  [
    "an A with a large skew part",
    held([4, 4], {
      A: [
        [1, 5],
        [-5, 1],
      ],
    }),
  ],
  ["an A that vanishes on the axis alone", held([4, 4], { A: "x" })],
  [
    "an A that is definite along a curve",
    held(
      { cells: [4], map: ["x", 0] },
      {
        A: [
          [1, 0],
          [0, 0],
        ],
      },
    ),
  ],
  ["a weak coupling", pair(1)],
  ["values that meet", corner("1+y", "cos(x)")],
  ["values that differ by rounding", corner("sin(pi*(1+y))*1", 0)],
  [
    "a condition that a later one replaces",
    held(
      [4, 4],
      { A: 1 },
      {
        boundary: [
          { labels: sides(2), dirichlet: 1 },
          { labels: sides(2), dirichlet: 2 },
        ],
      },
    ),
  ],
])("nothing is said of %s", async (_, problem) => expect(await warningsOf(problem)).toEqual([]));

test("a clash names the place, the labels and the values", async () => {
  const [{ text }] = await warningsOf(corner(1, 3));
  expect(text).toMatch(/^At \(0, 0\), u is to be 1 on label 1 and 3 on label 3\./);
});

test("a later step is examined with the fields of the earlier ones", async () => {
  const problem = held([10], { A: 0.01, c: ["w"] });
  problem.steps.unshift({ solve: ["w"], equations: [{ operator: { a0: 1 }, f: 2 }] });
  expect(findWarnings(problem, await solveProblem(problem))).toMatchObject([{ step: 1, value: expect.closeTo(10, 8) }]);
});
