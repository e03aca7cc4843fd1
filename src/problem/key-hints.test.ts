import { expect, test } from "vitest";
import { refuseUnknownKeys } from "../support/options.ts";
import { didYouMean } from "../support/words.ts";
import { validateProblem } from "./validate.ts";

const withStep = (step, more = {}) => ({
  version: 1,
  mesh: { type: "box", cells: [2, 2] },
  steps: [{ solve: ["u"], equations: [{}], ...step }],
  ...more,
});
const withOperator = (operator) => withStep({ equations: [{ operator }] });
const withCondition = (condition) => withStep({ boundary: [{ labels: [1], ...condition }] });

test.each([
  [withOperator({ A: 1, a: 1 }), /Did you mean "a0"/],
  [withOperator([[{ a: 1 }]]), /Did you mean "a0"/],
  [withOperator({ c: 1 }), /MATLAB's c, the diffusion, is "A"/],
  [withOperator({ C: 1 }), /"C"\. The terms are/],
  [withOperator({ kappa: 1 }), /Did you mean "A"/],
  [withOperator({ A: 1, f: 1 }), /beside "operator"/],
  [withOperator({ elasticity: { E: 1, poisson: 0.3 } }), /Did you mean "nu"/],
  [withCondition({ neumann: 1 }), /"robin": \{"g"/],
  [withCondition({ robin: { q: 1, g: 1 } }), /q is "a"/],
  [withCondition({ robin: { A: 1 } }), /"A"\. The condition is/],
  [withStep({ order: 2 }), /"degree"/],
  [withStep({}, { solver: { method: "cgs" } }), /"cgs"\. For an unsymmetric matrix/],
  [withStep({}, { mesh: { type: "shapes", shapes: [{ shape: "circle", radius: 1 }] } }), /Did you mean "disk"/],
])("another program's word is translated (%#)", (problem, message) => {
  expect(() => validateProblem(problem)).toThrow(message);
});

test("spelling alone suggests no other symbol or number, and does not choose between equals", () => {
  expect(() => refuseUnknownKeys({ a: 1 }, ["A", "a0"])).toThrow('Unknown key "a". The keys are A and a0.');
  expect(didYouMean("wall2", ["wall1"])).toBe("");
  expect(didYouMean("side", ["size", "sides", "role"])).toBe(' Did you mean "size" or "sides"?');
});
