// The rows of docs/benchmarks.md. Their words are written by hand, and their numbers by `npm run benchmarks`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../commands.js";

export const PAGE = join(root, "docs/benchmarks.md");

const DIGITS = 6;
/** A smaller difference is the solver's rounding, which varies between machines. */
const ROUNDING = 1e-8;

const json = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

export const benchmark = (name) => json(`public/examples/benchmarks/${name}.json`);

/** For each output, its known `value`, and how near ours must be: `within`. */
export const knownOutputs = (name) => json(`test/benchmarks/${name}.expected.json`).outputs;

/** Each row of an output. One with no link of its own belongs to the problem above it. */
export function rowsOf(lines) {
  let name;
  return lines.flatMap((text, line) => {
    const cells = text.split("|").map((cell) => cell.trim());
    const output = /^`(\w+)`/.exec(cells[2] ?? "")?.[1];
    if (!text.startsWith("|") || !output) return [];
    name = /example=benchmarks\/([\w-]+)/.exec(cells[1])?.[1] ?? name;
    const [problem, meaning, known, ours, difference, source] = cells.slice(1);
    return [{ line, name, output, words: { problem, meaning, source }, figures: { known, ours, difference } }];
  });
}

function written(value, digits) {
  const rounded = Number(value.toPrecision(digits));
  const text = Math.abs(rounded) >= 1e6 ? rounded.toExponential().replace("+", "") : String(rounded);
  return text.replace(/^-/, "−");
}

export const numberOf = (text) => Number(text.replace("−", "-"));

function differenceOf(known, ours) {
  const share = (ours - known) / (Math.abs(known) || 1);
  if (Math.abs(share) < ROUNDING) return "0";
  const sign = share > 0 ? "+" : "";
  return known === 0 ? sign + written(share, 2) : `${sign}${written(100 * share, 2)}%`;
}

export const figuresOf = (known, ours) => ({
  known: written(known, DIGITS),
  ours: written(ours, DIGITS),
  difference: differenceOf(known, ours),
});

export function rowText({ problem, meaning, source }, { known, ours, difference }) {
  return `| ${[problem, meaning, known, ours, difference, source].join(" | ")} |`.replaceAll("  ", " ");
}
