import type { Scope } from "../expression/compile.ts";
import { evaluateConstant } from "../expression/evaluate.ts";
import { solveSteps } from "../problem/physics.ts";
import type { Problem } from "../problem/schema.ts";
import { scopeAt, scopeOf } from "../problem/scope.ts";

/** The names that an output's `reference` may use. It is compared with the last instant, so t is the end of the run. */
export function referenceScope(problem: Problem): Scope {
  const end = solveSteps(problem).findLast((step) => step.time)?.time?.to;
  return scopeAt(problem, end === undefined ? undefined : evaluateConstant(end, scopeOf(problem)));
}
