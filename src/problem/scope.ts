import { TIME } from "../expression/builtins.ts";
import type { Scope } from "../expression/compile.ts";
import { fieldsOf, type Problem } from "./schema.ts";

/** The names that a problem gives to its expressions, apart from its fields. */
export function scopeOf({ parameters = {}, definitions }: Pick<Problem, "parameters" | "definitions">): Scope {
  const values = Object.entries(parameters).map(([name, p]) => [name, typeof p === "number" ? p : p.value]);
  return { parameters: Object.fromEntries(values), definitions };
}

type Naming = Pick<Problem, "parameters" | "definitions" | "steps">;

/** Whether `t` means time. A parameter, a definition or a field of that name hides it. */
export const hasClock = ({ parameters = {}, definitions = {}, steps }: Naming): boolean =>
  ![...Object.keys(parameters), ...Object.keys(definitions), ...steps.flatMap(fieldsOf)].includes(TIME);

/** The same names at an instant. With none, t is 0. */
export function scopeAt(problem: Naming, time?: number): Scope {
  const scope = scopeOf(problem);
  if (time === undefined || !hasClock(problem)) return scope;
  return { ...scope, parameters: { ...scope.parameters, [TIME]: time } };
}
