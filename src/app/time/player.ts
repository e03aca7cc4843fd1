import { create } from "zustand";
import { clamp } from "../../support/numbers.ts";
import { isEmbedded } from "../state/open.ts";
import { useWork } from "../state/work.ts";
import type { Run } from "./run.ts";

/** Frames a second at the usual speed. A run with an end is stretched or squeezed to last between these seconds. */
const PACE = { frames: 25, endless: 30, shortest: 4, longest: 20 };
/** A screen shows no more frames a second than this. */
const SCREEN = 60;
/** An embed shows the end of its run for this long before it starts again. */
const LOOP_PAUSE_S = 1;

export interface PlayerState {
  run?: Run;
  /** The place in the run, in frames. It may lie ahead of those that have been computed. */
  place: number;
  playing: boolean;
  /** Whether the user has chosen the instant on show, by pausing, stepping or scrubbing. */
  held: boolean;
  /** Whether the player is on the screen, in a tab that is in front. */
  watched: boolean;
  /** While a video is made, the controls wait. */
  filming: boolean;
  /** Counts the run's news. */
  news: number;
}

export const usePlayer = create<PlayerState>(() => ({
  place: 0,
  playing: false,
  held: false,
  watched: !isEmbedded,
  filming: false,
  news: 0,
}));

export const prefersStillness = (): boolean => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** Frames a second. */
export function paceOf({ start }: Run): number {
  const speed = useWork.getState().problem.view?.speed ?? 1;
  if (!start.frames) return speed * PACE.endless;
  return (speed * start.frames) / clamp(start.frames / PACE.frames, PACE.shortest, PACE.longest);
}

export const strideOf = (run: Run): number => (run.endless ? Math.ceil(paceOf(run) / SCREEN) : 1);

const isOver = (run: Run, place: number) => !run.computing && place >= run.length;

/** Goes to a place, and pauses there. */
export function seek(place: number): void {
  usePlayer.setState({ place, playing: false, held: true });
}

export function togglePlaying(): void {
  const { run, place, playing } = usePlayer.getState();
  if (!run) return;
  if (playing) seek(run.reel.frames[run.reel.indexAt(place)].number);
  else
    usePlayer.setState({ playing: true, held: false, place: isOver(run, place) ? run.reel.frames[0].number : place });
}

/** Goes some kept frames on or back. Past the last, it waits for the next to be computed. */
export function stepBy(count: number): void {
  const { run, place } = usePlayer.getState();
  if (!run) return;
  const { frames, last } = run.reel;
  const next = frames[Math.max(0, run.reel.indexAt(place) + count)];
  seek(next?.number ?? last.number + Number(run.computing));
}

let clock: { request: number; time?: number; atEnd: number } | undefined;

function tick(time: number): void {
  const { run, place } = usePlayer.getState();
  if (!clock || !run) return;
  const seconds = (time - (clock.time ?? time)) / 1000;
  const atEnd = isOver(run, place) ? clock.atEnd + seconds : 0;
  clock = { request: requestAnimationFrame(tick), time, atEnd };
  const next = Math.min(place + seconds * paceOf(run), run.reel.last.number);
  if (next > place) usePlayer.setState({ place: next });
  // A run that was given up for an edit waits for the one that replaces it.
  else if (!isOver(run, place) || !run.outcome) return;
  else if (!isEmbedded || run.outcome.kind === "halted") usePlayer.setState({ playing: false });
  else if (atEnd > LOOP_PAUSE_S) usePlayer.setState({ place: 0 });
}

usePlayer.subscribe(({ run, place, playing, watched }) => {
  const moving = run !== undefined && playing && watched;
  if (moving) clock ??= { request: requestAnimationFrame(tick), atEnd: 0 };
  else if (clock) {
    cancelAnimationFrame(clock.request);
    clock = undefined;
  }
  if (!run) return;
  // A run with no end stays two frames ahead of the eye, so that computing and drawing overlap.
  if (run.endless) run.want(moving ? place + 2 * strideOf(run) : Math.floor(place), moving ? strideOf(run) : 1);
  else run.want(watched || !isEmbedded ? Infinity : 0);
});
