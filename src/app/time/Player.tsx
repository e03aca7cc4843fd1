import { Brush, ChartLine, Pause, Play, RotateCcw, Square, StepBack, StepForward } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { IconButton } from "../controls/IconButton.tsx";
import { Select } from "../controls/Select.tsx";
import { solveAgain } from "../state/solve-loop.ts";
import { patchView, useWork } from "../state/work.ts";
import { BrushSettings } from "./BrushSettings.tsx";
import { History } from "./History.tsx";
import { stepBy, togglePlaying, usePlayer } from "./player.ts";
import { RunNote } from "./RunNote.tsx";
import type { Run } from "./run.ts";
import { Scrubber } from "./Scrubber.tsx";
import { timeText } from "./show.ts";
import { useKeys } from "./use-keys.ts";
import { useWatched } from "./use-watched.ts";
import "./player.css";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 8, 16];
/** On a lower screen the plots wait to be asked for, and leave the room to the picture. */
const ROOMY = "(min-height: 640px) and (min-width: 761px)";

const setSpeed = (speed: number | undefined) => speed && patchView({ speed: speed === 1 ? undefined : speed });

/** A complete run is only played again. Any other is computed again. */
function restart(run: Run): void {
  usePlayer.setState({ place: run.endless ? usePlayer.getState().place : 0, playing: true, held: false });
  if (run.endless || run.outcome?.kind === "halted") solveAgain();
}

function Controls({ run, compact }: { run: Run; compact?: boolean }) {
  const playing = usePlayer((player) => player.playing);
  const filming = usePlayer((player) => player.filming);
  const computing = usePlayer(() => run.computing);
  const hasOutputs = usePlayer(() => run.reel.history.size > 0);
  const speed = useWork((work) => work.problem.view?.speed ?? 1);
  const brush = useWork((work) => work.problem.view?.brush);
  const [plotted, setPlotted] = useState(() => matchMedia(ROOMY).matches);
  const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
  const lastBrush = useRef(brush);
  const toggleBrush = () => {
    lastBrush.current = brush ?? lastBrush.current;
    patchView({ brush: brush ? undefined : (lastBrush.current ?? {}) });
  };
  const keys = {
    " ": togglePlaying,
    ",": () => stepBy(-1),
    ".": () => stepBy(1),
    r: () => restart(run),
    "<": () => setSpeed(speeds[speeds.indexOf(speed) - 1]),
    ">": () => setSpeed(speeds[speeds.indexOf(speed) + 1]),
  };
  useKeys(filming ? {} : keys);
  return (
    <section className="player" aria-label="Player" inert={filming}>
      <div className="player-line">
        <IconButton
          icon={playing ? Pause : Play}
          label={playing ? "Pause" : "Play"}
          aria-keyshortcuts="Space"
          onClick={togglePlaying}
        />
        <IconButton icon={RotateCcw} label="Restart" aria-keyshortcuts="R" onClick={keys.r} />
        <IconButton
          icon={StepBack}
          label="Previous frame"
          className="player-step"
          aria-keyshortcuts=","
          onClick={keys[","]}
        />
        <IconButton
          icon={StepForward}
          label="Next frame"
          className="player-step"
          aria-keyshortcuts="."
          onClick={keys["."]}
        />
        <Scrubber run={run} />
        {computing && !run.endless && (
          <IconButton
            icon={Square}
            label="Stop computing"
            className="player-stop"
            onClick={() => run.halt(`You stopped the run at t = ${timeText(run, run.reel.last)}.`)}
          />
        )}
        <Select
          quiet
          label="Speed"
          value={speed}
          options={speeds.map((x) => [x, `${x}×`] as const)}
          onChange={setSpeed}
        />
        {run.endless && <IconButton icon={Brush} label="Brush" aria-pressed={Boolean(brush)} onClick={toggleBrush} />}
        {hasOutputs && (
          <IconButton
            icon={ChartLine}
            label="Plot the outputs"
            aria-pressed={plotted}
            onClick={() => setPlotted(!plotted)}
          />
        )}
      </div>
      {run.endless && brush && !compact && <BrushSettings run={run} brush={brush} />}
      <RunNote run={run} />
      {hasOutputs && plotted && <History run={run} />}
    </section>
  );
}

/** The controls of a run in time, under the picture. */
export function Player({ compact }: { compact?: boolean }) {
  const run = usePlayer((player) => player.run);
  const watched = useWatched();
  useEffect(() => usePlayer.setState({ watched }), [watched]);
  return run && <Controls key={run.picture.opening} run={run} compact={compact} />;
}
