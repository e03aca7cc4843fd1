import { findWarnings, type Warning } from "../../check/warnings/warnings.ts";
import { realProblem } from "../../problem/complex/real-problem.ts";
import type { Problem } from "../../problem/schema.ts";
import type { Solved } from "../../problem/step.ts";
import { emptyResult, type Setting, solveUpTo } from "../../run/steps.ts";
import type { TaskContext } from "../engine/task.ts";

/** The warnings of the picture's solution. If a step has failed there is none, so the steps before it are solved again. */
export async function warnings(
  { problem, solved, failedStep }: { problem: Problem; solved: Solved; failedStep?: number },
  { signal }: TaskContext,
): Promise<Warning[]> {
  if (failedStep === undefined) return findWarnings(problem, solved);
  const solver = { signal, backend: "cpu" } as const;
  const setting: Setting = { problem: realProblem(problem), mesh: solved.mesh, meshSeconds: 0, solver, solvers: [] };
  return findWarnings(problem, await solveUpTo(setting, emptyResult(setting), failedStep));
}
