import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../compile.ts";
import { pointFunction } from "../evaluate.ts";
import { Enclosure } from "./enclosure.ts";

function bound(formula, low, high) {
  const enclosure = new Enclosure(compile(formula, { dim: 2 }), 2);
  enclosure.low.set(low);
  enclosure.high.set(high);
  return enclosure.bound();
}

test.each([
  "x*y - x^2 + y^3",
  "x/y + x^-2 + y^-1",
  "abs(x)^y + sqrt(y) + log(x)",
  "sin(3*x) - cos(5*y)",
  "exp(-x*x)*tanh(y) + cosh(x) + erf(y)",
  "min(x, y) + max(x, 1) + hypot(x, y)",
  "atan2(y, x)",
  "exp(-sqr(x)) + heaviside(y) + erfc(x)",
  "mod(x, 0.7) + floor(y) + sign(x) + round(y)",
  "x < y && !(y >= 1) || x > 2 ? x : -y",
  "(x == y) + (x != 1)",
])("the bounds of %s hold at every point of a box", (formula) => {
  const valueAt = pointFunction(compile(formula, { dim: 2 }));
  const three = fc.array(fc.integer({ min: -300, max: 300 }), { minLength: 3, maxLength: 3 });
  const ordered = three.map((list) => list.map((k) => k / 100).sort((a, b) => a - b));
  const holds = (x, y) => {
    const value = valueAt([x[1], y[1]]);
    const { low, high } = bound(formula, [x[0], y[0]], [x[2], y[2]]);
    return !Number.isFinite(value) || (low <= value + 1e-9 && value - 1e-9 <= high);
  };
  fc.assert(fc.property(ordered, ordered, holds), { numRuns: 1000 });
});

test("a narrow peak is rough by its own height, whatever gentle terms stand beside it", () => {
  expect(bound("100*sin(x) + y^2", [0, 0], [1, 1]).rough).toBe(0);
  expect(bound("100*sin(x) + 3*exp(-1e12*(x-0.3)^2)", [0, 0], [1, 1]).rough).toBe(3);
});
