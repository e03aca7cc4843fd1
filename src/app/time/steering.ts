import { meshKey } from "../../problem/mesh-key.ts";
import type { Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { usesName } from "../../problem/symbolic.ts";
import { SOLVED_FROM } from "../state/solved-from.ts";
import { timedStep } from "../state/timed.ts";

const FIXED = SOLVED_FROM.filter((key) => key !== "parameters");

/**
 * Whether a run can go on from where it is when its problem changes so: only parameters and outputs differ. It cannot
 * if one of those parameters moves the mesh or the clock, or would show no effect because only the start uses it.
 */
export function canSteer(before: Problem, after: Problem): boolean {
  const step = timedStep(after);
  if (!step || FIXED.some((key) => before[key] !== after[key])) return false;
  const scopes = [scopeOf(before), scopeOf(after)];
  const [old, now] = scopes.map(({ parameters = {} }) => parameters);
  const changed = Object.keys({ ...old, ...now }).filter((name) => old[name] !== now[name]);
  const uses = (data: unknown, name: string) => usesName(data, [name], after.definitions);
  const { initial, initialRate, time, equations, boundary } = step;
  const restarts = (name: string) =>
    uses(time, name) || (uses([initial, initialRate], name) && !uses([equations, boundary], name));
  return !changed.some(restarts) && meshKey(before.mesh, scopes[0]) === meshKey(after.mesh, scopes[1]);
}
