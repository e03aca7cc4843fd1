import { maxAbs } from "../../solver/vectors.ts";
import type { VfemError } from "../../support/errors.ts";
import type { Pace } from "../../support/pacer.ts";
import type { Unanchored } from "../anchors.ts";
import { isRefusal } from "../nonlinear/equations.ts";
import type { StageMatrices } from "./matrices.ts";
import type { Orders } from "./orders.ts";
import type { Scales } from "./scales.ts";
import type { Semidiscrete } from "./semidiscrete.ts";
import type { StageMatrix } from "./stage-matrix.ts";
import { combineInto, type State } from "./state.ts";

/** A step that a shorter one may escape. The message is the cause, as a sentence. */
export class Setback extends Error {
  /** The refusal behind it, if there was one. */
  readonly refusal: VfemError | undefined;

  constructor(refusal?: VfemError) {
    super(refusal?.reason ?? "Newton's method found no solution for the next instant.");
    this.refusal = refusal;
  }
}

/** A refusal as a setback, and anything else as it is. */
export const asSetback = (error: unknown): unknown => (isRefusal(error) ? new Setback(error) : error);

/** What is asked of the iterations. */
export interface Effort {
  /** The error that they may leave, as a share of each field's range, given the size of their first correction. */
  goal(first: number): number;
  iterations: number;
  leastDamping: number;
  /** How many solves with this matrix are known to come. */
  expected: number;
  /** Set where the step is so short that its guess cannot be wild. */
  trustsGuess?: boolean;
}

/** Corrections that shrink by less than this call for a new Jacobian at once. */
const SLOW = 0.3;

/** A new Jacobian costs about as much as this many iterations. A stage needs two even with a new one. */
const JACOBIAN = { cost: 30, iterations: 2 };

/** As shares of the largest value: a correction that is only rounding, and one that is if it does not shrink. */
const ROUNDING = { surely: 1e-14, ifStuck: 1e-9 };

/** A guess that moves a field by more than this share of its range extrapolates a stiff transient, and is dropped. */
const WILD = 0.5;

/** Solves the implicit stages of which all schemes but forward Euler are made. */
export class Stages {
  readonly system: Semidiscrete;
  readonly orders: Orders;
  readonly scales: Scales;
  unanchored: Unanchored = { shiftable: [], conserved: [] };
  private readonly matrices: StageMatrices;
  readonly pace: Pace;

  constructor(system: Semidiscrete, orders: Orders, scales: Scales, matrices: StageMatrices, pace: Pace) {
    this.system = system;
    this.orders = orders;
    this.scales = scales;
    this.matrices = matrices;
    this.pace = pace;
  }

  /**
   * The state at `guess.time` that meets the equations, among those that differ from the guess by δ in u, δ/g in its rate
   * and δ/g² in that one's, for the gain g of each component. It overwrites the guess, which extrapolates `from`.
   */
  async solve(guess: State, gains: number[], from: State, effort: Effort): Promise<State> {
    const { scales } = this;
    try {
      const retreat = combineInto(this.system.scratch, [1, from.u], [-1, guess.u]);
      if (!effort.trustsGuess && scales.sizeOf(retreat, scales.with()) > WILD) this.move(guess, retreat, gains);
      this.hold(guess, gains);
      await this.iterate(guess, this.matrices.of(gains, effort.expected), effort);
    } catch (error) {
      throw asSetback(error);
    }
    return guess;
  }

  private move({ u, v, a }: State, change: Float64Array, gains: number[], share = 1): void {
    for (let c = 0, m = gains.length; c < m; c++) {
      const rate = share / gains[c];
      for (let k = c; k < u.length; k += m) {
        u[k] += share * change[k];
        v[k] += rate * change[k];
      }
      if (this.orders.ofComponent[c] === 2) for (let k = c; k < u.length; k += m) a[k] += (rate / gains[c]) * change[k];
    }
  }

  /** Differencing Dirichlet values twice would let their errors grow, so a wave's rates there come from the formula. */
  private hold({ time, u, v, a }: State, gains: number[]): void {
    const { system, orders } = this;
    const derivatives = orders.ofComponent.includes(2) ? [1, 2].map((k) => system.prescribed(time, k)) : [];
    const values = system.prescribed(time);
    for (const k of system.held) {
      const c = k % gains.length;
      if (orders.ofComponent[c] === 2) [v[k], a[k]] = [derivatives[0][k], derivatives[1][k]];
      else v[k] += (values[k] - u[k]) / gains[c];
      u[k] = values[k];
    }
  }

  private async renew(matrix: StageMatrix, state: State): Promise<void> {
    const { system } = this;
    await matrix.make(await system.tangent(state), await system.masses(state));
    this.matrices.count++;
    this.unanchored = matrix.unanchored;
  }

  /** The chord method: Newton's, with a Jacobian that is kept for as long as the corrections shrink fast. */
  private async iterate(state: State, matrix: StageMatrix, effort: Effort): Promise<void> {
    const { system, scales } = this;
    const { gains } = matrix;
    let fresh = !matrix.ready || matrix.wasted > JACOBIAN.cost;
    if (fresh) await this.renew(matrix, state);
    const exact = !system.nonlinear && matrix.isMadeOf(await system.tangent(state), await system.masses(state));
    /** The last correction, the share of it that was taken, and whether its Jacobian was that of its own start. */
    let last: { change: Float64Array; share: number; fresh: boolean } | undefined;
    let goal: number | undefined;
    for (let count = 1; count <= effort.iterations; count++) {
      await this.pace();
      let refusal: VfemError | undefined;
      const change = await system.imbalance(state).then(
        (imbalance) => matrix.correction(imbalance, state.u, exact, system.boundaryMoves && count === 1),
        (error) => {
          if (!last || !isRefusal(error)) throw error;
          refusal = error;
        },
      );
      if (change && exact) return this.move(state, change, gains);
      if (count > JACOBIAN.iterations) matrix.wasted++;
      let rate = Infinity;
      if (change) {
        const ranges = scales.with(combineInto(system.scratch, [1, state.u], [1, change]));
        const size = scales.sizeOf(change, ranges);
        const overall = maxAbs(change) / maxAbs(state.u);
        goal ??= effort.goal(size);
        rate = last ? size / scales.sizeOf(last.change, ranges) : 0;
        // With no rate to go by, the correction itself must be small.
        const left = last?.share === 1 && rate < 1 ? (size * rate) / (1 - rate) : size;
        if (left <= goal || overall <= (rate > SLOW ? ROUNDING.ifStuck : ROUNDING.surely))
          return this.move(state, change, gains);
      }
      if (change && rate <= SLOW) {
        this.move(state, change, gains);
        last = { change, share: 1, fresh };
        fresh = false;
      } else if (last?.fresh && !(rate < 1)) {
        last.share /= 2;
        if (last.share < effort.leastDamping) throw new Setback(refusal);
        this.move(state, last.change, gains, -last.share);
      } else {
        if (last && !(rate < 1)) this.move(state, last.change, gains, -last.share);
        await this.renew(matrix, state);
        [last, fresh] = [undefined, true];
      }
    }
    throw new Setback();
  }
}
