import { isSteady, type Problem, type SolveStep } from "../../problem/schema.ts";

/** The step that the player runs: the last that is not steady, if it is one in time. */
export function timedStep({ steps }: Pick<Problem, "steps">): SolveStep | undefined {
  const last = steps.findLast((step): step is SolveStep => "solve" in step && !isSteady(step));
  return last?.time && last;
}
