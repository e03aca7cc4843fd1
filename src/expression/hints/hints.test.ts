import { describe, expect, test } from "vitest";
import { compile } from "../compile.ts";
import { pointFunction } from "../evaluate.ts";
import { call, literal } from "../tree.ts";

const context = {
  dim: 3,
  parameters: { k: 3, L: 2, beta: 1, kappa: 1, eps1: 1, k_y: 1 },
  variables: ["u", "nx", "ny"],
};
const [x, y, z] = [0.7, 0.2, 0.4];

function messageFor(source) {
  try {
    compile(source, context);
  } catch (error) {
    return error.reason.replace(/ \(at character.*/s, "");
  }
  throw new Error(`${source} was accepted`);
}

const suggestionFor = (text) => /Did you mean "(.*)"\?/.exec(messageFor(text))?.[1];

test.each([
  ["x[0]", "x"],
  ["np.sin(x)", "sin(x)"],
  ["math.exp(x)", "exp(x)"],
  ["location.x", "x"],
  ["Sin[x]", "sin(x)"],
  ["1d-3", "1e-3"],
  ["sin^2(x)", "sin(x)^2"],
  ["1 if x>0.5 else 0", "x>0.5 ? 1 : 0"],
  ["N.x + n[1]*location.ny", "nx + ny*ny"],
  ["sinn(x)", "sin"],
  ["sqtr(x)", "sqrt"],
  ["heavyside(x)", "heaviside"],
  ["kapa", "kappa"],
  ["Pi", "pi"],
  ["X", "x"],
])("%s is met with %s", (text, meant) => expect(suggestionFor(text)).toBe(meant));

test.each([
  ["x[0]*x[1] - x[2]", x * y - z],
  ["lambda x: np.exp(-x[0]**2) * np.cos(np.pi*x[1])", Math.exp(-x * x) * Math.cos(Math.PI * y)],
  ["np.where(x[:, 0] > 0.5, np.arctan2(y, x), np.maximum(x, y))", Math.atan2(y, x)],
  ["2*(1 if x < 0.5 else 3 if y < 0.5 else 4) + max(0, 5 if(z > 0)else 6)", 11],
  ["scipy.special.j0(0*x) + std::fabs(-x)", 1 + x],
  ["ufl.conditional(ufl.And(gt(x, 0.5), lt(y, 0.1)), 1, Constant(2))", 2],
  ["@(location,state) location.x.^2 + sind(30);", x * x + 0.5],
  ["x(2,:) + 1.5D+2", y + 150],
  ["Sin[2 Pi x] E^(-y)", Math.sin(2 * Math.PI * x) * Math.exp(-y)],
  ["ArcTan[x, y] + Log[2, 8]", Math.atan2(y, x) + 3],
  ["If[x > 0.5, UnitStep[0], 2*^-3] + x[[2]]", 1 + y],
  ["1/cot(x + y)^2", Math.tan(x + y) ** 2],
  ["2/sech(x)", 2 * Math.cosh(x)],
  ["rem(-7, 3) + fix(-x)", -1],
  ["cos²(x) + sin**2(2*(x + y))", Math.cos(x) ** 2 + Math.sin(2 * (x + y)) ** 2],
  ["np.power(x, 2) + 1_000", x * x + 1000],
])("the suggestion for %s has the value that was meant", (text, value) => {
  expect(pointFunction(compile(suggestionFor(text), context))([x, y, z])).toBeCloseTo(value, 12);
});

describe("no guess is made", () => {
  test.each("erfi erfinv besselh gamma expi log3 sinhc sinc acosq cis".split(" "))("at the function %s", (name) => {
    expect(messageFor(`${name}(x)`)).not.toMatch(/Did you mean/);
  });

  test.each("E phi psi eta zeta eps2 k_x Lx uy ex K x0".split(" "))("at the name %s", (name) => {
    expect(messageFor(name)).not.toMatch(/Did you mean/);
  });

  test.each([
    ["u[0]", /Nothing takes an index/],
    ["[1, 2]", /one number/],
    ["x(2)", /x\(2\) is "y"/],
    ["u(x, y)", /"u" alone/],
    ["u(0.5)", /no value at another point/],
    ["sin^-1(x)", /inverse as in asin/],
    ["sin^2 x", /sin\(x\)\^2/],
    ["sin 2*x", /whole argument/],
    ["1/2x", /1\/\(2\*x\) is not/],
    ["e^2x", /exponent/],
    ["2e-x", /2\*exp\(-x\)/],
    ["1e^-3", /1e-3/],
    ["1 000", /no spaces/],
    ["1,000", /no commas/],
    ["2j", /2\*i.*complex/],
    ["2*i", /imaginary unit/],
    ["conj(x)", /complex/],
    ["30deg", /no units/],
    ["x mod 2", /mod\(a, b\)/],
    ["if x > 0 then 1 else 2", /\? a : b/],
    ["1 if x > 0", /\? a : b/],
    ["x // 2", /floor\(a\/b\)/],
    ["f = sin(x)", /right side alone/],
    ["atan(y, x)", /atan2\(y, x\)/],
    ["log(x, 2)", /log\(a\)\/log\(b\)/],
    ["near(x, 0)", /a == b/],
    ["lambda y, x: x - y", /cannot stand|formula alone/],
  ])("at %s, which is explained", (text, advice) => {
    expect(messageFor(text)).toMatch(advice);
    expect(messageFor(text)).not.toMatch(/Did you mean/);
  });
});

test("a call without its text gets the formula, not the arguments that stood in for the user's", () => {
  expect(messageFor(call("cot", literal(1)))).toContain("(cos(a)/sin(a))");
});
