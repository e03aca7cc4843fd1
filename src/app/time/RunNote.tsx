import { CircleAlert } from "lucide-react";
import { usePlayer } from "./player.ts";
import type { Run } from "./run.ts";

/** Why a run ended early, or that it has more frames than its budget of memory holds. */
export function RunNote({ run }: { run: Run }) {
  const outcome = usePlayer(() => run.outcome);
  const spacing = usePlayer(() => (run.endless ? 1 : (run.reel.frames[1]?.number ?? 1)));
  if (outcome?.kind === "halted") {
    return (
      <p className="player-note" role="alert">
        <CircleAlert size={15} aria-hidden />
        <span>{outcome.reason} The frames so far are kept, each with its own colour range.</span>
      </p>
    );
  }
  if (spacing === 1) return null;
  return (
    <p className="player-note" role="note">
      To stay within {run.reel.budget / 1e6} MB, one frame in {spacing} is kept. The outputs have them all.
    </p>
  );
}
