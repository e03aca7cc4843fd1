import type { Program } from "../../expression/compile.ts";
import { withRoom } from "../../mesh/lists.ts";
import { describeNode, range } from "../../mesh/mesh.ts";
import { measuresAt, placesOf } from "../../space/field.ts";
import type { Spots, Support } from "../../space/support.ts";
import { VfemError } from "../../support/errors.ts";
import { compositions } from "../../support/numbers.ts";
import type { Pace } from "../../support/pacer.ts";
import type { Probe } from "../probe.ts";
import { Pieces } from "./pieces.ts";
import { type Rule, simplexRule } from "./rule.ts";

export interface Integrand {
  program: Program;
  /** What to call it if it is not finite. */
  name: string;
  /** An error below this is rounding, and not worth refining for. */
  floor?: number;
}

export interface Integral {
  value: number;
  /** The estimated error of the quadrature. */
  error: number;
  /** The integral of the absolute value, roughly. */
  gross: number;
}

export interface Effort {
  /** The estimated error allowed, as a share of the integral of the absolute value. */
  tolerance: number;
  /** Of the rule: odd, and 7 by default. */
  degree?: number;
  /** The most that subdividing may add to the cost. */
  extraSpots?: number;
}

const SPOTS_AT_A_TIME = 16_384;
const EXTRA_SPOTS = 3_000_000;
/** Past this many halvings along each axis, a piece is lost in the rounding of its coordinates. */
const DEEPEST = 36;
/** A vertex this many times the spread of the values inside away from them betrays a layer or a jump that they miss. */
const HIDDEN = 8;
const NUDGE = 1e-9;

class Quadrature {
  readonly pieces: Pieces;
  readonly rule: Rule;
  /** By integrand, then by piece. */
  readonly values: Float64Array[];
  readonly errors: Float64Array[];
  private readonly probe: Probe;
  private readonly dimension: number;
  private readonly integrands: Integrand[];
  /** The rule's points, then each vertex followed by a point just inside it. */
  private readonly points: Float64Array;

  constructor(probe: Probe, support: Support, integrands: Integrand[], degree?: number) {
    const { dimension } = support;
    this.dimension = dimension;
    this.probe = probe;
    this.integrands = integrands;
    this.pieces = new Pieces(probe.mesh, support);
    this.rule = simplexRule(dimension, degree);
    const inside = (vertex: number[]) => vertex.map((weight) => weight + NUDGE * (1 / (dimension + 1) - weight));
    const vertices = compositions(1, dimension + 1).flatMap((vertex) => [...vertex, ...inside(vertex)]);
    this.points = Float64Array.from([...this.rule.points, ...vertices]);
    this.values = integrands.map(() => new Float64Array(this.pieces.count));
    this.errors = integrands.map(() => new Float64Array(this.pieces.count));
  }

  async visit(pieces: Uint32Array, pace: Pace): Promise<void> {
    const batch = Math.ceil(SPOTS_AT_A_TIME / this.rule.count);
    const programs = this.integrands.map(({ program }) => program);
    for (let from = 0; from < pieces.length; from += batch) {
      const some = pieces.subarray(from, from + batch);
      const spots = this.pieces.spots(some, this.points);
      const measures = measuresAt(this.probe.mesh, spots);
      for (const [k, samples] of this.probe.evaluate(programs, spots).entries()) {
        for (let spot = 0; spot < samples.length; spot++) samples[spot] *= measures[spot];
        this.sum(k, some, samples, spots);
      }
      await pace();
    }
  }

