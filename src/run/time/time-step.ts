import type { Frame, Result } from "../../problem/result.ts";
import { VfemError } from "../../support/errors.ts";
import { pacer } from "../../support/pacer.ts";
import { listOf } from "../../support/words.ts";
import type { Driver } from "../driver.ts";
import { FrameStore } from "./frame-store.ts";
import { TimeRun } from "./time-run.ts";

/** A run in time that could not go on, as when its solution blew up. */
export class HaltedError extends VfemError {
  /** The steps so far at the last good instant, with `times`, `history` and `frames` up to there. */
  readonly result: Result;

  constructor({ code, reason, details }: VfemError, result: Result) {
    super(code, reason, { ...details, meshNotes: result.mesh.notes });
    this.result = result;
  }
}

/** The times and outputs of frames, and the frames themselves if they are wanted. */
class Recording {
  private readonly times: number[] = [];
  private readonly history = new Map<string, number[]>();
  private readonly store: FrameStore | undefined;

  constructor(keepFrames: boolean | number = false) {
    if (keepFrames !== false) this.store = new FrameStore(keepFrames === true ? undefined : keepFrames);
  }

  add(frame: Frame): void {
    this.times.push(frame.time);
    for (const [name, value] of Object.entries(frame.outputs))
      if (!this.history.get(name)?.push(value)) this.history.set(name, [value]);
    this.store?.add(frame);
  }

  /** The outputs that never had a value. */
  get silent(): string[] {
    return [...this.history].filter(([, values]) => values.every(Number.isNaN)).map(([name]) => name);
  }

  get record(): Pick<Result, "times" | "history" | "frames"> {
    const { times, store, silent } = this;
    const history = Object.fromEntries([...this.history].filter(([name]) => !silent.includes(name)));
    return { times, history, ...(store && { frames: store.frames }) };
  }
}

/** The driver for a step with `time`: it runs to the end, and records the outputs at each frame. */
export const solveInTime: Driver = async (task, options) => {
  const { index, onFrame, keepFrames } = task;
  const schedule = TimeRun.scheduleOf(task);
  if (schedule.to === undefined) {
    const reason =
      'This run has no end, so only the page or ProblemRunner.start can play it. Add "to" to solve it here.';
    throw new VfemError("input", reason, { path: ["steps", index, "time"] });
  }
  const run = await TimeRun.start(task, schedule, options, pacer(options.signal));
  const recording = new Recording(keepFrames);
  try {
    for (;;) {
      const frame = await run.frame();
      recording.add(frame);
      await onFrame?.(frame);
      if (run.course.finished) break;
      await run.advance().catch(async (error) => {
        throw error instanceof VfemError
          ? new HaltedError(error, { ...(await run.result(false)), ...recording.record })
          : error;
      });
    }
    const outcome = await run.outcome();
    const { silent, record } = recording;
    if (silent.length > 0 && !task.problem.steps.slice(index + 1).some((step) => "time" in step))
      outcome.report.notes.push(`There is no history of ${listOf(silent)}: a later step sees the last instant alone.`);
    return { ...outcome, record };
  } finally {
    run.course.dispose();
  }
};
