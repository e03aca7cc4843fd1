import { maxAbs } from "../../solver/vectors.ts";
import { clamp } from "../../support/numbers.ts";
import { formatNumber, plural } from "../../support/words.ts";
import { blowUp, deadEnd, type Halt, peakOf } from "./halt.ts";
import { BACKWARD_EULER } from "./multistep.ts";
import type { Taken } from "./scheme.ts";
import { type Effort, Setback } from "./stages.ts";
import type { Stepper } from "./stepper.ts";

/** The share of a step's tolerance that Newton's method may leave. */
const NEWTON_SHARE = 0.03;

const SAFETY = 0.9;

/**
 * As shares of the stretch that is being crossed. A transient that is faster than `stiff` is stepped over, as is a jump
 * that travels from node to node at `front`. Steps of `least` end the run.
 */
const SHORT = { front: 2 ** -14, stiff: 2 ** -30, least: 2 ** -48 };

/** Between two frames. More mean that the solution switches to and fro without end. */
const MOST_TRIES = 200_000;

/** A field that grows from nothing is measured against this share of where a longer step has shown it to go. */
const FORESEEN = 1e-3;

/** A rate that has grown so much since the last frame, when the steps give out, is a blow-up. */
const RUNAWAY = 1e4;

/**
 * Chooses steps by an estimate of their error. Each is a stretch halved some times, and starts at a multiple of its own
 * length. So the steps land on the stretch's end, and few lengths, with their matrices, are ever needed.
 */
export class ChosenSteps {
  /** The longest that a step may be. */
  limit = Infinity;
  private readonly stepper: Stepper;
  private readonly tolerance: number;
  private readonly effort: Effort;
  private wanted = Infinity;
  private floors: number[] = [];
  /** Those of the fields when it last looked ahead. */
  private lastScales: number[] | undefined;

  constructor(stepper: Stepper, tolerance: number) {
    this.stepper = stepper;
    this.tolerance = tolerance * stepper.scheme.share;
    this.effort = { goal: () => NEWTON_SHARE * this.tolerance, iterations: 15, leastDamping: 1, expected: 0 };
  }

  /** `spacing` is the way to `end` without its rounding, so that equal stretches share their matrices. */
  async advance(end: number, spacing: number): Promise<void> {
    const { stepper } = this;
    for (let stop = Number.NaN; stop !== end; ) {
      stop = await stepper.enter(end, spacing);
      const length = stop - stepper.state.time;
      await this.cross(stop, Math.abs(length / spacing - 1) < 1e-9 ? spacing : length, spacing);
    }
  }

  private async cross(stop: number, stretch: number, spacing: number): Promise<void> {
    const { stepper } = this;
    const { time: origin, v } = stepper.state;
    const least = Math.max(SHORT.least * spacing, 4 * Number.EPSILON * Math.abs(origin));
    const firstRate = maxAbs(v);
    for (let [done, tries] = [0, 0]; done < 1; ) {
      await stepper.stages.pace();
      await this.lookAhead(spacing);
      const share = this.shareAt(done, stretch, least);
      const length = share * stretch;
      const time = done + share === 1 ? stop : origin + (done + share) * stretch;
      const failure = await this.attempt(length, time, spacing);
      if (!failure) done += share;
      else if (length <= least) throw this.halt(failure, length, firstRate);
      if (++tries > MOST_TRIES) {
        const cause = `It has tried ${plural(MOST_TRIES, "step")} since the last frame. Raise "tolerance", or fix the number of "steps".`;
        throw deadEnd(stepper.state.time, cause);
      }
    }
  }

  /** The far tail of a pulse makes a field grow by many orders, which need not be followed. One step to its peak shows that. */
  private async lookAhead(spacing: number): Promise<void> {
    const { stepper } = this;
    const { signals, stages, state } = stepper;
    if (signals.isEmpty) return;
    const scales = stages.scales.with(state.u, this.floors);
    this.lastScales ??= scales;
    if (!this.lastScales.some((last, a) => last < FORESEEN * scales[a])) return;
    try {
      const step = stepper.stepOf(signals.reach(state.time, spacing), this.effort);
      this.excessOf(await BACKWARD_EULER.take(stages, step));
      this.wanted = Infinity;
    } catch (error) {
      if (!(error instanceof Setback)) throw error;
    }
    this.lastScales = stages.scales.with(state.u, this.floors);
  }

  private shareAt(done: number, stretch: number, least: number): number {
    const { state, before, scheme, signals } = this.stepper;
    const longest = Math.min(this.wanted, this.limit, scheme.growth * (before?.length ?? Infinity)) * (1 + 1e-9);
    const fits = (length: number) =>
      length <= least || (length <= longest && !signals.hides(state.time, state.time + length));
    let share = 1;
    while (done % share !== 0 || !fits(share * stretch)) share /= 2;
    return share;
  }

  /** Takes a step and keeps it, or tells why not. */
  private async attempt(length: number, time: number, spacing: number): Promise<string | undefined> {
    const { stepper } = this;
    const { scheme, stages } = stepper;
    const step = stepper.stepOf(length, this.effort);
    try {
      const taken = await scheme.take(stages, step);
      const excess = this.excessOf(taken);
      const factor = SAFETY * excess ** (-1 / scheme.power);
      if (excess <= 1) {
        stepper.keep(taken.state, length, time);
        this.wanted = factor >= 2 ? Math.max(this.wanted, 2 * length) : length;
        return undefined;
      }
      const isStiff = !stepper.before && length <= SHORT.stiff * spacing;
      if (isStiff || (stepper.signals.hasFronts && length <= SHORT.front * spacing)) {
        stepper.keep((await BACKWARD_EULER.take(stages, step)).state, length, time);
        return undefined;
      }
      this.shorten(length * clamp(factor || 0, 1 / 16, 1 / 2));
      return "No step is short enough to meet the tolerance. The solution may jump there.";
    } catch (error) {
      if (!(error instanceof Setback)) throw error;
      this.shorten(length / 4);
      return error.message;
    }
  }

  private shorten(wanted: number): void {
    this.wanted = wanted;
    this.stepper.tally.rejected++;
  }

  /** The step's error over what is allowed. Fields with no derivative in time follow from the others, and do not count. */
  private excessOf({ state, error }: Taken): number {
    const { scales } = this.stepper.stages;
    const ranges = scales.with(state.u, this.floors);
    if (!ranges.every(Number.isFinite)) return Infinity;
    this.floors = ranges.map((range, a) => Math.max(this.floors[a] ?? 0, FORESEEN * range));
    return scales.sizeOf(error(), ranges, 1) / this.tolerance;
  }

  private halt(failure: string, length: number, firstRate: number): Halt {
    const { state, system } = this.stepper;
    if (!(maxAbs(state.v) > RUNAWAY * firstRate && firstRate > 0)) return deadEnd(state.time, failure);
    const peak = peakOf(state, system.statement.components);
    return blowUp(state.time, `${peak}, and changes too fast even for steps of ${formatNumber(length, 1)}.`);
  }
}
