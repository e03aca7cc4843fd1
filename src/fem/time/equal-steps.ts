import { maxAbs } from "../../solver/vectors.ts";
import { clamp } from "../../support/numbers.ts";
import { formatNumber, plural } from "../../support/words.ts";
import type { ChosenSteps } from "./chosen-steps.ts";
import { ForwardEuler } from "./forward-euler.ts";
import { blowUp, deadEnd, peakOf } from "./halt.ts";
import { TR_BDF2, takeDamped } from "./runge-kutta.ts";
import type { Step } from "./scheme.ts";
import { type Effort, Setback } from "./stages.ts";
import type { State } from "./state.ts";
import type { Stepper } from "./stepper.ts";

/** A step whose estimated error is above this share of a field's range does not follow the solution. */
const COARSE = 0.05;

/** A run from rest has no range yet. Its first step is judged by what the boundary values gain in so many steps. */
const STEPS_AHEAD = 10;

/** Newton's method leaves this share of its first correction, which is about the step's own error, within these bounds. */
const NEWTON = { share: 3e-3, least: 1e-11, most: 1e-5, mostIfPlain: 1e-7 };

/** Beyond its limit, forward Euler is stopped once the solution is this many times what it last was while smooth. */
const UNSTABLE_GROWTH = 1e6;

/** Takes steps of one length, and notes where those are too long. */
export class EqualSteps {
  private readonly stepper: Stepper;
  private readonly length: number;
  private readonly effort: Effort;
  private readonly rescue: ChosenSteps;
  /** A named scheme is taken as the textbooks have it. */
  private readonly plain: boolean;
  private readonly counts = { taken: 0, coarse: 0, split: 0 };
  private missedPulse: number | undefined;
  private calmSize = 0;

  constructor(
    stepper: Stepper,
    rescue: ChosenSteps,
    { length, count, plain }: { length: number; count: number; plain: boolean },
  ) {
    this.stepper = stepper;
    this.rescue = rescue;
    this.length = length;
    this.plain = plain;
    const goal = (first: number) => clamp(NEWTON.share * first, NEWTON.least, plain ? NEWTON.mostIfPlain : NEWTON.most);
    this.effort = { goal, iterations: 40, leastDamping: 1 / 64, expected: count };
  }

  get notes(): string[] {
    const { taken, coarse, split } = this.counts;
    const remedy = 'Take more "steps", or leave that key out.';
    const notes = [
      coarse > Math.max(3, taken / 4) &&
        `The estimated error of ${plural(coarse, "step")} is over ${100 * COARSE}% of a field's range. ${remedy}`,
      split > 0 && `Newton's method failed in ${plural(split, "step")}, where shorter steps were taken instead.`,
      this.missedPulse !== undefined &&
        `The data change faster than the steps can follow, first near t = ${formatNumber(this.missedPulse)}. ${remedy}`,
    ];
    return notes.filter((note) => note !== false);
  }

  /** One step, to `end`. `limit` is the longest at which the scheme is stable. */
  async advance(end: number, limit = Infinity): Promise<void> {
    const { stepper, length, counts } = this;
    const { scheme, system } = stepper;
    const { time } = stepper.state;
    // A jump inside the step is for the step itself to meet.
    if ((await stepper.enter(end, length, this.plain)) < end) system.window.to = Infinity;
    const inset = 1e-9 * length;
    if (this.missedPulse === undefined && stepper.signals.hides(time + inset, end - inset)) this.missedPulse = time;
    counts.taken++;
    try {
      const state = await this.take(stepper.stepOf(length, this.effort));
      if (length > limit && limit > 0 && maxAbs(state.u) > UNSTABLE_GROWTH * this.calmSize) {
        const cause = `Forward Euler is unstable here: its step of ${formatNumber(length, 3)} is above its limit of ${formatNumber(limit, 3)}.`;
        throw blowUp(end, `${peakOf(state, system.statement.components)}. ${cause}`);
      }
      stepper.keep(state, length, end);
    } catch (error) {
      if (!(error instanceof Setback)) throw error;
      if (scheme instanceof ForwardEuler) {
        const cause = `${peakOf(stepper.state, system.statement.components)}. ${error.message}`;
        throw maxAbs(stepper.state.u) > UNSTABLE_GROWTH * this.calmSize
          ? blowUp(time, cause)
          : deadEnd(time, error.message);
      }
      await this.rescue.advance(end, length);
      counts.split++;
    }
  }

  /** By component, the least range that a step's error is measured against. */
  private floorsOf({ from, length }: Step): number[] {
    const { held, layout } = this.stepper.system;
    const floors = new Array<number>(layout.form.m).fill(0);
    for (const k of this.counts.taken === 1 ? held : []) {
      const a = k % floors.length;
      floors[a] = Math.max(floors[a], STEPS_AHEAD * length * Math.abs(from.v[k]));
    }
    return floors;
  }

  private async take(step: Step): Promise<State> {
    const { scheme, stages } = this.stepper;
    const { scales } = stages;
    const damps = scheme === TR_BDF2;
    const taken = await scheme.take(stages, step).catch((error) => {
      if (!(damps && error instanceof Setback)) throw error;
    });
    const floors = this.floorsOf(step);
    const isCoarse = !taken || !(scales.sizeOf(taken.error(), scales.with(taken.state.u, floors), 1) <= COARSE);
    if (isCoarse) this.counts.coarse++;
    if (taken && (!isCoarse || this.calmSize === 0))
      this.calmSize = Math.max(maxAbs(step.from.u), maxAbs(taken.state.u));
    return taken && !(damps && isCoarse) ? taken.state : takeDamped(stages, step);
  }
}
