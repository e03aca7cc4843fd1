import { evaluateConstant } from "../expression/evaluate.ts";
import { VfemError } from "../support/errors.ts";
import { didYouMean, listOf, quote } from "../support/words.ts";
import type { Problem } from "./schema.ts";
import { scopeOf } from "./scope.ts";

/** The problem with another value for a parameter. A slider keeps its settings, and its range grows to hold the value. */
export function withParameter(problem: Problem, name: string, source: string | number): Problem {
  const { parameters = {}, definitions = {} } = problem;
  if (!Object.hasOwn(parameters, name)) {
    const known = Object.keys(parameters);
    const what = Object.hasOwn(definitions, name)
      ? `${quote(name)} is a definition, not a parameter.`
      : `There is no parameter ${quote(name)}.${didYouMean(name, known)}`;
    throw new VfemError(
      "input",
      `${what} ${known.length > 0 ? `The parameters are ${listOf(known)}.` : "The problem has none."}`,
    );
  }
  const value = evaluateConstant(source, scopeOf(problem));
  const old = parameters[name];
  if (typeof old === "number") return { ...problem, parameters: { ...parameters, [name]: value } };
  const range = {
    ...(old.min !== undefined && { min: Math.min(old.min, value) }),
    ...(old.max !== undefined && { max: Math.max(old.max, value) }),
  };
  return { ...problem, parameters: { ...parameters, [name]: { ...old, ...range, value } } };
}
