import { expect, it } from "vitest";
import { sameSweep, usualRange, valuesOf } from "./plan.ts";

const swept = (slider, changes) => valuesOf({ ...usualRange(slider), ...changes }, slider);

it("visits every position of a short slider, and keeps to the step of a long one", () => {
  expect(swept({ min: 2, max: 6, step: 1 })).toEqual([2, 3, 4, 5, 6]);
  expect(swept({ min: 0.1, max: 2.2, step: 0.01 }, { count: 5 })).toEqual([0.1, 0.63, 1.15, 1.68, 2.2]);
  expect(swept({ min: 1, max: 100, step: 1 }, { from: 5.5, to: 1.2 })).toEqual([5, 4, 3, 2]);
  expect(swept({ min: 0, max: 1, step: 0.3 })).toEqual([0, 0.3, 0.6, 0.9]);
});

it("spaces a logarithmic slider by ratios, with few digits", () => {
  expect(swept({ min: 0.01, max: 1, scale: "log" }, { count: 5 })).toEqual([0.01, 0.032, 0.1, 0.32, 1]);
  expect(swept({ min: 1, max: 8, step: 1, scale: "log" })).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

it("goes out of date with all that decides its numbers, and nothing else", () => {
  const problem = { parameters: { k: 1, a: 2 }, mesh: { cells: [4] }, steps: [], outputs: { o: "a" } };
  const holds = (change) => sameSweep(problem, { ...structuredClone(problem), ...change }, "k");
  expect([{ parameters: { k: 5, a: { value: 2, max: 9 } } }, { title: "A" }, { view: {} }].map(holds)).not.toContain(
    false,
  );
  const changes = [
    { parameters: { k: 1, a: 3 } },
    { mesh: { cells: [5] } },
    { outputs: { o: "k" } },
    { axisymmetric: true },
  ];
  expect(changes.map(holds)).not.toContain(true);
});
