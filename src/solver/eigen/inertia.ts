import { VfemError } from "../../support/errors.ts";
import type { Pace } from "../../support/pacer.ts";
import {
  countNegatives,
  type Factorization,
  type FactorizeOptions,
  factorize,
  SingularMatrixError,
} from "../direct/factorize.ts";
import type { Pencil } from "./pencil.ts";

/** K − shift · M, factored. */
export interface Shifted {
  shift: number;
  factors: Factorization;
  /** How many of its pivots are negative, if they are on the diagonal. */
  negatives?: number;
}

/** A shift that hits an eigenvalue, or leaves no pivot on the diagonal, is moved so often before that is accepted. */
const MOST_NUDGES = 2;
/** A first shift lies this share of the longest mode's eigenvalue below 0, so that a free body can be factored. */
const BELOW_ZERO = 1e-3;
/** Each try at a shift below a negative eigenvalue goes so many times as far. */
const DESCENT = 8;
/** Beyond this condition number of a matrix that the mass dominates, something without mass is not held. */
const SINGULAR = 1e14;

/** By how much rounding may move the eigenvalues that a factorization sees. */
export const blurOf = ({ scales }: Pencil): number => 1e-14 * scales.high;

/**
 * Counts eigenvalues by Sylvester's law: K − τ M has one negative pivot for each below τ, and a fixed number more for
 * the constraints.
 */
export class Inertia {
  factorizations = 0;
  seconds = 0;
  private readonly pencil: Pencil;
  private readonly options: FactorizeOptions;
  private constraints: Promise<number | undefined> | undefined;

  constructor(pencil: Pencil, pace: Pace) {
    this.pencil = pencil;
    const { matrix, geometry } = pencil.system;
    this.options = { blockSize: matrix.width, coordinates: geometry, inertia: true, overwrite: true, pace };
  }

  /** Factors at the shift or, should that fail, a few times `nudge` further on. */
  factor(wanted: number, nudge: number): Promise<Shifted> {
    return this.nudged(wanted, nudge, async (shift) => {
      const factors = await factorize(this.pencil.shifted(shift), this.options);
      return { shift, factors, negatives: factors.negatives };
    });
  }

  /** How many eigenvalues lie below a factorization's shift, if it can tell. */
  async below({ negatives }: Pick<Shifted, "negatives">): Promise<number | undefined> {
    const { massless, system } = this.pencil;
    if (massless.length === 0 && (negatives === 0 || system.matrix.width === 1)) return negatives;
    this.constraints ??= this.countConstraints();
    const constraints = await this.constraints;
    return negatives === undefined || constraints === undefined ? undefined : negatives - constraints;
  }

  /** How many lie below a value, which may be moved by a few times `nudge`. */
  async belowValue(value: number, nudge: number): Promise<number | undefined> {
    const { pencil, options } = this;
    const { beyond } = pencil.scales;
    if (value <= -beyond) return 0;
    const count = async (shift: number) => ({ negatives: await countNegatives(pencil.shifted(shift), options) });
    return this.below(await this.nudged(Math.min(value, beyond), nudge, count));
  }

  /** A factorization at a shift that is below every eigenvalue, and not far below. */
  async belowSpectrum(): Promise<Shifted> {
    const { low, beyond } = this.pencil.scales;
    for (let depth = Math.max(BELOW_ZERO * low, 10 * blurOf(this.pencil)); ; depth = DESCENT * Math.max(depth, low)) {
      const shifted = await this.factor(-Math.min(depth, beyond), -depth / 7);
      const count = await this.below(shifted);
      if (count === 0) return shifted;
      if (count !== undefined && depth < beyond) continue;
      const reason = "The lowest modes cannot be told from the others, since the eigenvalues cannot be counted";
      throw new VfemError("convergence", `${reason}: the matrix has no pivots on its diagonal. Give "near" a value.`);
    }
  }

  private async nudged<T extends Pick<Shifted, "negatives">>(
    wanted: number,
    nudge: number,
    attempt: (shift: number) => Promise<T>,
  ): Promise<T> {
    for (let tries = 0; ; tries++) {
      const began = performance.now();
      this.factorizations++;
      try {
        const outcome = await attempt(wanted + tries * nudge);
        if (outcome.negatives !== undefined || tries === MOST_NUDGES) return outcome;
      } catch (error) {
        if (!(error instanceof SingularMatrixError) || tries === MOST_NUDGES) throw error;
      } finally {
        this.seconds += (performance.now() - began) / 1000;
      }
    }
  }

  private async countConstraints(): Promise<number | undefined> {
    const { beyond } = this.pencil.scales;
    const { factors } = await this.factor(-beyond, -beyond / 7);
    if (this.pencil.massless.length === 0 || factors.conditionEstimate() < SINGULAR) return factors.negatives;
    throw new VfemError(
      "singular",
      "Every number is an eigenvalue of this problem: something that has no mass can change at no cost. " +
        "Look for a part without mass that nothing holds, or a pressure of the same degree as its velocity.",
    );
  }
}
