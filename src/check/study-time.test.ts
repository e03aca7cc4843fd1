import { expect, test } from "vitest";
import { onBox } from "../../test/problems.ts";
import { solveProblem } from "../run/runner.ts";
import { errorNorms } from "./errors.ts";
import { convergenceStudy } from "./study.ts";

/** An insulated rod, whose mean no condition holds. */
const cooling = (cells, time, more = {}) =>
  onBox([cells], {
    equations: [{ dt: 1, operator: { A: 1 } }],
    initial: "1 + cos(pi*x)",
    exact: "1 + exp(-pi^2*t)*cos(pi*x)",
    time: { to: 0.1, ...time },
    ...more,
  });

test("the error is that at the last instant", async () => {
  // Backward Euler multiplies the cosine by 1 / (1 + π² Δt) in each step.
  const problem = cooling(40, { steps: 5, scheme: "backward-euler" }, { degree: 2 });
  const { L2, notes } = await errorNorms(problem, await solveProblem(problem));
  expect(L2).toBeCloseTo(((1 + 0.02 * Math.PI ** 2) ** -5 - Math.exp(-0.1 * Math.PI ** 2)) / Math.SQRT2, 6);
  expect(notes).toEqual([]);
});

test.each([
  [{ scheme: "backward-euler", steps: 20 }, 1],
  [{ scheme: "forward-euler", steps: 20 }, 1],
  [{ scheme: "crank-nicolson", steps: 20 }, 2],
  [{ scheme: "bdf2", steps: 20 }, 2],
  [{ frames: 10 }, 2],
])("a study in time of %j fits order %i, however coarse the mesh", async (time, order) => {
  const { orders, theory, levels, notes } = await convergenceStudy(cooling(5, time), { refine: "time", levels: 3 });
  expect(theory.L2).toBe(order);
  expect(Math.abs(orders.L2 - order)).toBeLessThan(0.15);
  expect(levels.map(({ h, steps }) => h * steps)).toEqual(levels.map(() => expect.closeTo(0.1, 12)));
  expect(notes[0]).toMatch(/as high as theory/);
});

test.each([
  [{ scheme: "backward-euler", steps: 4 }, 1],
  [{ steps: 4 }, 2],
  [{ frames: 1 }, 2],
])("a study in space of %j keeps the steps from hiding the order of degree %i", async (time, degree) => {
  const { orders } = await convergenceStudy(cooling(4, time, { degree }), { levels: 3 });
  expect(Math.abs(orders.L2 - degree - 1)).toBeLessThan(0.25);
});

test("a rod that is warmed smoothly from rest has order 2 from its first level", async () => {
  const boundary = [{ labels: [2], dirichlet: "sin(20*t)" }];
  const problem = cooling(40, { steps: 16 }, { degree: 2, initial: 0, exact: undefined, boundary });
  const { levels } = await convergenceStudy(problem, { refine: "time", levels: 4 });
  expect([0, 1].map((k) => levels[k].L2 / levels[k + 1].L2)).toEqual([expect.closeTo(4, 0.5), expect.closeTo(4, 0.5)]);
});

test("a study in time needs a step in time", async () => {
  await expect(convergenceStudy(cooling(4, {}, { time: undefined }), { refine: "time" })).rejects.toThrow(
    /needs a step with "time"/,
  );
});
