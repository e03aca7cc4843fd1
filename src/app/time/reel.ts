import type { Frame } from "../../problem/result.ts";
import { FrameStore } from "../../run/time/frame-store.ts";

/** A frame with its place in the run, counted from 0. */
export interface NumberedFrame extends Frame {
  number: number;
}

/** What a run with no end keeps of its recent past, so that its memory stops growing within seconds. */
export const RECENT = { frames: 300, readings: 5000 };

const bytesOf = ({ fields, rates }: Frame) =>
  [...Object.values(fields), ...Object.values(rates)].reduce((sum, { byteLength }) => sum + byteLength, 0);

/**
 * The frames of a run, within a budget of bytes, and the history of its outputs. A run with an end is thinned evenly
 * when the budget is full. One with no end forgets its oldest frames.
 */
export class Reel {
  /** Never changed in place. */
  frames: readonly NumberedFrame[] = [];
  readonly times: number[] = [];
  readonly history = new Map<string, number[]>();
  readonly budget: number;
  private readonly thinning: FrameStore | undefined;

  constructor(budget: number, hasEnd: boolean) {
    this.budget = budget;
    this.thinning = hasEnd ? new FrameStore(budget) : undefined;
  }

  get last(): NumberedFrame {
    return this.frames[this.frames.length - 1];
  }

  /** The index of the last frame that is not after a place in the run, or else of the first. */
  indexAt(place: number): number {
    return Math.max(
      0,
      this.frames.findLastIndex(({ number }) => number <= place),
    );
  }

  add(frames: NumberedFrame[]): void {
    for (const frame of frames) {
      this.thinning?.add(frame);
      this.record(frame);
    }
    if (this.thinning) this.frames = this.thinning.frames as NumberedFrame[];
    else if (frames.length > 0) {
      const room = Math.max(1, Math.min(RECENT.frames, Math.floor(this.budget / bytesOf(frames[0]))));
      this.frames = [...this.frames, ...frames].slice(-room);
      const excess = this.times.length - RECENT.readings;
      for (const column of this.columns()) column.splice(0, excess);
    }
  }

  /** In a run with no end, puts a frame in the place of the one with its number, and drops all that came after. */
  replace(frame: NumberedFrame): void {
    this.frames = this.frames.filter(({ number }) => number < frame.number);
    const earlier = this.times.findLastIndex((time) => time < frame.time) + 1;
    for (const column of this.columns()) column.length = earlier;
    this.add([frame]);
  }

  private columns(): number[][] {
    return [this.times, ...this.history.values()];
  }

  private record({ time, outputs }: Frame): void {
    for (const name of this.history.keys()) if (!Object.hasOwn(outputs, name)) this.history.delete(name);
    for (const [name, value] of Object.entries(outputs)) {
      // An output that joins a run has no past.
      const column = this.history.get(name) ?? this.times.map(() => Number.NaN);
      column.push(value);
      this.history.set(name, column);
    }
    this.times.push(time);
  }
}
