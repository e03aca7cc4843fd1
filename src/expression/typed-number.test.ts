import { expect, test } from "vitest";
import { shortText } from "../support/numbers.ts";
import { formatNumber } from "../support/words.ts";
import { evaluateConstant } from "./evaluate.ts";
import { typedNumber } from "./typed-number.ts";

test.each([
  ["1/3", 1 / 3],
  ["210e9", 2.1e11],
  [" −2*pi ", -2 * Math.PI],
  ["10^-3", 0.001],
  ["+.5", 0.5],
  ["5.", 5],
  ["-0", 0],
])("a number field reads %s", (text, value) => expect(typedNumber(text)).toBe(value));

test.each(["", "1/", "1/0", "1e", "1e-", "0,5", "x", "k", "1e999"])("a number field refuses %j", (text) =>
  expect(typedNumber(text)).toBeUndefined(),
);

test.each([
  [210e9, "2.1e11"],
  [5e10, "5e10"],
  [-1e-5, "-1e-5"],
  [250_000, "250000"],
  [1_234_567, "1234567"],
  [300.0001, "300.0001"],
  [1 / 3, "1/3"],
  [-22 / 7, "-22/7"],
])("%d is shown as %s, which reads back exactly", (value, text) => {
  expect([shortText(value), typedNumber(text)]).toEqual([text, value]);
});

test("a number too long for its field is rounded, and keeps its exponent", () => {
  expect([Math.PI, 8.8541878128e-12, -123_456_789_012].map((value) => shortText(value))).toEqual([
    "3.1415927",
    "8.854e-12",
    "-1.235e11",
  ]);
  expect(shortText(4_500_000.125, Infinity)).toBe("4500000.125");
});

test("a message gives a large number with an exponent", () => {
  expect([210e9, 1_234_567].map((value) => formatNumber(value))).toEqual(["2.1e11", "1235000"]);
});

test("the mistake of an empty expression has no place", () => {
  for (const text of ["", "  "]) expect(() => evaluateConstant(text)).toThrow(/^[^(]+\.$/);
});
