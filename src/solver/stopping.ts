import { plural } from "../support/words.ts";
import type { Size } from "./accuracy.ts";

export interface Goals {
  tolerance: number;
  maxIterations: number;
  /** Where f64 itself stops the corrections from shrinking, an error below this still counts as solved. */
  attainable: number;
}

/** What one round of the f64 loop did. */
export interface Round {
  /** ‖load − K x‖ after it, over its value for the prescribed values alone. */
  residual: number;
  /** The same ratio for the rounding of x alone. It costs a pass over the matrix. */
  floor(): number;
  /** The size of its correction. */
  change: Size;
  /** The error that the residual proves to be left. */
  evident: Size;
  /** What the inner solver gained by its own account. A factorization gives none. */
  reduction?: number;
  iterations: number;
}

export type Verdict =
  /** `noise` is the size of the corrections, where they stopped shrinking before the tolerance was met. */
  | { kind: "solved"; noise?: number }
  | { kind: "failed"; cause: string }
  /** `excess` is how many times too large the residual or the error still is. */
  | { kind: "go on"; excess: number };

const MOST_ROUNDS = 60;
/** A round that does not halve the distance to the goal is idle. Two of those may be rounding, and five are a stall. */
const PROGRESS = 0.5;
const IDLE = { rounding: 2, stall: 5 };
/** An inner solve that did not even halve its residual says nothing of the error. */
const TELLING_REDUCTION = 0.5;
/** A first residual within this factor of the tolerance is usually met by the next round, so its floor is not sought. */
const NEARLY_THERE = 30;
/** Changes this small, against the largest field, are the rounding of f64. */
const ROUNDING = 1e-14;
/** A factorization's correction is trusted to leave no more than this share of itself, until the next one shows more. */
const LEFT_BY_FACTORS = 0.01;

/**
 * When the f64 loop stops. The true residual must be within the tolerance or at its rounding floor, and the error,
 * judged from the corrections, within the tolerance too.
 */
export class StoppingRule {
  private readonly goals: Goals;
  private rounds = 0;
  private iterations = 0;
  private idle = 0;
  private best = Infinity;
  private residualGoal: number;
  private last = { change: Infinity, jointError: Infinity, reduction: 1 };

  constructor(goals: Goals) {
    this.goals = goals;
    this.residualGoal = goals.tolerance;
  }

  get iterationsLeft(): number {
    return this.goals.maxIterations - this.iterations;
  }

  judge(round: Round): Verdict {
    const { tolerance, attainable, maxIterations } = this.goals;
    const { residual, change, evident, reduction = LEFT_BY_FACTORS ** 2 } = round;
    // The first correction is the solution itself, and says nothing of the error.
    const first = ++this.rounds === 1;
    this.iterations += round.iterations;
    if (residual > (first ? NEARLY_THERE : 1) * tolerance) this.residualGoal = Math.max(tolerance, round.floor());

    const error = Math.max(change.own * this.shareLeft(change.own, reduction), evident.own);
    const jointError = Math.max(change.joint, evident.joint);
    const sound = residual <= this.residualGoal && reduction < TELLING_REDUCTION;
    if (sound && !first && (error <= tolerance || jointError <= ROUNDING)) return { kind: "solved" };

    const distance = Math.max(residual / this.residualGoal, error / tolerance);
    this.idle = distance < PROGRESS * this.best ? 0 : this.idle + 1;
    this.best = Math.min(this.best, distance);
    const noise = Math.max(jointError, this.last.jointError);
    this.last = { change: change.own, jointError, reduction };
    if (sound && this.idle >= IDLE.rounding && noise <= Math.max(tolerance, attainable))
      return { kind: "solved", noise };
    if (this.iterationsLeft <= 0)
      return { kind: "failed", cause: `it used up its ${plural(maxIterations, "iteration")}` };
    if (this.idle >= IDLE.stall || this.rounds >= MOST_ROUNDS)
      return { kind: "failed", cause: "the corrections stopped shrinking" };
    return {
      kind: "go on",
      excess: first ? Math.max(residual / this.residualGoal, evident.own / tolerance) : distance,
    };
  }

  /** A correction measures the error before it. What it left is judged by how well the round before did its job. */
  private shareLeft(change: number, reduction: number): number {
    const { last } = this;
    return Math.min(1, Math.max(Math.sqrt(reduction), (change / last.change) * (reduction / last.reduction)));
  }
}
