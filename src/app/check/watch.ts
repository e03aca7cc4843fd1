import type { ErrorCode } from "../../support/errors.ts";
import { firstPicture } from "../state/first-picture.ts";
import { type Picture, type Solution, sameSolution, useSolution } from "../state/solution.ts";
import { setUi, useUi } from "../state/ui.ts";
import { isSliding, useWork } from "../state/work.ts";
import { currentStep, useChoices } from "./choices.ts";
import { startJob } from "./jobs.ts";
import { remedyFor } from "./remedies.ts";

export const INDICATOR = "Error indicator";

/** Quick edits have the worker to themselves, and are checked when they pause. */
const REST_MS = 250;

/** Failures of a well-formed problem on a mesh that was built, whose cause a warning may name. */
const EXAMINED: ErrorCode[] = ["singular", "convergence"];

/** The attempt at the problem in hand, if it has failed or blown up, and the hand rests. */
function currentFailure(): Solution["last"] {
  const { last } = useSolution.getState();
  const failed = last?.outcome.kind === "failed" || last?.outcome.kind === "halted";
  return failed && !isSliding() && sameSolution(last.problem, useWork.getState().problem) ? last : undefined;
}

function failedStepOf({ problem, outcome }: NonNullable<Solution["last"]>): number | undefined {
  if (outcome.kind !== "failed") return problem.steps.findLastIndex((step) => "solve" in step && step.time);
  const [section, step] = outcome.failure.details.path ?? [];
  return section === "steps" && EXAMINED.includes(outcome.failure.code) ? Number(step) : undefined;
}

function examine(failure: Solution["last"]) {
  if (!failure) return startJob("warnings", {});
  const failedStep = failedStepOf(failure);
  return failedStep === undefined ? undefined : startJob("warnings", { failedStep });
}

const toExamine = () => currentFailure() ?? currentPicture();

async function warn(): Promise<void> {
  await firstPicture;
  const subject = toExamine();
  if (!subject) return;
  const found = await examine(currentFailure());
  if (subject !== toExamine()) return;
  const warnings = (found ?? []).map((warning) => ({
    ...warning,
    id: `${warning.kind} ${warning.step}`,
    action: remedyFor(warning),
  }));
  if (warnings.length > 0 || useUi.getState().warnings.length > 0) setUi({ warnings });
}

async function indicate(): Promise<void> {
  const { picture } = useSolution.getState();
  const indicator = await startJob("indicator", {});
  if (indicator && picture === currentPicture()) setUi({ cellFields: { [INDICATOR]: indicator.cells } });
}

/** The picture, if it is the verified one of the problem in hand, and the hand rests. */
function currentPicture(): Picture | undefined {
  const [{ picture }, { problem, opening }] = [useSolution.getState(), useWork.getState()];
  if (picture?.preview || picture?.partial || isSliding()) return undefined;
  return picture?.opening === opening && sameSolution(picture.problem, problem) ? picture : undefined;
}

/** Calls `work` once the list from `subject` has changed and rested. An undefined subject cancels it. */
function whenRested(subject: () => unknown[] | undefined, work: () => void): void {
  let last: unknown[] | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const look = () => {
    const next = subject();
    if (next?.every((item, k) => item === last?.[k])) return;
    last = next;
    clearTimeout(timer);
    if (next) timer = setTimeout(work, REST_MS);
  };
  for (const store of [useSolution, useWork, useUi, useChoices]) store.subscribe(look);
}

/** Keeps the warnings, and the error indicator while it is wanted, in step with the picture, whatever the tab. */
export function startChecking(): void {
  whenRested(() => toExamine() && [toExamine()], warn);
  whenRested(() => {
    const [picture, { view }] = [currentPicture(), useWork.getState().problem];
    const wanted = useUi.getState().tab === "check" || [view?.show, view?.beside?.show].includes(INDICATOR);
    return wanted && picture?.result.steps.length ? [picture, currentStep(picture.problem)] : undefined;
  }, indicate);
  // An indicator of the last solution must not be drawn as that of the new one.
  useSolution.subscribe(({ picture }, before) => {
    if (picture !== before.picture && useUi.getState().cellFields) setUi({ cellFields: undefined });
  });
}
