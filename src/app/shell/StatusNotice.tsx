import { CircleAlert, CirclePause, Hourglass } from "lucide-react";
import { plural } from "../../support/words.ts";
import { Button } from "../controls/Button.tsx";
import { startsWith } from "../model/paths.ts";
import { useMotion } from "../state/motion.ts";
import { useSolution, useStatus } from "../state/solution.ts";
import { solveAgain, solveLarge } from "../state/solve-loop.ts";
import { reveal, useUi } from "../state/ui.ts";
import { useWork } from "../state/work.ts";
import { Notice } from "./Notice.tsx";
import { ProgressNotice } from "./ProgressNotice.tsx";

/** Why the picture is not that of the current problem, and what to do about it. */
export function StatusNotice({ compact }: { compact?: boolean }) {
  const status = useStatus();
  const hasFields = useSolution(({ picture }) => Boolean(picture?.result.steps.length));
  const editing = useUi((ui) => ui.editing);
  const sliding = useWork((work) => work.beforeSlide !== undefined);
  const playing = useMotion((motion) => motion.control !== undefined);
  const title = hasFields ? "This picture is out of date" : "Not solved";
  switch (status.kind) {
    case "solved":
    case "running":
    case "halted":
      return null;
    case "preview":
      // The preview of a run plays on while it is verified.
      return sliding || playing ? null : <ProgressNotice />;
    case "solving":
      return sliding ? null : <ProgressNotice />;
    case "stopped":
      return (
        <Notice
          tone="warning"
          icon={CirclePause}
          title={title}
          actions={<Button onClick={solveAgain}>Solve again</Button>}
        >
          <p>The solve was stopped.</p>
        </Notice>
      );
    case "large":
      return (
        <Notice
          tone="warning"
          icon={Hourglass}
          title="This is a large problem"
          actions={
            <Button tone="primary" onClick={solveLarge}>
              Solve it
            </Button>
          }
        >
          <p>
            It has about {plural(Number(status.unknowns.toPrecision(2)), "unknown")}, which may take a long time and
            much memory.{!compact && " You can make the mesh coarser first."}
          </p>
        </Notice>
      );
    case "invalid":
      return (
        <Notice tone="error" icon={CircleAlert} title={title}>
          <p>{status.reason}</p>
        </Notice>
      );
    case "failed": {
      const { code, reason, details } = status.failure;
      const { path, meshNotes } = details;
      // The message stands at the field that is being typed in, and once is enough.
      if (path && editing && startsWith(path, editing)) return <Notice tone="error" icon={CircleAlert} title={title} />;
      const actions =
        code === "backend" ? (
          <Button onClick={solveAgain}>Try again</Button>
        ) : (
          path &&
          !compact && (
            <Button onClick={() => reveal(code === "singular" ? [...path.slice(0, 2), "boundary"] : path)}>
              Show me
            </Button>
          )
        );
      return (
        <Notice tone="error" icon={CircleAlert} title={title} actions={actions}>
          <p>{reason}</p>
          {[...new Set(meshNotes)].map((note) => (
            <p key={note}>Note on the mesh: {note}</p>
          ))}
        </Notice>
      );
    }
  }
}
