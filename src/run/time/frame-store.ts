import type { Frame } from "../../problem/result.ts";

/** For the fields and rates of the frames that are kept, in bytes. */
export const FRAME_BUDGET = 256e6;

/** Keeps frames within a budget of memory. When that is full it drops every other one, and keeps half as many from then on. */
export class FrameStore {
  private kept: Frame[] = [];
  private latest: Frame | undefined;
  private readonly budget: number;
  private stride = 1;
  private count = 0;

  constructor(budget = FRAME_BUDGET) {
    this.budget = budget;
  }

  /** The first and the latest are always among them. */
  get frames(): Frame[] {
    const { kept, latest } = this;
    return latest && latest !== kept.at(-1) ? [...kept, latest] : [...kept];
  }

  add(frame: Frame): void {
    const arrays = [...Object.values(frame.fields), ...Object.values(frame.rates)];
    const room = Math.floor(this.budget / arrays.reduce((sum, { byteLength }) => sum + byteLength, 0));
    this.latest = frame;
    if (this.count++ % this.stride === 0) this.kept.push(frame);
    // One place stays free for the latest.
    if (this.kept.length < room || this.kept.length === 1) return;
    this.kept = this.kept.filter((_, k) => k % 2 === 0);
    this.stride *= 2;
  }
}
