import { Info } from "lucide-react";
import { useShallow } from "zustand/react/shallow";
import type { Result } from "../../problem/result.ts";
import { plural } from "../../support/words.ts";
import { Button } from "../controls/Button.tsx";
import { BackendSwitch } from "../solver/BackendSwitch.tsx";
import { BACKEND_NAMES, formatResidual, formatSeconds } from "../solver/words.ts";
import { useMotion } from "../state/motion.ts";
import { type Status, useSolution, useStatus, useVerifiedResult } from "../state/solution.ts";
import { showMessage } from "../state/ui.ts";

const HEADLINES: Record<Status["kind"], string> = {
  blank: "Nothing is drawn yet",
  solved: "Solved",
  preview: "Preview, not yet verified",
  solving: "Solving…",
  running: "Running",
  stopped: "Stopped",
  halted: "Stopped before the end",
  large: "Waiting to start a large solve",
  failed: "Not solved",
  invalid: "Not solved",
};

function figuresOf({ steps, meshSeconds }: Result): string[] {
  const total = (key: "unknowns" | "iterations" | "seconds") => steps.reduce((sum, step) => sum + step[key], 0);
  const inTime = steps.findLast((step) => step.time)?.time;
  return [
    plural(total("unknowns"), "unknown"),
    ...(inTime ? [`${plural(inTime.steps, "step")} in time`] : []),
    steps.every((step) => step.method === "direct") ? "direct" : plural(total("iterations"), "iteration"),
    `residual ${formatResidual(Math.max(...steps.map((step) => step.residual)))}`,
    formatSeconds(total("seconds") + meshSeconds),
  ];
}

const notesOf = (result: Result | undefined) => [
  ...new Set(result && [...result.steps.flatMap((step) => step.notes), ...result.mesh.notes]),
];

export function StatusBar({ compact }: { compact?: boolean }) {
  const status = useStatus();
  const result = useVerifiedResult();
  const solved = status.kind === "solved" && result;
  const running = status.kind === "running" && result;
  const paused = useMotion((motion) => motion.paused);
  const backends = new Set(result?.steps.map((step) => BACKEND_NAMES[step.backend]));
  // Those of a preview too, which may have fallen back to the CPU.
  const notes = useSolution(useShallow(({ picture }) => notesOf(picture?.result)));
  const summary = notes.length === 1 ? notes[0] : plural(notes.length, "note");
  const reason = status.kind === "failed" ? status.failure.reason : status.kind === "invalid" && status.reason;
  return (
    <div className="status-bar">
      <div role="status" aria-label="Solver status" className="status" data-kind={status.kind}>
        <strong>
          {running && paused ? "Paused" : HEADLINES[status.kind]}
          {(solved || running) && ` on ${[...backends].join(" and ")}`}
        </strong>
        {solved && !compact && figuresOf(result).map((figure) => <span key={figure}> · {figure}</span>)}
        {running && !compact && <span> · {figuresOf(result)[0]}</span>}
        {reason && <span className="visually-hidden">: {reason}</span>}
      </div>
      {notes.length > 0 && (
        <Button
          tone="quiet"
          className="status-notes"
          icon={Info}
          aria-label={summary}
          title={notes.join("\n")}
          onClick={() => showMessage("Notes on this solve", notes.join("\n\n"))}
        >
          {summary}
        </Button>
      )}
      {!compact && <BackendSwitch />}
    </div>
  );
}
