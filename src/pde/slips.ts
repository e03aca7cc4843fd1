import { FUNCTIONS } from "../expression/builtins.ts";
import { didYouMean } from "../support/words.ts";

const WORDS = [
  "grad",
  "div",
  "lap",
  "dot",
  "norm",
  "vector",
  "dt",
  "dtt",
  "dx",
  "dy",
  "dz",
  "dxx",
  "dyy",
  "dzz",
  "dxy",
];

const byAxis = (order: number, axis: string, field: string) => `d${axis.repeat(order)}(${field})`;

/** Ways to write a derivative that are common elsewhere, each with ours. */
const NOTATIONS: [RegExp, (...found: string[]) => string][] = [
  [/(\p{L}[\p{L}\d_]*)(''|″|′′)/u, (field) => `${byAxis(2, "x", field)}, or ${byAxis(2, "t", field)} in time`],
  [/(\p{L}[\p{L}\d_]*)['′]/u, (field) => `${byAxis(1, "x", field)}, or ${byAxis(1, "t", field)} in time`],
  [/[d∂](?:\^?2|²)\s*(\p{L}+)\s*\/\s*[d∂]([xyzt])/u, (field, axis) => byAxis(2, axis, field)],
  [/[d∂]\s*(\p{L}+)\s*\/\s*[d∂]([xyzt])/u, (field, axis) => byAxis(1, axis, field)],
  [/\\(?:Delta|nabla\^2)\s*(\p{L}+)/u, (field) => `lap(${field})`],
  [/\\nabla\s*\\cdot/u, () => "div(…)"],
  [/\\nabla\s*(\p{L}+)/u, (field) => `grad(${field})`],
  [/\b(lap|grad|div|dtt?|d[xyz]{1,2})\s+(\p{L}[\p{L}\d_]*)/u, (word, field) => `${word}(${field})`],
];

/** A better reason for a mistake in a typed line, if it is one that people make with derivatives. */
export function slipAt(text: string, position: number, reason: string): string | undefined {
  for (const [pattern, ours] of NOTATIONS) {
    const found = [...text.matchAll(new RegExp(pattern, "gu"))].find(
      ({ 0: whole, index }) => index <= position && position < index + whole.length,
    );
    if (found) return `Write this derivative as ${ours(...found.slice(1))}.`;
  }
  // Only where nothing better than the list of all functions was found.
  const [, name] = /^Unknown function "(.+?)"\. The functions are/.exec(reason) ?? [];
  const guess = name && didYouMean(name, [...WORDS, ...FUNCTIONS.keys()]);
  return guess ? `Unknown function "${name}".${guess}` : undefined;
}
