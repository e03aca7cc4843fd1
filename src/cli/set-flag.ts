import { withParameter } from "../problem/parameters.ts";
import type { Problem } from "../problem/schema.ts";
import { VfemError } from "../support/errors.ts";

/** For `parseArgs`, in every command that reads a problem. */
export const SET_FLAG = { set: { type: "string", multiple: true } } as const;

export const SET_USAGE = `  --set NAME=VALUE
        give a parameter another value, which may be a formula such as 1/3; may be repeated`;

/** Applies the settings in order. */
export function withSettings(given: Problem, settings: readonly string[] = []): Problem {
  return settings.reduce((problem, setting) => {
    const [, name, value] = /^([^=]*)=(.*)$/s.exec(setting)?.map((part) => part.trim()) ?? [];
    try {
      if (!name || !value) throw new VfemError("input", "Write a name, = and a value, as in --set k=2.5.");
      return withParameter(problem, name, value);
    } catch (error) {
      throw error instanceof VfemError ? new VfemError(error.code, `--set ${setting}: ${error.message}`) : error;
    }
  }, given);
}
