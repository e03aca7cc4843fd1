import { parse } from "../../../expression/parse.ts";
import { orMistake } from "../../../problem/equation-laws.ts";
import { VfemError } from "../../../support/errors.ts";
import { type Datum, isZero, operand, readNumber } from "../data.ts";

/*
 * A pattern is an expression with holes, such as "{h}*{ambient}". The file keeps only the filled pattern, and the page
 * reads the values back out of it. So a preset cannot disagree with what is solved.
 */

export type Values = Record<string, Datum>;

const HOLES = /\{(\w+)\}/g;
const ONE_HOLE = /^\{(\w+)\}$/;

/** A name, a number, or anything in brackets. */
const OPERAND = String.raw`[\d.]+[eE][-+]\d+|[\p{L}\d_.]+|\(.*\)`;

/** Longer data are not tried, since they may arrive in a link and matching them can be slow. */
const LONGEST = 1000;

export function fill(pattern: string, values: Values): Datum {
  const [, alone] = ONE_HOLE.exec(pattern) ?? [];
  if (alone) return values[alone] ?? 0;
  return readNumber(pattern) ?? pattern.replace(HOLES, (_, key) => operand(values[key] ?? 0));
}

/** How much of a datum the pattern pins down. */
export const strictness = (pattern: string): number => pattern.replace(HOLES, "").length;

export const hasHole = (pattern: string | undefined, key: string): boolean => pattern?.includes(`{${key}}`) ?? false;

const escaped = (text: string) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/** Spaces between the tokens play no part. */
const loosely = (text: string) =>
  (text.match(/[\p{L}\d_.]+|\S/gu) ?? []).map((token) => `\\s*${escaped(token)}`).join("");

function expressionFor(pattern: string, known: Values): RegExp {
  const seen = new Set<string>();
  const hole = (key: string) => {
    if (key in known) return escaped(operand(known[key]));
    if (seen.has(key)) return `\\k<${key}>`;
    seen.add(key);
    return `(?<${key}>${OPERAND})`;
  };
  const pieces = pattern.split(HOLES).map((piece, k) => (k % 2 === 0 ? loosely(piece) : `\\s*${hole(piece)}`));
  return new RegExp(`^${pieces.join("")}\\s*$`, "u");
}

/** `a) + (b` is not: brackets round it do not make it one operand. */
function isBalanced(text: string): boolean {
  let depth = 0;
  for (const character of text) {
    depth += Number(character === "(") - Number(character === ")");
    if (depth < 0) return false;
  }
  return depth === 0;
}

/** The values that fill the pattern to give the datum, with those that are `known`. None if there are no such values. */
export function match(pattern: string, datum: Datum, known: Values): Values | undefined {
  const [, alone] = ONE_HOLE.exec(pattern) ?? [];
  if (alone) return (known[alone] ?? datum) === datum ? { ...known, [alone]: datum } : undefined;
  if (pattern === "0") return isZero(datum) ? known : undefined;
  const text = String(datum);
  const found = text.length <= LONGEST && expressionFor(pattern, known).exec(text);
  if (!found) return undefined;
  const typed = Object.entries(found.groups ?? {}).map(([key, value]) => [key, value.replace(/^\((.*)\)$/, "$1")]);
  // A value that is half typed has its brackets open, and must stay in its field.
  const isHalfTyped = () => orMistake(() => parse(text)) instanceof VfemError;
  if (!typed.every(([, value]) => isBalanced(value)) && !isHalfTyped()) return undefined;
  return { ...known, ...Object.fromEntries(typed.map(([key, value]) => [key, readNumber(value) ?? value])) };
}
