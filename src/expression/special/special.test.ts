import { describe, expect, test } from "vitest";
import { hasPython, PYTHON, run } from "../../../test/external.ts";
import { compile } from "../compile.ts";
import { evaluateConstant } from "../evaluate.ts";
import { toTex } from "../tex.ts";
import { besseli, besselj, besselk, bessely } from "./bessel.ts";
import { erfc } from "./erf.ts";

const ORDERS = [0, 1, 2, 5, 20, 100, 0.5, 2 / 3, 1e-9, 0.999, 7.25, 60.5, -1, -4, -1 / 3, -0.5, -2.7];
const PLACES = [1e-12, 1e-3, 0.1, 0.9, 2.4, 3.99, 4.01, 6, 11, 19.9, 20.1, 45, 60, 99, 300, 690, 999, 1e4];

const scipy = (formula) =>
  JSON.parse(
    run(
      PYTHON,
      "-c",
      `import json; from scipy.special import *; print(json.dumps([repr(float(v)) for v in ${formula}]))`,
    ),
  ).map(Number);

describe.skipIf(!hasPython("scipy"))("SciPy agrees on", () => {
  const pairs = ORDERS.flatMap((order) => PLACES.map((x) => [order, x]));
  const table = (name) => scipy(`[${name}(n, x) for n, x in ${JSON.stringify(pairs)}]`);

  test.each([
    ["jv", besselj],
    ["yv", bessely],
    ["iv", besseli],
    ["kv", besselk],
  ])("%s", (name, ours) => {
    const theirs = table(name);
    const inRange = [...pairs.keys()].filter((k) => Math.abs(theirs[k]) > 1e-290 && Math.abs(theirs[k]) < 1e290);
    expect(inRange.length).toBeGreaterThan(250);
    for (const k of inRange) {
      const [order, x] = pairs[k];
      // Near a zero, the error is measured against the amplitude.
      const amplitude = /[jy]v/.test(name) && x > Math.abs(order) + 1 ? Math.sqrt(2 / (Math.PI * x)) : 0;
      const size = Math.max(Math.abs(theirs[k]), amplitude);
      expect(Math.abs(ours(order, x) - theirs[k]) / size, `order ${order} at ${x}`).toBeLessThan(1e-12);
    }
  });

  test("erfc, far into its tail", () => {
    const places = [-7, -1, 0, 0.5, 0.999, 1, 1.3, 2, 3, 5, 9, 26];
    for (const [k, theirs] of scipy(`erfc(${JSON.stringify(places)})`).entries()) {
      expect(Math.abs(erfc(places[k]) / theirs - 1)).toBeLessThan(1e-14);
    }
  });
});

// SciPy is wrong in the sixth digit here.
test("an order just below a whole one agrees with mpmath", () => {
  expect(besselj(0.999999, 19.9)).toBeCloseTo(0.0501176859561558, 14);
});

test.each([0.01, 1, 7, 50])("the order 1/2 has its closed forms at %d", (x) => {
  const root = Math.sqrt(2 / (Math.PI * x));
  expect(besselj(0.5, x) / root).toBeCloseTo(Math.sin(x), 13);
  expect(bessely(0.5, x) / root).toBeCloseTo(-Math.cos(x), 13);
  expect(besseli(0.5, x) / root / Math.sinh(x)).toBeCloseTo(1, 13);
  expect((besselk(0.5, x) / root) * Math.exp(x)).toBeCloseTo(Math.PI / 2, 13);
});

test.each([
  ["besselj(0, 0) + besseli(0, 0)", 2],
  ["besselj(2/3, 0) + besselj(-1, 0) + besseli(-1, 0)", 0],
  ["besselj(3, -5) + besselj(3, 5)", 0],
  ["besselj(1000, 100) + besselk(0, 1e300)", 0],
  ["bessely(0, 0)", -Infinity],
  ["bessely(900, 0.1)", -Infinity],
  ["besselk(900, 1e-300)", Infinity],
  ["besseli(0, 1e300)", Infinity],
  ["besselj(0.5, -1)", Number.NaN],
  ["bessely(0, -1)", Number.NaN],
  ["besselj(1e9, 1)", Number.NaN],
  ["heaviside(-1) + 10*heaviside(0) + 100*heaviside(1e-300)", 105],
  ["heaviside(log(-1))", Number.NaN],
  ["sqr(-3)", 9],
])("%s is %d", (text, value) => expect(compile(text).constant).toBe(value));

test("a parameter or a definition may have a function's name", () => {
  const scope = { parameters: { sqr: 3, erfc: 1 }, definitions: { heaviside: "sqr(sqr)", besselj: "2" } };
  expect(evaluateConstant("heaviside + erfc*heaviside(sqr) + besselj", scope)).toBe(12);
});

test("they are typeset as in books", () => {
  expect(toTex("besselk(n+1, x)").text).toBe("K_{n + 1}\\!\\left(x\\right)");
  expect(toTex("sqr(x+1)").text).toBe(toTex("(x+1)^2").text);
});
