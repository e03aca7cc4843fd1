import type { Problem } from "../../problem/schema.ts";
import { FRAME_BUDGET } from "../../run/time/frame-store.ts";
import type { Stroke } from "../engine/brush.ts";
import { runTask } from "../engine/client.ts";
import { toFailure } from "../engine/failure.ts";
import type { AdvanceReply, RunStart } from "../engine/run-tasks.ts";
import { isEmbedded } from "../state/open.ts";
import type { Outcome, Picture, Solution } from "../state/solution.ts";
import { type NumberedFrame, Reel } from "./reel.ts";

/** A course page may hold many embeds. */
const BUDGET = isEmbedded ? FRAME_BUDGET / 4 : FRAME_BUDGET;

const LOST = "The solver stopped unexpectedly. It may have run out of memory.";

/** What the user has done to a run, and the worker has not heard of yet. */
interface Change {
  rewind?: NumberedFrame;
  problem?: Problem;
  strokes?: Stroke[];
}

/** The page's side of a run in the worker: it asks for frames, one request at a time, and keeps them. */
export class Run {
  readonly start: Omit<RunStart, "first">;
  readonly reel: Reel;
  /** Its problem, with the latest reports. At the end, the whole result. */
  picture: Picture;
  outputs: Solution["outputs"];
  /** Set once it has ended. */
  outcome: Outcome | undefined;
  /** Called when it has new frames, or has ended. */
  onNews = () => {};
  private readonly stopper = new AbortController();
  private change: Change | undefined;
  private wanted = { upTo: 0, stride: 1 };
  private busy = false;

  constructor({ first, ...start }: RunStart, picture: Picture, outputs: Solution["outputs"]) {
    this.start = start;
    this.picture = { ...picture, partial: true };
    this.outputs = outputs;
    this.reel = new Reel(BUDGET, !this.endless);
    this.reel.add([{ ...first, number: 0 }]);
  }

  get endless(): boolean {
    return this.start.to === undefined;
  }

  get computing(): boolean {
    return !this.outcome && !this.stopper.signal.aborted;
  }

  /** The number of its last frame, computed or to come. */
  get length(): number {
    return this.computing && this.start.frames ? this.start.frames - 1 : this.reel.last.number;
  }

  /** Computes as far as this frame. A run with no end sends only one frame in `stride`. */
  want(upTo: number, stride = 1): void {
    this.wanted = { upTo, stride };
    void this.pull();
  }

  /** Changes a run with no end: at its newest instant, or at the kept frame to rewind to. */
  alter({ strokes = [], ...change }: Change): void {
    const { rewind, problem, strokes: earlier = [] } = this.change ?? {};
    this.change = {
      rewind: rewind ?? change.rewind,
      problem: change.problem ?? problem,
      strokes: [...earlier, ...strokes],
    };
    void this.pull();
  }

  /** Stops computing, with nothing to tell. */
  retire(): void {
    this.stopper.abort();
  }

  halt(reason: string): void {
    if (!this.computing) return;
    this.retire();
    this.outcome = { kind: "halted", reason };
    this.onNews();
  }

  private async pull(): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    while (this.computing && (this.change || this.reel.last.number < this.wanted.upTo)) {
      const { change, start, stopper } = this;
      this.change = undefined;
      const goesOn = !change?.rewind && this.reel.last.number < this.wanted.upTo;
      const stride = goesOn ? this.wanted.stride : 0;
      const reply = await runTask("advance", { id: start.id, stride, ...change }, { signal: stopper.signal }).catch(
        (error): AdvanceReply => ({ frames: [], failure: toFailure(error) }),
      );
      if (!reply) this.halt(LOST);
      else if (this.computing) this.receive(reply, change, stride);
    }
    this.busy = false;
  }

  private receive({ frames, solution, readings, failure }: AdvanceReply, change: Change = {}, stride: number): void {
    const { reel, picture } = this;
    const { number } = change.rewind ?? reel.last;
    if (stride > 0) reel.add(frames.map((frame, k) => ({ ...frame, number: number + (k + 1) * stride })));
    else if (frames.length > 0) reel.replace({ ...frames[0], number });
    if (solution || change.problem) {
      const result = solution ? { ...solution, mesh: picture.result.mesh } : picture.result;
      const preview = result.steps.some((step) => !step.verified);
      this.picture = { ...picture, problem: change.problem ?? picture.problem, result, preview, partial: !readings };
    }
    if (readings) {
      this.outputs = { specs: picture.problem.outputs, readings };
      this.outcome = { kind: this.picture.preview ? "preview" : "solved" };
    }
    if (failure) this.halt(failure.reason);
    else this.onNews();
  }
}
