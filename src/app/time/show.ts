import type { Result } from "../../problem/result.ts";
import { hasClock } from "../../problem/scope.ts";
import { numberText } from "../../viewer/colour/ticks.ts";
import { domainOf } from "../../viewer/geometry/domain.ts";
import { memo } from "../../viewer/geometry/memo.ts";
import type { Series } from "../../viewer/props.ts";
import { useMotion } from "../state/motion.ts";
import type { Picture } from "../state/solution.ts";
import { timedStep } from "../state/timed.ts";
import { useWork } from "../state/work.ts";
import { strideOf, usePlayer } from "./player.ts";
import type { NumberedFrame } from "./reel.ts";
import type { Run } from "./run.ts";

export const USUAL_BRUSH = { value: 1, size: 0.08 };

/** The frame on show. */
export const frameAt = ({ reel }: Run, place: number): NumberedFrame => reel.frames[reel.indexAt(place)];

/** A time with enough digits to tell it from the frames beside it. */
export function timeText({ reel }: Run, frame: NumberedFrame): string {
  const index = reel.indexAt(frame.number);
  const neighbour = reel.frames[index - 1] ?? reel.frames[index + 1];
  const gap = neighbour && Math.abs(frame.time - neighbour.time);
  return numberText(frame.time, gap ? Math.min(gap, Math.abs(frame.time) / 100 || gap) : undefined);
}

/** The frame to go back to, so that a change acts on what the user sees. None while the player keeps up with the run. */
export function rewindFor(run: Run): NumberedFrame | undefined {
  const { place, playing } = usePlayer.getState();
  const shown = frameAt(run, place);
  return run.reel.last.number - shown.number > (playing ? 4 * strideOf(run) : 0) ? shown : undefined;
}

/** The field that the brush paints: the one asked for, or else the one on show, or else the first. */
export function paintedField(run: Run): string {
  const { view } = useWork.getState().problem;
  const fields = timedStep(run.picture.problem)?.solve ?? [];
  return [view?.brush?.field, view?.show].find((name) => name && fields.includes(name)) ?? fields[0];
}

function paint(from: number[], to: number[]): void {
  const { run } = usePlayer.getState();
  if (!run) return;
  const { value, size } = { ...USUAL_BRUSH, ...useWork.getState().problem.view?.brush };
  const radius = size * domainOf(run.picture.result.mesh).radius;
  run.alter({ rewind: rewindFor(run), strokes: [{ field: paintedField(run), value, radius, from, to }] });
}

const resultAt = memo(({ result }: Picture, { fields, rates, time, outputs }: NumberedFrame): Result => {
  return { ...result, fields, rates, time, outputs, modes: undefined, kept: undefined };
});

const seriesOf = memo((run: Run, frames: readonly NumberedFrame[]): Series => ({ id: run, instants: frames }));

/** Gives the viewer the frame at the player's place. */
function show(): void {
  const { run, place, playing } = usePlayer.getState();
  if (!run) return;
  const { picture, reel, outcome } = run;
  const frame = frameAt(run, place);
  // Only the whole result has the fields of the later steps, and the notes on the outputs.
  const atEnd = !picture.partial && frame === reel.last;
  const next = {
    problem: picture.problem,
    preview: picture.preview,
    result: atEnd && !picture.result.modes ? picture.result : resultAt(picture, frame),
    // The last frames of a blow-up would leave the others no colours.
    series: outcome?.kind === "halted" ? undefined : seriesOf(run, reel.frames),
    caption: `${hasClock(picture.problem) ? "t =" : "time"} ${timeText(run, frame)}`,
    onPaint: run.endless && run.computing && useWork.getState().problem.view?.brush ? paint : undefined,
  };
  const { frame: shown, paused } = useMotion.getState();
  const same = shown && Object.entries(next).every(([key, value]) => shown[key as keyof typeof next] === value);
  const waits = run.endless && !playing;
  if (!same || paused !== waits)
    useMotion.setState({ frame: next, outputs: atEnd ? undefined : frame.outputs, paused: waits });
}

usePlayer.subscribe(show);
useWork.subscribe((work, before) => work.problem.view?.brush === before.problem.view?.brush || show());
