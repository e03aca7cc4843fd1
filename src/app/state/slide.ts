import type { Problem } from "../../problem/schema.ts";
import { edit, isSliding, useWork } from "./work.ts";

/** The hand rests when it has not moved for this long after seeing its answer. A held key repeats well within it. */
const REST_MS = 200;
/** It waits no longer than this for that answer, or for its picture. */
const LONGEST_WAIT_MS = 2500;

let timer: ReturnType<typeof setTimeout> | undefined;
let frame = 0;

function restIn(ms: number): void {
  cancelAnimationFrame(frame);
  clearTimeout(timer);
  timer = setTimeout(rest, ms);
}

/** An edit by a slider in motion. It is previewed; the panels, the checks and saving wait until the hand rests. */
export function slide(change: (problem: Problem) => Problem, group: string): void {
  restIn(LONGEST_WAIT_MS);
  edit(change, group, { sliding: true });
}

/** Tells that the answer to the latest move is in. It is drawn in the next frame, and on the screen by the one after. */
export function caughtUp(): void {
  if (!isSliding()) return;
  restIn(LONGEST_WAIT_MS);
  frame = requestAnimationFrame(() => {
    frame = requestAnimationFrame(() => restIn(REST_MS));
  });
}

export function rest(): void {
  clearTimeout(timer);
  if (isSliding()) useWork.setState(({ edits }) => ({ beforeSlide: undefined, edits: edits + 1 }));
}
