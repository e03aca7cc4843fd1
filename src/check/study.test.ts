import { expect, test } from "vitest";
import { example } from "../../test/examples.ts";
import { onBox, sides } from "../../test/problems.ts";
import { solveProblem } from "../run/runner.ts";
import { integrals } from "./integrals.ts";
import { convergenceStudy } from "./study.ts";

const poisson = (cells, f, more = {}) =>
  onBox(cells, {
    equations: [{ operator: { A: 1 }, f }],
    boundary: [{ labels: sides(cells.length), dirichlet: 0 }],
    ...more,
  });

function expectOrders({ orders }, L2, H1, within = 0.06) {
  expect(Math.abs(orders.L2 - L2)).toBeLessThan(2 * within);
  expect(Math.abs(orders.H1 - H1)).toBeLessThan(within);
}

test("the levels of a parabola have the errors of its interpolant", async () => {
  const { levels, notes } = await convergenceStudy(poisson([4], 2, { exact: "x*(1-x)" }), { levels: 3 });
  expect(levels.map(({ unknowns, h }) => [unknowns, h])).toEqual([
    [5, 0.25],
    [9, 0.125],
    [17, 0.0625],
  ]);
  for (const { h, L2 } of levels) expect(L2).toBeCloseTo(h ** 2 / Math.sqrt(30), 12);
  expect(notes[0]).toMatch(/as high as theory gives/);
});

test("with no exact solution, each level is compared with the next", async () => {
  const study = await convergenceStudy(poisson([4], 2), { levels: 4 });
  // The difference is a hat of height h²/4 on each coarse cell.
  for (const { h, L2 } of study.levels.slice(0, 3)) expect(L2).toBeCloseTo(h ** 2 / 4 / Math.sqrt(3), 12);
  expect(study.levels[3]).toMatchObject({ unknowns: 33, L2: null, H1: null });
  expectOrders(study, 2, 1, 0.01);
});

test.each([
  ["poisson-2d-mixed", 8],
  ["poisson-3d-mixed", 4],
  ["sphere-surface", 24],
  ["plate-with-hole", 8],
])("%s converges with the orders 2 and 1", async (name, resolution) => {
  expectOrders(await convergenceStudy(example(name, { resolution }), { levels: 3 }), 2, 1);
});

test("a curved boundary is followed, so the orders hold on a disk", async () => {
  const step = { solve: ["u"], equations: [{ operator: { A: 1 }, f: 4 }], boundary: [{ labels: [1], dirichlet: 0 }] };
  const mesh = { type: "shapes", size: 0.4, shapes: [{ shape: "disk", radius: 1, label: 1 }] };
  expectOrders(await convergenceStudy({ version: 1, mesh, steps: [{ ...step, exact: "1-x^2-y^2" }] }), 2, 1);
  expectOrders(await convergenceStudy({ version: 1, mesh, steps: [step] }), 2, 1);
});

test("the re-entrant corner has the orders 4/3 and 2/3, and is called singular", async () => {
  const study = await convergenceStudy(example("l-shape", { resolution: 4 }));
  expectOrders(study, 4 / 3, 2 / 3, 0.03);
  expect(study.notes[0]).toMatch(/singular/);
});

test("the stress concentration of the plate with a hole approaches 3", async () => {
  const gaps = [];
  for (const refine of [0, 1, 2]) {
    const plate = example("plate-with-hole", { resolution: 12 });
    // The one facet of the hole that touches its top.
    const top = { label: 9, dimension: 1, of: ["hole"], where: `x < 0.025/2^${refine}` };
    const problem = { ...plate, mesh: { ...plate.mesh, refine, labels: [top] } };
    const stress = "E/(1-nu^2)*(dx(u1) + nu*dy(u2))";
    const [{ mean }] = await integrals(problem, await solveProblem(problem), stress, { labels: [9], dimension: 1 });
    gaps.push(Math.abs(mean - 3));
  }
  expect(gaps[1]).toBeLessThan(gaps[0] / 1.8);
  expect(gaps[2]).toBeLessThan(Math.min(0.01, gaps[1] / 1.8));
});

test("an exact solution with the wrong sign is found out", async () => {
  const { notes } = await convergenceStudy(poisson([4], -2, { exact: "x*(1-x)" }));
  expect(notes[0]).toMatch(/does not solve this problem/);
});

test("rounding is given no order", async () => {
  const boundary = [{ labels: sides(2), dirichlet: "x+2*y" }];
  const { orders, notes } = await convergenceStudy(poisson([3, 3], 0, { boundary, exact: "x+2*y" }));
  expect(orders).toEqual({ L2: null, H1: null });
  expect(notes[0]).toMatch(/rounding/);
});

test("the last solve step is studied, though an apply step follows it", async () => {
  const problem = poisson([4], 2, { exact: "x*(1-x)" });
  problem.steps.push({ apply: ["slope"], operator: { c: [1] }, to: ["u"] });
  expectOrders(await convergenceStudy(problem), 2, 1, 0.01);
  await expect(convergenceStudy(problem, { step: 1 })).rejects.toThrow(/Step 2 is not a solve step/);
});

test.each([
  [1, /at least 2/],
  [2.5, /whole number/],
  [30, /30 levels are too many/],
])("%d levels are refused", async (levels, message) => {
  await expect(convergenceStudy(poisson([4, 4], 1), { levels })).rejects.toThrow(message);
});
