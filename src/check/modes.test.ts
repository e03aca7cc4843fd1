import { expect, test } from "vitest";
import { onBox, sides } from "../../test/problems.ts";
import { balance } from "../output/balance/balance.ts";
import { solveProblem } from "../run/runner.ts";
import { adapt } from "./adapt.ts";
import { errorNorms } from "./errors.ts";
import { convergenceStudy } from "./study.ts";
import { findWarnings } from "./warnings/warnings.ts";

const drum = (cells, count, more = {}) =>
  onBox(cells, {
    modes: { count },
    equations: [{ operator: { A: 1 } }],
    boundary: [{ labels: sides(2), dirichlet: 0 }],
    ...more,
  });

const L_SHAPE = {
  ...drum([1, 1], 3, { boundary: [{ labels: [1], dirichlet: 0 }], degree: 2 }),
  mesh: {
    type: "shapes",
    size: 0.5,
    shapes: [
      {
        shape: "polygon",
        points: [
          [-1, -1],
          [0, -1],
          [0, 0],
          [1, 0],
          [1, 1],
          [-1, 1],
        ],
      },
    ],
  },
};
/** Trefethen and Betcke (2006). */
const FIRST_OF_L = 9.6397238440219;

test.each([1, 2])(
  "eigenvalues of degree %i converge with twice that order, to limits within their error",
  async (degree) => {
    const { eigenvalues, notes } = await convergenceStudy(drum([6, 6], 3, { degree }), { levels: 3 });
    for (const [k, { order, limit, error }] of eigenvalues.entries()) {
      expect(Math.abs(order - 2 * degree)).toBeLessThan(0.15);
      expect(Math.abs(limit - [2, 5, 5][k] * Math.PI ** 2)).toBeLessThan(error);
    }
    expect(notes[0]).toMatch(/as fast as theory/);
  },
);

test("a re-entrant corner holds the first eigenvalue to order 4/3, and adapting does better", async () => {
  const { eigenvalues, levels, notes } = await convergenceStudy(L_SHAPE, { levels: 4 });
  expect(eigenvalues[0].order).toBeCloseTo(4 / 3, 1);
  expect(notes[0]).toMatch(/order of λ1 is below/);
  const { result } = await adapt(L_SHAPE, { nodes: levels[2].unknowns });
  expect(result.steps[0].eigenvalues[0] - FIRST_OF_L).toBeLessThan((levels[2].eigenvalues[0] - FIRST_OF_L) / 5);
});

test("modes that the mesh cannot show are warned of, and boundary values are not", async () => {
  const titles = async (problem) => findWarnings(problem, await solveProblem(problem)).map(({ title }) => title);
  const clashing = [
    { labels: [1], dirichlet: 0 },
    { labels: [3], dirichlet: 1 },
  ];
  expect(await titles(drum([16, 16], 30))).toEqual(["The modes are too short for the mesh"]);
  expect(await titles(drum([16, 16], 2, { boundary: clashing }))).toEqual([]);
  expect(await titles(drum([16, 16], 1, { boundary: [] }))).toEqual([]);
});

test("the error and the balance refuse modes by name", async () => {
  const problem = drum([4, 4], 1, { exact: "sin(pi*x)*sin(pi*y)" });
  const result = await solveProblem(problem);
  await expect(errorNorms(problem, result)).rejects.toThrow(/"modes"/);
  expect(() => balance(problem, result)).toThrow(/"modes"/);
});
