import { create } from "zustand";
import type { Problem } from "../../problem/schema.ts";
import { runTask } from "../engine/client.ts";
import { toFailure } from "../engine/failure.ts";
import type { InputOf, OutputOf } from "../engine/tasks.ts";
import { sameSolution, useSolution } from "../state/solution.ts";
import { useWork } from "../state/work.ts";
import { currentStep, useCheckedStep } from "./choices.ts";
import type { checkTasks, Subject } from "./tasks.ts";

export type JobName = keyof typeof checkTasks;

/** The latest run of one check. While it runs, `output` is its progress, or else what the run before it found. */
export interface Job<Name extends JobName> {
  /** What `output` is true of. */
  about?: { problem: Problem; step: number };
  output?: OutputOf<Name>;
  error?: string;
  running?: { problem: Problem; controller: AbortController };
}

type Jobs = { [Name in JobName]?: Job<Name> };

const useJobs = create<Jobs>(() => ({}));

export const jobOf = <Name extends JobName>(name: Name): Job<Name> => (useJobs.getState()[name] as Job<Name>) ?? {};

export function setJob<Name extends JobName>(name: Name, change: Job<Name>): void {
  useJobs.setState({ [name]: { ...jobOf(name), ...change } });
}

/** These cannot be interrupted, and an abort that went unanswered would cost the worker its caches. */
const UNINTERRUPTIBLE: JobName[] = ["warnings", "indicator", "balance", "manufacture", "freefem"];

export function stopJob(name: JobName): void {
  jobOf(name).running?.controller.abort();
  setJob(name, { running: undefined });
}

/**
 * Runs a check of the problem in hand, on the mesh and the fields of the picture. Resolves with nothing if it fails, or
 * is stopped or overtaken.
 */
export async function startJob<Name extends JobName>(
  name: Name,
  settings: Omit<InputOf<Name>, keyof Subject>,
): Promise<OutputOf<Name> | undefined> {
  const { picture, forcedBackend: backend } = useSolution.getState();
  // The search for the cause of a failure takes only the mesh from the picture, and may solve.
  const ofFailure = "failedStep" in settings;
  if (!picture || (!ofFailure && (picture.preview || picture.partial))) return undefined;
  stopJob(name);
  const { problem } = useWork.getState();
  const about = { problem, step: currentStep(problem) };
  const controller = new AbortController();
  const record = (change: Job<Name>) => controller.signal.aborted || setJob(name, change);
  record({ running: { problem, controller } });
  try {
    const solved: Subject["solved"] = picture.result;
    const input = {
      ...about,
      solved,
      backend,
      ...settings,
    } as InputOf<Name>;
    const output = await runTask(name, input, {
      signal: UNINTERRUPTIBLE.includes(name) && !ofFailure ? undefined : controller.signal,
      onProgress: (partial) => record({ about, output: partial as OutputOf<Name>, error: undefined }),
    });
    record({ about, output, error: undefined, running: undefined });
    return controller.signal.aborted ? undefined : output;
  } catch (error) {
    record({ about, output: undefined, error: toFailure(error).reason, running: undefined });
    return undefined;
  }
}

/** A job, and whether what it found is about some other problem or step than the one in hand. */
export function useJob<Name extends JobName>(name: Name): Job<Name> & { outdated: boolean } {
  const job = (useJobs((jobs) => jobs[name]) as Job<Name> | undefined) ?? {};
  const step = useCheckedStep();
  const about = job.about?.problem;
  const same = useWork(
    ({ problem }) =>
      !about || (sameSolution(about, problem) && (name !== "study" || about.outputs === problem.outputs)),
  );
  const outdated = !same || (job.about !== undefined && job.about.step !== step && name !== "warnings");
  return { ...job, error: outdated ? undefined : job.error, outdated };
}

useWork.subscribe((work, before) => {
  for (const [name, { running }] of Object.entries(useJobs.getState())) {
    if (running && !sameSolution(running.problem, work.problem)) stopJob(name as JobName);
  }
  if (work.opening !== before.opening) useJobs.setState({}, true);
});
