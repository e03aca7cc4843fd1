import fc from "fast-check";
import katex from "katex";
import { expect, test } from "vitest";
import { nameTex, toTex } from "./tex.ts";

test.each([
  ["1 + x^2/3", "1 + \\frac{{x}^{2}}{3}"],
  ["-2^2", "-{2}^{2}"],
  ["(-2)^2", "{\\left(-2\\right)}^{2}"],
  ["(2^3)^2", "{\\left({2}^{3}\\right)}^{2}"],
  ["a - (b - c)", "a - \\left(b - c\\right)"],
  ["a + -b", "a + \\left(-b\\right)"],
  ["(a + b)*c", "\\left(a + b\\right)\\,c"],
  ["2*3", "2 \\cdot 3"],
  ["2*(1/2)", "2 \\cdot \\frac{1}{2}"],
  ["2*(x > 0)", "2\\,\\left(x > 0\\right)"],
  ["2.1e9", "2.1\\times 10^{9}"],
  ["abs(sqrt(pi))", "\\left|\\sqrt{\\pi}\\right|"],
])("%s is typeset with just the brackets that its meaning needs", (source, tex) => {
  expect(toTex(source).text).toBe(tex);
});

test("names get subscripts and Greek letters", () => {
  const names = ["u1", "k_air", "sigmaA", "Vx", "nu", "speed"];
  expect(names.map(nameTex)).toEqual(["u_{1}", "k_{\\mathrm{air}}", "\\sigma_{A}", "V_{x}", "\\nu", "\\mathrm{speed}"]);
});

test("KaTeX accepts whatever parses, odd names and wrong calls included", () => {
  const name = fc.stringMatching(/^[a-dA-Zéλ温][a-d_1-3]{0,4}$/);
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { depthSize: "small" },
      name,
      fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }).map(String),
      fc
        .tuple(tie("expression"), fc.constantFrom(..."+ - * / ^ < == && ||".split(" ")), tie("expression"))
        .map((parts) => `(${parts.join(" ")})`),
      fc
        .tuple(
          fc.oneof(name, fc.constantFrom("-", "!", "pow", "neg", "if", "abs", "sqrt")),
          fc.array(tie("expression"), { minLength: 1, maxLength: 3 }),
        )
        .map(([call, args]) => `${call}(${/^[-!]/.test(call) ? args[0] : args.join(", ")})`),
    ),
  }));
  fc.assert(
    fc.property(expression, (source) => {
      expect(katex.renderToString(toTex(source).text, { strict: false })).toContain("katex");
    }),
    { seed: 4, numRuns: 400 },
  );
});

test("random() is set as it was typed", () => {
  expect(toTex("random() - random()").text).toBe("\\operatorname{random}() - \\operatorname{random}()");
});
