import { evaluateConstant } from "../expression/evaluate.ts";
import { type ModesSolution, solveModes } from "../fem/modes/solve.ts";
import type { PreparedSolver } from "../fem/prepared.ts";
import { isPaired } from "../problem/complex/parts.ts";
import type { ModesSpec, Problem } from "../problem/schema.ts";
import { scopeOf } from "../problem/scope.ts";
import { statementOf } from "../problem/step.ts";
import { at, VfemError } from "../support/errors.ts";
import type { Driver } from "./driver.ts";

/** The last modes of each step, by the solver that the step keeps. */
const lastModes = new WeakMap<PreparedSolver, { key: string } & Pick<ModesSolution, "mesh" | "modes">>();

/** The numbers in a step's `modes`. */
export function modesWanted(problem: Problem, index: number, spec: ModesSpec): { count: number; near?: number } {
  const path = (key: string) => ["steps", index, "modes", key];
  const number = (key: string, datum: string | number) =>
    at(path(key), () => evaluateConstant(datum, scopeOf(problem)));
  const count = number("count", spec.count);
  if (!Number.isInteger(count) || count < 1) {
    throw new VfemError("input", `The count of modes is a whole number from 1 up, not ${count}.`, {
      path: path("count"),
    });
  }
  return { count, near: spec.near === undefined ? undefined : number("near", spec.near) };
}

/** Finds a step's modes. After a parameter's move it starts from the last ones. */
export const modesDriver: Driver = async ({ problem, index, step, solved }, options, kept) => {
  const wanted = modesWanted(problem, index, step.modes as ModesSpec);
  const statement = statementOf(problem, index, solved);
  const key = JSON.stringify(step);
  const last = lastModes.get(kept);
  const start = last?.key === key && last.mesh === statement.mesh ? last.modes : undefined;
  const solution = await solveModes({ statement, ...wanted, start, complex: isPaired(step) }, options, kept);
  lastModes.set(kept, { key, mesh: solution.mesh, modes: solution.modes });
  return solution;
};
