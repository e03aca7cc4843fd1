import { type Picture, sameSolution, useSolution } from "../state/solution.ts";
import { setUi, useUi } from "../state/ui.ts";
import { isSliding, useWork } from "../state/work.ts";
import { currentStep, useChoices } from "./choices.ts";
import { startJob } from "./jobs.ts";
import { openTab, remedyFor } from "./remedies.ts";

export const INDICATOR = "Error indicator";

/** Quick edits have the worker to themselves, and are checked when they pause. */
const REST_MS = 250;

async function warn(): Promise<void> {
  const { picture } = useSolution.getState();
  const found = await startJob("warnings", {});
  if (picture !== currentPicture()) return;
  const warnings = (found ?? []).map((warning) => ({
    ...warning,
    id: `${warning.kind} ${warning.step}`,
    action: remedyFor(warning) ?? { label: "Why?", run: () => openTab(warning) },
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
  whenRested(() => currentPicture() && [currentPicture()], warn);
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
