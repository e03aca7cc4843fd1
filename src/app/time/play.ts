import type { Problem } from "../../problem/schema.ts";
import type { RunStart } from "../engine/run-tasks.ts";
import { type RunControl, useMotion } from "../state/motion.ts";
import { type Outcome, type Picture, RUNNING, type Solution, useSolution } from "../state/solution.ts";
import { formatsOf } from "./formats.ts";
import { type PlayerState, prefersStillness, usePlayer } from "./player.ts";
import { Run } from "./run.ts";
import { rewindFor } from "./show.ts";
import { canSteer } from "./steering.ts";

/** The old frame stays for this long while a new run hurries to its instant. Then the hurry itself is shown. */
const CATCH_UP_MS = 600;

export interface Beginning extends Pick<Solution, "outputs"> {
  picture: Picture;
  /** Whether the player has a preview of this very run. That plays on until this one is complete. */
  verifying: boolean;
  conclude(problem: Problem, outcome: Outcome): void;
}

/** Where a new run takes over. After a slider's move that is the same instant; another equation plays from its start. */
function takeOver(run: Run): Pick<PlayerState, "place" | "playing" | "held"> {
  const { run: old, place, playing, held } = usePlayer.getState();
  if (old?.picture.opening !== run.picture.opening || old.endless !== run.endless)
    return { place: 0, playing: !prefersStillness(), held: false };
  const sameSteps = old.picture.problem.steps === run.picture.problem.steps;
  if (!run.endless && (held || sameSteps)) {
    const share = Math.min(1, place / ((old.start.frames as number) - 1));
    return { place: Math.round(share * run.length), playing, held };
  }
  return { place: 0, playing: playing || !(held || prefersStillness()), held };
}

/** Computes until a frame is there, the run ends, or the time is up. */
function catchUp(run: Run, place: number, ms: number | undefined, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (ms !== undefined) setTimeout(resolve, ms);
    signal.addEventListener("abort", () => resolve());
    run.onNews = () => (run.outcome || run.reel.last.number > place) && resolve();
    run.want(Infinity);
  });
}

function close(): void {
  usePlayer.getState().run?.retire();
  usePlayer.setState({ run: undefined, playing: false });
  useMotion.setState({}, true);
}

/** Puts a run that has begun into the player. It resolves once the run is on show, which is usually before its end. */
export async function play(beginning: Beginning, start: RunStart, signal: AbortSignal): Promise<Outcome> {
  const { picture, outputs, verifying, conclude } = beginning;
  const run = new Run(start, picture, outputs);
  const { place } = takeOver(run);
  if (verifying && !run.endless) await catchUp(run, Infinity, undefined, signal);
  else if (place > 0) await catchUp(run, place, CATCH_UP_MS, signal);
  if (signal.aborted) {
    run.retire();
    signal.throwIfAborted();
  }

  let { problem } = picture;
  const control: RunControl = {
    steer(next) {
      if (!run.endless || !run.computing || !canSteer(problem, next)) return false;
      problem = next;
      run.alter({ problem, rewind: rewindFor(run) });
      return true;
    },
    retire: () => run.retire(),
    close,
  };
  const publish = () => {
    if (useSolution.getState().picture !== run.picture)
      useSolution.setState({ picture: run.picture, outputs: run.outputs });
    usePlayer.setState(({ news, place, playing, held }) => {
      // Whoever wants no motion gets the last instant, as the answer.
      const toEnd = run.outcome && !playing && !held && prefersStillness();
      return { news: news + 1, place: toEnd ? run.length : place };
    });
  };
  run.onNews = () => {
    publish();
    if (run.outcome) conclude(problem, run.outcome);
  };
  usePlayer.setState({ ...takeOver(run), run });
  useMotion.setState({ control, formats: formatsOf(run) });
  publish();
  return run.outcome ?? RUNNING;
}
