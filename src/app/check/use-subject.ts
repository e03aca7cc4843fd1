import { useEffect } from "react";
import type { SolveStep } from "../../problem/schema.ts";
import type { InputOf } from "../engine/tasks.ts";
import { useMesh, useStatus, useVerifiedResult } from "../state/solution.ts";
import { useProblem } from "../state/work.ts";
import { useCheckedStep } from "./choices.ts";
import { type JobName, startJob, stopJob, useJob } from "./jobs.ts";
import type { Subject } from "./tasks.ts";

/** What the sections of the tab are about. They are shown only while the problem has a solve step. */
export function useSubject() {
  const [problem, index] = [useProblem(), useCheckedStep()];
  return {
    problem,
    index,
    step: problem.steps[index] as SolveStep,
    mesh: useMesh(),
    solved: useStatus().kind === "solved",
  };
}

const REST_MS = 150;

/** A job that runs by itself for each new solution. Without `settings` it does not run. */
export function useLiveJob<Name extends JobName>(name: Name, settings: Omit<InputOf<Name>, keyof Subject> | undefined) {
  const { index, solved } = useSubject();
  const result = useVerifiedResult();
  const key = JSON.stringify(settings);
  useEffect(() => {
    if (!key || !solved || !result || index < 0) return;
    const timer = setTimeout(() => startJob(name, JSON.parse(key)), REST_MS);
    return () => {
      clearTimeout(timer);
      stopJob(name);
    };
  }, [name, key, solved, result, index]);
  return useJob(name);
}
