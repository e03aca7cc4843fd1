import { expect, test } from "vitest";
import { shifted } from "./arithmetic.ts";
import { handlesOf, moved } from "./shape-edits.ts";
import { gridStep } from "./snap.ts";

test("a drag keeps an expression and gathers its offsets into one", () => {
  expect(shifted(0.1, 0.2)).toBe(0.3);
  expect(shifted("-gap/2", 0.5)).toBe("-gap/2 + 0.5");
  expect(shifted("-gap/2 + 0.5", -0.75)).toBe("-gap/2 - 0.25");
  expect(shifted("-gap/2 + 0.5", -0.5)).toBe("-gap/2");
  expect(shifted("a > 0 ? 1 : b + 2", 1)).toBe("(a > 0 ? 1 : b + 2) + 1");
});

test("a path moves whole, the points of its arcs included", () => {
  const path = { shape: "path", start: [0, 0], segments: [{ to: [1, 0], through: [0.5, 1] }] };
  expect(moved(path, [1, 2])).toEqual({ shape: "path", start: [1, 2], segments: [{ to: [2, 2], through: [1.5, 3] }] });
});

test("the corner of a turned rectangle follows the pointer while the opposite one stays", () => {
  const before = handlesOf({ shape: "rectangle", min: [0, 0], max: ["w", 1], rotation: 30 }, { parameters: { w: 2 } });
  const after = handlesOf(before[2].drag([0.3, 0.4]), { parameters: { w: 2 } });
  for (const k of [0, 1]) {
    expect(after[0].at[k]).toBeCloseTo(before[0].at[k], 10);
    expect(after[2].at[k]).toBeCloseTo(before[2].at[k] + [0.3, 0.4][k], 10);
  }
});

test("a shape cannot be dragged inside out", () => {
  expect(handlesOf({ shape: "disk", radius: 1 }, {})[0].drag([-1, 0])).toBeUndefined();
  expect(handlesOf({ shape: "rectangle", min: [0, 0], max: [1, 1] }, {})[0].drag([0, 1.5])).toBeUndefined();
});

test("drags are rounded to a round length of a few pixels", () => {
  expect([64, 1000, 0.002].map((scale) => gridStep(scale))).toEqual([0.2, 0.01, 5000]);
});
