import { CircleAlert, CirclePause, Hourglass, LoaderCircle } from "lucide-react";
import { useEffect, useState } from "react";
import type { ProblemProgress } from "../../../problem/result.ts";
import { plural } from "../../../support/words.ts";
import type { Failure } from "../../engine/failure.ts";
import { startsWith } from "../../model/paths.ts";
import { ResidualCurve } from "../../solver/ResidualCurve.tsx";
import { formatResidual } from "../../solver/words.ts";
import { useMotion } from "../../state/motion.ts";
import { useSolution, useStatus } from "../../state/solution.ts";
import { solveAgain, solveLarge, stopSolving } from "../../state/solve-loop.ts";
import { reveal, useUi } from "../../state/ui.ts";
import { useWork } from "../../state/work.ts";
import type { Notice } from "./notice.ts";

/** A solve that is over sooner needs no notice, and nor does a mistake that the next keystroke mends. */
const PATIENCE_MS = { solve: 800, mistake: 600 };

const PHASES: Record<ProblemProgress["phase"], string> = {
  mesh: "Building the mesh",
  assemble: "Assembling",
  precondition: "Preparing the solver",
  iterate: "Iterating",
};

/** Whether `active` has held for `ms`, counted afresh whenever `since` changes. */
function useLasting(active: boolean, ms: number, since?: unknown): boolean {
  const [lasted, setLasted] = useState<{ since: unknown }>();
  useEffect(() => {
    if (!active) return setLasted(undefined);
    const timer = setTimeout(() => setLasted({ since }), ms);
    return () => clearTimeout(timer);
  }, [active, ms, since]);
  return active && lasted !== undefined && lasted.since === since;
}

function progressText(progress: ProblemProgress | undefined, steps: number): string {
  if (!progress) return "Starting";
  const { phase, step, residual, iterations } = progress;
  const which = phase !== "mesh" && steps > 1 ? `, step ${step + 1} of ${steps}` : "";
  const reached = `: residual ${formatResidual(residual)} after ${plural(iterations, "iteration")}`;
  return `${PHASES[phase]}${which}${phase === "iterate" ? reached : ""}`;
}

function useProgressNotice(solving: boolean): Notice | undefined {
  const last = useSolution((solution) => (solving ? solution.last : undefined));
  // Counted from the last picture, so that edits whose solves keep up show nothing.
  const long = useLasting(solving, PATIENCE_MS.solve, last);
  const progress = useSolution((solution) => (long ? solution.progress : undefined));
  const steps = useWork((work) => work.problem.steps.length);
  if (!long) return undefined;
  return {
    id: "progress",
    tone: "progress",
    icon: LoaderCircle,
    title: "Solving",
    paragraphs: [progressText(progress, steps)],
    figure: <ResidualCurve />,
    action: { label: "Stop", run: stopSolving },
  };
}

function remedyOf({ code, details: { path } }: Failure, compact?: boolean): Notice["action"] {
  if (code === "backend") return { label: "Try again", run: solveAgain };
  if (!path || compact) return undefined;
  return { label: "Show me", run: () => reveal(code === "singular" ? [...path.slice(0, 2), "boundary"] : path) };
}

/** Why the picture is not that of the current problem, and what to do about it. */
export function useStatusNotice(compact?: boolean): Notice | undefined {
  const status = useStatus();
  const { kind } = status;
  const hasFields = useSolution(({ picture }) => Boolean(picture?.result.steps.length));
  const editing = useUi((ui) => ui.editing);
  const sliding = useWork((work) => work.beforeSlide !== undefined);
  // The preview of a run plays on while it is verified.
  const playing = useMotion((motion) => motion.control !== undefined);
  const progress = useProgressNotice(!sliding && (kind === "solving" || (kind === "preview" && !playing)));
  const mistaken = useLasting(kind === "invalid" || kind === "failed", PATIENCE_MS.mistake);
  const title = hasFields ? "This picture is out of date" : "Not solved";
  const error = { id: "status", tone: "error", icon: CircleAlert, title } as const;
  switch (status.kind) {
    case "stopped": {
      const action = { label: "Solve again", run: solveAgain };
      return { ...error, tone: "warning", icon: CirclePause, paragraphs: ["The solve was stopped."], action };
    }
    case "large": {
      const unknowns = plural(Number(status.unknowns.toPrecision(2)), "unknown");
      const advice = compact ? "" : " You can make the mesh coarser first.";
      return {
        id: "status",
        tone: "warning",
        icon: Hourglass,
        title: "This is a large problem",
        paragraphs: [`It has about ${unknowns}, which may take a long time and much memory.${advice}`],
        action: { label: "Solve it", run: solveLarge, primary: true },
      };
    }
    case "invalid":
      return mistaken ? { ...error, paragraphs: [status.reason] } : undefined;
    case "failed": {
      if (!mistaken) return undefined;
      const { reason, details } = status.failure;
      // The message stands at the field that is being typed in, and once is enough.
      if (!compact && details.path && editing && startsWith(details.path, editing)) return { ...error, paragraphs: [] };
      const notes = [...new Set(details.meshNotes)].map((note) => `Note on the mesh: ${note}`);
      return { ...error, paragraphs: [reason, ...notes], action: remedyOf(status.failure, compact) };
    }
    default:
      return progress;
  }
}