  private sum(k: number, pieces: Uint32Array, samples: Float64Array, spots: Spots): void {
    const { weights, lower, count } = this.rule;
    const { each } = spots;
    this.values[k] = withRoom(this.values[k], this.pieces.count);
    this.errors[k] = withRoom(this.errors[k], this.pieces.count);
    for (let s = 0; s < pieces.length; s++) {
      let high = 0;
      let low = 0;
      let least = Infinity;
      let most = -Infinity;
      let undefinedAt = 0;
      for (let q = 0; q < count; q++) {
        const g = samples[s * each + q];
        if (Number.isFinite(g)) {
          high += weights[q] * g;
          low += lower[q] * g;
          if (g < least) least = g;
          if (g > most) most = g;
        } else undefinedAt++;
      }
      // A singular point may fall on a spot by chance; halving then moves it to a vertex.
      if (2 * undefinedAt > count) throw this.notFinite(k, spots, samples, s * each);
      let doubt = undefinedAt > 0 ? Math.max(most, -least) : 0;
      for (let q = s * each + count; q < (s + 1) * each; q += 2) {
        const beyond = Math.max(samples[q] - most, least - samples[q]);
        // A singularity at the vertex, or a jump along a facet, shows there alone, and hides nothing.
        const continuous = Math.abs(samples[q] - samples[q + 1]) < beyond / 2;
        if (continuous && beyond > HIDDEN * (most - least)) doubt += beyond / count;
      }
      this.values[k][pieces[s]] = this.pieces.shares[pieces[s]] * high;
      this.errors[k][pieces[s]] = this.pieces.shares[pieces[s]] * (Math.abs(high - low) + doubt);
    }
  }

  private notFinite(k: number, spots: Spots, samples: Float64Array, from: number): VfemError {
    const spot = samples.findIndex((g, q) => q >= from && !Number.isFinite(g));
    const place = describeNode({ points: placesOf(this.probe.mesh, spots), dim: this.probe.mesh.dim }, spot);
    return new VfemError("input", `${this.integrands[k].name} is not finite at ${place}.`);
  }

  totals(): Integral[] {
    return this.values.map((values, k) => {
      const total = { value: 0, error: 0, gross: 0 };
      for (let piece = 0; piece < this.pieces.count; piece++) {
        total.value += values[piece];
        total.gross += Math.abs(values[piece]);
        total.error += this.errors[k][piece];
      }
      return total;
    });
  }

  /** The pieces that use up most of the allowed errors, and can still be halved. */
  worst(allowed: number[]): Uint32Array {
    const { count, depths } = this.pieces;
    const deepest = Math.min(255, DEEPEST * this.dimension);
    const shares = new Float64Array(count);
    let most = 0;
    for (const [k, errors] of this.errors.entries()) {
      for (let piece = 0; piece < count; piece++) {
        if (depths[piece] < deepest) shares[piece] = Math.max(shares[piece], errors[piece] / allowed[k]);
        most = Math.max(most, shares[piece]);
      }
    }
    const least = Math.max(0.5 / count, most / 30);
    return range(0, count).filter((piece) => shares[piece] > least);
  }
}

/**
 * Integrates over a support by a rule, halving simplices until the rule of two degrees less agrees with it
 * to `tolerance`, or a budget is spent. Corner singularities and layers thinner than a cell are followed in this way.
 */
export async function integrate(
  probe: Probe,
  support: Support,
  integrands: Integrand[],
  { tolerance, degree, extraSpots = EXTRA_SPOTS }: Effort,
  pace: Pace,
): Promise<Integral[]> {
  const quadrature = new Quadrature(probe, support, integrands, degree);
  const { pieces, rule } = quadrature;
  const budget = pieces.count + extraSpots / (2 * rule.count);
  await quadrature.visit(range(0, pieces.count), pace);
  for (;;) {
    const totals = quadrature.totals();
    const allowed = totals.map(({ gross, error }, k) => tolerance * (gross + error) + (integrands[k].floor ?? 0));
    const unmet = totals.map(({ error }, k) => error > allowed[k]);
    if (!unmet.includes(true)) return totals;
    const worst = quadrature.worst(allowed.map((error) => error || Infinity));
    // What is left at the finest scale says nothing of the sum below it, which may diverge.
    if (worst.length === 0) return totals.map((total, k) => (unmet[k] ? { ...total, error: total.gross } : total));
    if (pieces.count + worst.length > budget) return totals;
    await quadrature.visit(pieces.halve(worst), pace);
  }
}
