import fc from "fast-check";
import { expect, test } from "vitest";
import { FUNCTIONS } from "./builtins.ts";
import { compile } from "./compile.ts";
import { differentiator } from "./differentiate.ts";
import { pointFunction } from "./evaluate.ts";
import { parse } from "./parse.ts";
import { print } from "./print.ts";

const context = { dim: 2, parameters: { k: 1.5 }, definitions: { r: "hypot(x, y)", s: "r^k" }, variables: ["u"] };
const derivative = (text, axis = 0) => print(differentiator(context, axis)(parse(text)));
const functionOf = (source) => pointFunction(compile(source, context));

/** A central difference of fourth order. */
function slope(text, [x, y], h = 1e-4) {
  const f = (step) => functionOf(text)([x + step, y]);
  return (8 * (f(h) - f(-h)) - f(2 * h) + f(-2 * h)) / (12 * h);
}

test.each([
  ["sin(pi*x)*sin(pi*y)", "pi*cos(pi*x)*sin(pi*y)"],
  ["x^3 - 2*x*y + 7", "3*x^2 - 2*y"],
  ["x*x*x", "3*x^2"],
  ["x^(2/3)", "2/(3*x^(1/3))"],
  ["exp(-k*x)", "-k*exp(-k*x)"],
  ["1/x", "-1/x^2"],
  ["y^x", "y^x*log(y)"],
  ["x > 1 ? x^2 : y", "x > 1 ? 2*x : 0"],
  ["k*y + (x > 1)", "0"],
])("the derivative of %s reads %s", (text, expected) => expect(derivative(text)).toBe(expected));

test.each([...FUNCTIONS].filter(([name]) => !["if", "random"].includes(name)))(
  "%s agrees with a finite difference",
  (name, { arity }) => {
    const inner = name.startsWith("bessel") ? "2/3" : `${name === "acosh" ? 1.2 : 0.2} + x*y`;
    const text = `${name}(${[inner, "0.05 + x^2/3"].slice(0, arity)})`;
    expect(functionOf(derivative(text))([0.6, 0.7])).toBeCloseTo(slope(text, [0.6, 0.7]), 8);
  },
);

test.each([
  "s*r",
  "x^x",
  "pow(x, k*y)",
  "ln(x)",
  "besselj(0, 9*r) + bessely(k, x) + besseli(1, x) + besselk(0, x)",
  "max(y, 2*x, x^2)",
  "hypot(x, y, 2*x)",
  "(x - 2)^3",
  "sqrt((x - 2)^2)",
])("%s agrees with a finite difference", (text) =>
  expect(functionOf(derivative(text))([0.6, 0.7])).toBeCloseTo(slope(text, [0.6, 0.7]), 8),
);

test("a Bessel function has no derivative by its order", () => {
  expect(() => derivative("besselj(x, 2)")).toThrow(/besselj .* its order varies/);
});

test("a computed field has no symbolic derivative", () => {
  expect(() => derivative("x*u")).toThrow(/"u" is a computed field/);
});

test("definitions that double at each level are refused, not written out for ever", () => {
  const levels = Array.from({ length: 60 }, (_, k) => [`d${k + 1}`, `sin(d${k})*cos(d${k}+1)`]);
  const doubling = { dim: 1, definitions: { d0: "x", ...Object.fromEntries(levels) } };
  const found = differentiator(doubling, 0)(parse("d60"));
  expect(Number.isFinite(pointFunction(compile(found, doubling))([0.3]))).toBe(true);
  expect(() => print(differentiator(doubling, 0)(found))).toThrow(/more than 50,000 characters/);
});

const texts = (operators, functions) =>
  fc.letrec((tie) => ({
    text: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom("x", "y", "k", "s", "2", "0.3", "1", "x", "1e-3"),
      fc.tuple(tie("text"), fc.constantFrom(...operators), tie("text")).map((parts) => `(${parts.join(" ")})`),
      fc.tuple(fc.constantFrom(...functions), tie("text")).map(([name, a]) => name.replace("_", a)),
    ),
  })).text;

test("printing keeps the value of any expression", () => {
  const all = texts("+ - * / ^ < >= == != && ||".split(" "), ["(-_)", "(!_)", "sin(_)", "(_ ? x : y)", "(k ? _ : 1)"]);
  const keeps = (text) => Object.is(functionOf(print(parse(text)))([0.6, 0.7]), functionOf(text)([0.6, 0.7]));
  fc.assert(fc.property(all, keeps), { seed: 1, numRuns: 2000 });
});

test("simplifying keeps the value of any derivative", () => {
  const functions = ["(-_)", "sin(_)", "(_)^2", "(1 + (_)^2)^(-2/3)", "(x/(2 + (_)^2))", "((_)^2 + 1)^1.5"];
  const agrees = (text) => {
    const [expected, coarser] = [slope(text, [0.6, 0.7]), slope(text, [0.6, 0.7], 2e-4)];
    const size = 1 + Math.abs(expected) + Math.abs(functionOf(text)([0.6, 0.7]));
    fc.pre(Math.abs(expected - coarser) < 1e-8 * size);
    expect(Math.abs(functionOf(derivative(text))([0.6, 0.7]) - expected)).toBeLessThan(1e-7 * size);
  };
  fc.assert(fc.property(texts(["+", "-", "*"], functions), agrees), { seed: 2, numRuns: 1500 });
});
