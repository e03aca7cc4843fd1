import type { Scope } from "../../expression/compile.ts";
import { evaluateConstant } from "../../expression/evaluate.ts";
import type { Point } from "../../mesh/ellipse.ts";
import { roundTo } from "../../support/numbers.ts";
import { type Datum, operand } from "../model/data.ts";

/** Sums of decimals are right to so many digits of their largest term. */
const DIGITS = 13;

/** The sum, without the noise that decimals leave in one. */
export function tidySum(...terms: number[]): number {
  const largest = Math.max(...terms.map(Math.abs));
  const sum = terms.reduce((total, term) => total + term, 0);
  return largest > 0 ? roundTo(sum, 10 ** (Math.ceil(Math.log10(largest)) - DIGITS)) : 0;
}

/** A datum made larger by `delta`. An expression stays, so that its slider still works, and gets an offset. */
export function shifted(datum: Datum, delta: number): Datum {
  if (delta === 0) return datum;
  if (typeof datum === "number") return tidySum(datum, delta);
  // Only at the end of plain arithmetic is a number sure to be an offset.
  const plain = !/[<>=!~&|?≤≥≠]|\b(and|or|not)\b/.test(datum);
  const [, base, sign, size] = (plain && /^(.*[\p{L}\d_)]) ([-+]) ([\d.]+(?:e-\d+)?)$/u.exec(datum)) || [];
  const offset = tidySum(delta, base ? Number(sign + size) : 0);
  const text = base ?? (plain ? datum : operand(datum));
  return offset === 0 ? text : `${text} ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`;
}

/** Σ weight × datum: a number if it can be, and otherwise an expression, so that sliders still move it. */
export function combined(...terms: [weight: Datum, datum: Datum][]): Datum {
  const numbers: number[] = [];
  const weights = new Map<string, number>();
  const add = (text: string, weight: number) => weights.set(text, tidySum(weights.get(text) ?? 0, weight));
  for (const [weight, datum] of terms) {
    if (typeof weight === "string" && typeof datum === "string") add(`${operand(weight)}*${operand(datum)}`, 1);
    else if (typeof weight === "string") add(operand(weight), datum as number);
    else if (typeof datum === "string") add(operand(datum), weight);
    else numbers.push(weight * datum);
  }
  const texts = [...weights]
    .filter(([, weight]) => Math.abs(weight) > 10 ** -DIGITS)
    .map(([text, weight]) => (weight === 1 ? text : `${weight}*${text}`));
  const constant = tidySum(...numbers);
  return texts.length ? shifted(texts.join(" + ").replaceAll(" + -", " - "), constant) : constant;
}

export const pointAt = ([x = 0, y = 0]: readonly Datum[] = [], scope: Scope = {}): Point => [
  evaluateConstant(x, scope),
  evaluateConstant(y, scope),
];

export const plus = (a: Point, b: Point): Point => [a[0] + b[0], a[1] + b[1]];

export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];

export const DEGREE = Math.PI / 180;
