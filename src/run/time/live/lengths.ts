import type { Verdict } from "../../../gpu/live/march.ts";
import { clamp } from "../../../support/numbers.ts";

/** A refusal costs a wait, so steps aim well below their limit: at this share of the length that would just meet it. */
const SAFETY = 0.7;

/** Lengths stay as they are while the error is between these shares of its limit, since a wave's error comes and goes. */
const CONTENT = { least: 0.08, most: 0.6 };

/** How often a stage is corrected, and the lags at which that is once more, or once less. */
const ROUNDS = { least: 2, most: 5, more: 0.4, fewer: 1e-3 };

/** After a refusal, no round is dropped for so many batches. It doubles each time. */
const FIRST_PATIENCE = 8;

/**
 * Plans the device's steps a batch ahead, from the verdicts on those before. After a disturbance, such as a brush's
 * stroke, they start short and grow with the time since, as what is fast dies away.
 */
export class Lengths {
  rounds = ROUNDS.least;
  private wanted = Infinity;
  private opening = Infinity;
  private disturbed = 0;
  private readonly ramp: number;
  private patience = { left: 0, next: FIRST_PATIENCE };

  /** A decay e^(−λt) is followed to the tolerance, whatever λ is, by steps of about 2·∛tolerance·t. */
  constructor(tolerance: number) {
    this.ramp = 2 * Math.cbrt(tolerance);
  }

  disturb(time: number): void {
    this.disturbed = time;
  }

  /** The next step is as long as it can be. */
  forget(): void {
    this.wanted = Infinity;
    this.opening = Infinity;
  }

  longestAt(time: number): number {
    return Math.min(this.wanted, Math.max(this.opening, this.ramp * (time - this.disturbed)));
  }

  learn(steps: { from: number; length: number }[], { kept, errors, lags }: Verdict): void {
    const fitting = (k: number) => steps[k].length * clamp(SAFETY / Math.cbrt(errors[k]), 1 / 16, 4);
    if (kept < steps.length) {
      this.patience = { left: this.patience.next, next: lags[kept] > 1 ? 2 * this.patience.next : this.patience.next };
      if (lags[kept] > 1 && errors[kept] <= 1 && this.rounds < ROUNDS.most) return void this.rounds++;
      const shorter = Math.min(fitting(kept), (lags[kept] > 1 ? 0.5 : SAFETY) * steps[kept].length);
      if (this.ramp * (steps[kept].from - this.disturbed) < shorter) this.opening = shorter;
      else this.wanted = shorter;
      return;
    }
    if (steps[0].from === this.disturbed && errors[0] < CONTENT.least)
      this.opening = Math.max(this.opening, fitting(0));
    const recent = [...steps.keys()].slice(steps.length >> 1);
    const [error, lag] = [errors, lags].map((all) => Math.max(...recent.map((k) => all[k])));
    const length = Math.min(...recent.map(fitting));
    const lagging = lag > ROUNDS.more && this.rounds === ROUNDS.most;
    if (error > CONTENT.most) this.wanted = length;
    else if (error < CONTENT.least && !lagging) this.wanted = Math.max(this.wanted, length);
    if (lag > ROUNDS.more) this.rounds = Math.min(this.rounds + 1, ROUNDS.most);
    else if (--this.patience.left < 0 && lag < ROUNDS.fewer) this.rounds = Math.max(this.rounds - 1, ROUNDS.least);
  }
}
