import { expect, it } from "vitest";
import { onBox } from "../../test/problems.ts";
import { solveProblem } from "../index.ts";
import { StoppingRule } from "./stopping.ts";

const size = (value) => ({ own: value, joint: value });

/** The verdicts on rounds that are each [residual, change, more]. */
function verdicts(...rounds) {
  const rule = new StoppingRule({ tolerance: 1e-10, attainable: 1e-8, maxIterations: 100 });
  return rounds.map(([residual, change, more]) =>
    rule.judge({
      residual,
      change: size(change),
      evident: size(0),
      floor: () => 0,
      reduction: 1e-4,
      iterations: 5,
      ...more,
    }),
  );
}
const kinds = (...rounds) => verdicts(...rounds).map(({ kind }) => kind);

it("never trusts the first round, however small its residual", () => {
  expect(kinds([1e-16, 1], [1e-16, 1e-15])).toEqual(["go on", "solved"]);
});

it("goes on while a small residual hides a large error", () => {
  expect(kinds([1e-12, 1], [1e-13, 1e-4], [1e-14, 1e-9])).toEqual(["go on", "go on", "solved"]);
  expect(kinds([1e-12, 1], [1e-13, 1e-12, { evident: size(1e-6) }])).toEqual(["go on", "go on"]);
});

it("does not believe a small correction from an inner solve that gained nothing", () => {
  expect(kinds([1e-12, 1], [1e-12, 1e-15, { reduction: 0.9 }])).toEqual(["go on", "go on"]);
});

it("accepts a residual at its rounding floor", () => {
  const floor = () => 1e-6;
  expect(kinds([1e-4, 1, { floor }], [5e-7, 1e-9, { floor }])).toEqual(["go on", "solved"]);
  expect(kinds([1e-4, 1], [5e-7, 1e-9])).toEqual(["go on", "go on"]);
});

it("accepts corrections that rounding keeps from shrinking, and gives their size, unless they are large", () => {
  const stuck = (change) =>
    verdicts([1e-12, 1], [1e-12, 1e-4], ...new Array(6).fill([1e-12, change, { evident: size(change) }]));
  expect(stuck(3e-9)).toContainEqual({ kind: "solved", noise: 3e-9 });
  expect(stuck(1e-5).at(-1)).toEqual({ kind: "failed", cause: "the corrections stopped shrinking" });
});

it("fails when the iterations are used up", () => {
  expect(verdicts([1e-3, 1, { iterations: 100 }])).toEqual([
    { kind: "failed", cause: "it used up its 100 iterations" },
  ]);
});

it("reports the true residuals of the direct solver as its progress", async () => {
  const seen = [];
  const onProgress = ({ phase, residual }) => phase === "iterate" && seen.push(residual);
  const step = { equations: [{ operator: { A: "1 + x" }, f: 1 }], boundary: [{ labels: [1], dirichlet: 0 }] };
  const { steps } = await solveProblem(onBox([9, 7], step), { method: "direct", onProgress });
  expect(seen[0]).toBeLessThan(1e-12);
  expect(seen.at(-1)).toBe(steps[0].residual);
});
