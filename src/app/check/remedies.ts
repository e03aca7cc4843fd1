import type { Remedy } from "../../check/warnings/finding.ts";
import type { Warning as Found } from "../../check/warnings/warnings.ts";
import { stepDegrees } from "../../problem/degrees.ts";
import { runTask } from "../engine/client.ts";
import { toFailure } from "../engine/failure.ts";
import { drawRegion } from "../geometry/drawing.ts";
import { setIn } from "../model/paths.ts";
import { sameSolution } from "../state/solution.ts";
import { prepare } from "../state/solve-loop.ts";
import { setUi, toast, type Warning } from "../state/ui.ts";
import { edit, editAt, setView, useWork } from "../state/work.ts";
import { choose, type Topic, useChoices } from "./choices.ts";

const TOPICS: Partial<Record<Found["kind"], [Topic, string]>> = {
  "reaction-layer": ["adapt", "Refine the layer"],
  wavelength: ["study", "Study convergence"],
  locking: ["study", "Study convergence"],
};

function openTab({ step }: Found, topic = useChoices.getState().topic): void {
  choose({ topic, step });
  setUi({ tab: "check", panelOpen: true });
}

/** So that the user sees what became of the cells, unless they chose otherwise. */
function showEdges(): void {
  const { view } = useWork.getState().problem;
  if (view?.edges === undefined) setView({ ...view, edges: true });
}

function align(step: number, map: string[]): void {
  edit((problem) => setIn(setIn(problem, ["steps", step, "data"], "quadrature"), ["mesh", "map"], map));
  showEdges();
}

async function refine(step: number, signal: AbortSignal): Promise<void> {
  const { problem } = useWork.getState();
  const { mesh, steps } = await runTask("resolveData", { problem, step }, { signal });
  if (signal.aborted || !sameSolution(problem, useWork.getState().problem)) return;
  edit((current) => ({ ...current, mesh, steps }));
  showEdges();
}

function startRefining(step: number): void {
  prepare((signal) => refine(step, signal)).catch((error) => toast(toFailure(error).reason));
}

function dataRemedy(remedy: Remedy, step: number): Warning["action"] {
  switch (remedy.kind) {
    case "quadrature":
      return { label: "Use quadrature", run: () => editAt(["steps", step, "data"], "quadrature") };
    case "align":
      return { label: "Fit the mesh to it", run: () => align(step, remedy.map) };
    case "refine":
      return { label: "Refine there", run: () => startRefining(step) };
    case "region":
      return { label: "Draw a region", run: drawRegion };
  }
}

export function remedyFor(found: Found): Warning["action"] {
  if (found.remedy) return dataRemedy(found.remedy, found.step);
  if (found.degrees) {
    return { label: "Use Taylor-Hood elements", run: () => editAt(["steps", found.step, "degree"], found.degrees) };
  }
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
