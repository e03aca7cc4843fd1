import type { CSSProperties, KeyboardEvent } from "react";
import { seek, stepBy, usePlayer } from "./player.ts";
import type { Run } from "./run.ts";
import { frameAt, timeText } from "./show.ts";

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/** The arrows go by kept frames, which may be several notches apart. */
function onKeyDown(event: KeyboardEvent): void {
  if (!Object.hasOwn(STEPS, event.key)) return;
  event.preventDefault();
  stepBy(STEPS[event.key]);
}

/** The time line. Its track shows how far the run has been computed. */
export function Scrubber({ run }: { run: Run }) {
  const frame = usePlayer(({ place }) => frameAt(run, place));
  const computed = usePlayer(() => run.reel.last.number);
  const first = run.reel.frames[0].number;
  const share = (number: number) => `${(100 * (number - first)) / (run.length - first || 1)}%`;
  return (
    <input
      type="range"
      className="slider scrubber"
      aria-label="Time"
      aria-valuetext={timeText(run, frame)}
      min={first}
      max={run.length}
      value={frame.number}
      style={{ "--filled": share(frame.number), "--computed": share(computed) } as CSSProperties}
      onChange={({ target }) => seek(target.valueAsNumber)}
      onKeyDown={onKeyDown}
    />
  );
}
