import { parse } from "../../expression/parse.ts";
import type { Expression } from "../../expression/tree.ts";
import { outputSchema, SUMMARIES } from "../../problem/output-schema.ts";
import type { Problem } from "../../problem/schema.ts";
import { VfemError } from "../../support/errors.ts";
import { plural } from "../../support/words.ts";
import { datumOf } from "./data.ts";
import { outputName, readable, withOutput } from "./outputs.ts";

/** The arguments of `f(a, b)`, split by the parser so that commas inside them are left alone. */
function argumentsOf(list: string): Expression[] {
  const tree = parse(`vector(${list})`);
  return tree.kind === "call" && tree.name === "vector" ? tree.args : [];
}

/** A name, or a function of one such as real(p), may name its output. */
const wordFor = (value: string) => (/^[\p{L}\d_]+(\([\p{L}\d_]+\))?$/u.test(value) ? value : "value");

const AT = /^(.+?)\s+at\b\s*(?:\((.*,.*)\)|(.+))$/u;
const CALL = /^([\p{L}\d_]+)\s*\((.*)\)$/u;

/**
 * The problem with the output that a line asks for: `T(0.6, 0.2)`, `dx(T) at 0.6, 0.2`, or `max(T)`, `min(T)`, `mean(T)`
 * or `integral(T)`. Throws a VfemError for any other line.
 */
export function withRequested(problem: Problem, line: string, dim: number): Problem {
  const [, subject, ...lists] = AT.exec(line.trim()) ?? CALL.exec(line.trim()) ?? [];
  const list = lists.find((text) => text !== undefined);
  if (list === undefined) {
    throw new VfemError("input", "Write a quantity and then a point, as in u(0.5, 0.2), or one such as max(u).");
  }
  if (SUMMARIES.some((summary) => summary === subject)) {
    const value = readable(problem, list.trim());
    return withOutput(
      problem,
      outputName(problem, [subject, wordFor(value)]),
      outputSchema.parse({ [subject]: value }),
    );
  }
  const at = argumentsOf(list).map(datumOf);
  if (at.length !== dim) {
    const reason = `A point here has ${plural(dim, "coordinate")}, not ${at.length}. After a formula write "at", as in dx(u) at 0.5, 0.2.`;
    throw new VfemError("input", reason);
  }
  const value = readable(problem, subject);
  return withOutput(problem, outputName(problem, [wordFor(value)], true), { value, at });
}
