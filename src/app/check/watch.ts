import type { Warning as Found } from "../../check/warnings/warnings.ts";
import { stepDegrees } from "../../problem/degrees.ts";
import { type Picture, sameSolution, useSolution } from "../state/solution.ts";
import { setUi, useUi, type Warning } from "../state/ui.ts";
import { editAt, useWork } from "../state/work.ts";
import { choose, currentStep, type Topic, useChoices } from "./choices.ts";
import { startJob } from "./jobs.ts";

export const INDICATOR = "Error indicator";

/** A drag of a slider has the worker to itself, and is checked when it rests. */
const REST_MS = 250;

const TOPICS: Partial<Record<Found["kind"], [Topic, string]>> = {
  "reaction-layer": ["adapt", "Refine the layer"],
  wavelength: ["study", "Study convergence"],
  locking: ["study", "Study convergence"],
};

function openTab({ step }: Found, topic = useChoices.getState().topic): void {
  choose({ topic, step });
  setUi({ tab: "check", panelOpen: true });
}

export function remedyFor(found: Found): Warning["action"] {
  if (found.kind === "peclet") {
    return { label: "Stabilise with SUPG", run: () => editAt(["steps", found.step, "stabilization"], "supg") };
  }
  const step = useWork.getState().problem.steps[found.step];
  if (found.kind === "locking" && step && "solve" in step && stepDegrees(step).includes(1)) {
    return { label: "Use quadratic elements", run: () => editAt(["steps", found.step, "degree"], 2) };
  }
  const [topic, label] = TOPICS[found.kind] ?? [];
  return label ? { label, run: () => openTab(found, topic) } : undefined;
}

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

/** The picture, if it is that of the problem in hand. */
function currentPicture(): Picture | undefined {
  const [{ picture }, { problem, opening }] = [useSolution.getState(), useWork.getState()];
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
