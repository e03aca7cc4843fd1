import { ALIASES, FUNCTIONS } from "../builtins.ts";
import { coordinateNames } from "../tree.ts";
import { FORMULAS, RENAMED } from "./foreign.ts";

/* Rewrites the syntax of other programs as ours. Each rule keeps the meaning; what is in doubt is left as it is. */

type Rule = (text: string) => string;

/** Where a name may start. */
const START = String.raw`(?<![\p{L}\d_.])`;
const pattern = (source: string) => new RegExp(START + source, "gu");

const MODULES = "np|numpy|jnp|torch|math|Math|sp|sym|sympy|scipy|special|ufl|dolfin|df|fenics|fem|std";

/** What a point is called in MATLAB's and FreeFEM's callbacks. */
const POINTS = "location|region|loc|P|p";

const isFunction = (name: string) =>
  [FUNCTIONS, ALIASES, RENAMED, FORMULAS].some((table) => table.has(name.toLowerCase()));

const axisName = (axis: number) => coordinateNames(Math.max(3, axis + 1))[axis];

/** The index of the bracket that closes the one at `open`, or −1. */
function closing(text: string, open: number): number {
  for (let k = open, depth = 0; k < text.length; k++) {
    if ("([".includes(text[k])) depth++;
    if (")]".includes(text[k]) && --depth === 0) return k;
  }
  return -1;
}

/** Mathematica's Sin[2 Pi x], where a space multiplies. */
function mathematica(text: string): string {
  const heads = [...text.matchAll(pattern(String.raw`(\p{L}[\p{L}\d]*)\[`))].map(([, head]) => head);
  if (heads.length === 0 || !heads.every(isFunction)) return text;
  const round = text.replaceAll("[", "(").replaceAll("]", ")");
  if (heads.some((head) => head === head.toLowerCase())) return round;
  return round
    .replace(/(?<=[\p{L}\d)])\s+(?=[\p{L}\d(])/gu, "*")
    .replace(pattern(String.raw`Pi(?![\p{L}\d_])`), "pi")
    .replace(pattern(String.raw`E(?=\^)`), "e");
}

/** sin^2(x), but not sin^-1(x), which may be an inverse or a reciprocal. */
function poweredFunction(text: string): string {
  for (const match of text.matchAll(pattern(String.raw`(\p{L}+)((?:\^|\*\*)\d+|[²³⁴])\s*(?=\()`))) {
    const [head, name, power] = match;
    const open = match.index + head.length;
    const end = closing(text, open) + 1;
    if (!isFunction(name) || end === 0 || /^\s*(?:\.?\^|\*\*|[²³⁴])/.test(text.slice(end))) continue;
    return poweredFunction(text.slice(0, match.index) + name + text.slice(open, end) + power + text.slice(end));
  }
  return text;
}

/** Python's `a if c else b`, in every bracket and argument. */
function conditionals(text: string): string {
  // NUL marks the place of each bracket below.
  if (text.includes("\0")) return text;
  const groups: string[] = [];
  let outline = "";
  for (let k = 0; k < text.length; k++) {
    const close = text[k] === "(" ? closing(text, k) : -1;
    outline += close < 0 ? text[k] : `\0${groups.push(text.slice(k + 1, close)) - 1}\0`;
    k = Math.max(k, close);
  }
  const turn = (part: string): string =>
    part.replace(
      /^(\s*)(\S.*?)\s*\bif\b\s*(.+?)\s*\belse\b\s*(.+)$/s,
      (_, space, yes, condition, no) => `${space}${condition} ? ${yes} : ${turn(no)}`,
    );
  const pieces = outline.split(",").map(turn).join(",").split("\0");
  return pieces.map((piece, k) => (k % 2 ? `(${conditionals(groups[Number(piece)])})` : piece)).join("");
}

const RULES: Rule[] = [
  // The head of a function, if its arguments are coordinates in their usual order.
  (text) =>
    text.replace(
      /^\s*(?:lambda\s+x(?:,\s*y(?:,\s*z)?)?\s*:|@\((?:x(?:,\s*y(?:,\s*z)?)?|(?:location|region),\s*(?:state|~))\))\s*/,
      "",
    ),
  (text) => text.replace(/\s*;\s*$/, ""),
  (text) => text.replace(pattern(String.raw`(?:(?:${MODULES})(?:\.|::))+(?=\p{L})`), ""),
  (text) => text.replace(pattern(String.raw`(?:${POINTS})\.(n?[xyz])\b`), "$1"),
  (text) => text.replace(pattern(String.raw`N\.([xyz])\b`), "n$1"),
  (text) => text.replace(pattern(String.raw`x\[\[([1-8])\]\]`), (_, k) => axisName(k - 1)),
  (text) => text.replace(pattern(String.raw`x\[(?::,\s*)?([0-7])(?:,\s*:)?\]`), (_, k) => axisName(Number(k))),
  (text) => text.replace(pattern(String.raw`n\[([0-2])\]`), (_, k) => `n${axisName(Number(k))}`),
  (text) =>
    text.replace(pattern(String.raw`[xp]\((?::,\s*([1-8])|([1-8]),\s*:)\)`), (_, a, b) => axisName((a ?? b) - 1)),
  (text) => text.replace(pattern(String.raw`(\d+\.?\d*|\.\d+)(?:[dD]|\*\^)([-+]?\d+)`), "$1e$2"),
  (text) => text.replace(pattern(String.raw`\d+(?:_\d{3})+\b`), (number) => number.replaceAll("_", "")),
  (text) => text.replace(/<>|!==/g, "!=").replaceAll("===", "=="),
  mathematica,
  poweredFunction,
  conditionals,
];

export const respell = (text: string): string => RULES.reduce((now, rule) => rule(now), text);
