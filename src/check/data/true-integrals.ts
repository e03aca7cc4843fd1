import { Enclosure } from "../../expression/intervals/enclosure.ts";
import { range } from "../../mesh/mesh.ts";
import { Pieces } from "../../output/adaptive/pieces.ts";
import { lagrange } from "../../space/lagrange.ts";
import { ruleOf } from "../../space/quadrature.ts";
import { clamp } from "../../support/numbers.ts";
import { type Formula, valuesAt } from "./formulas.ts";
import { type Aspect, forBoxes, seenAs } from "./roughness.ts";
import { chancesOf, draw } from "./sampling.ts";

/** Pieces are left whole once all that they could hide is this share of the integral. Their true error is far less. */
const TOLERANCE = 1e-2;
/** The most pieces that are halved in a generation. Of more than that, a weighted sample is. */
const MOST_PIECES = 1500;
/** Halvings along each axis: features down to a billionth of a cell are found. */
const DEEPEST = 30;
/** A formula that still has no bound after this many is taken to be singular. */
const SINGULAR_DEPTH = 8;
/** Keeps a jump along a piece's own side out of its box. */
const INSET = 1e-9;

/** Some simplices, each with the measure that it stands for. */
export interface Cells {
  members: Uint32Array;
  measures: Float64Array;
  /** 1 where the formula may be rough. The others need no halving. */
  rough: Uint8Array;
}

/** By cell, the integral of the formula and of its absolute value; and the sum of the latter. */
export interface Sums {
  integrals: Float64Array;
  magnitudes: Float64Array;
  gross: number;
}

export interface TrueIntegrals extends Sums {
  /**
   * Sampling keeps the totals right, but scatters them among the cells. These are the sums as far as they went without
   * it: fair to each cell, though they may miss what is narrow. Absent if nothing was sampled.
   */
  unsampled?: Sums;
  /** The least and the greatest value met. */
  least: number;
  most: number;
  /** By generation: how many pieces are rough, and how much they could hide. */
  generations: { count: number; doubt: number }[];
}

/** A part of a cell. Its integral has been counted as if the formula were `base` all over it. */
interface Piece {
  index: number;
  cell: number;
  measure: number;
  /** How many like it it stands for. */
  weight: number;
  base: number;
  rough: number;
  width: number;
}

class Integration {
  readonly found: TrueIntegrals;
  private readonly formula: Formula;
  private readonly aspect: Aspect;
  private readonly pieces: Pieces;
  private readonly enclosure: Enclosure;

  constructor(formula: Formula, aspect: Aspect, members: Uint32Array) {
    const integrals = new Float64Array(members.length);
    this.found = {
      integrals,
      magnitudes: integrals.slice(),
      gross: 0,
      least: Infinity,
      most: -Infinity,
      generations: [],
    };
    this.formula = formula;
    this.aspect = aspect;
    this.pieces = new Pieces(formula.mesh, { ...formula.support, members });
    this.enclosure = new Enclosure(formula.program, formula.mesh.dim);
  }

  private count(piece: Piece, mean: number, meanSize: number, sums: Sums = this.found): void {
    const measure = piece.measure * piece.weight;
    sums.integrals[piece.cell] += measure * (mean - piece.base);
    const growth = measure * (meanSize - Math.abs(piece.base));
    sums.magnitudes[piece.cell] += growth;
    sums.gross += growth;
  }

  private spots(pieces: Piece[], points: Float64Array) {
    const indices = new Uint32Array(pieces.length);
    for (let k = 0; k < indices.length; k++) indices[k] = pieces[k].index;
    return this.pieces.spots(indices, points);
  }

  /** Integrates pieces by a rule. */
  settle(pieces: Piece[], sums: Sums = this.found): void {
    const { formula, found } = this;
    const { dimension } = formula.support;
    // Above three dimensions, degree 5 takes 3ᵈ points.
    const { points, weights, count } = ruleOf(dimension, dimension > 3 ? 3 : 5);
    const values = valuesAt(formula, this.spots(pieces, points));
    for (let k = 0; k < pieces.length; k++) {
      let mean = 0;
      let meanSize = 0;
      for (let q = 0; q < count; q++) {
        const value = this.aspect === "value" ? values[k * count + q] : 1 / values[k * count + q];
        mean += weights[q] * value;
        meanSize += weights[q] * Math.abs(value);
        if (value < found.least) found.least = value;
        if (value > found.most) found.most = value;
      }
      this.count(pieces[k], mean, meanSize, sums);
    }
  }

  /** Counts what each piece is sure to hold, so that sampling has only the rest to estimate. */
  bound(pieces: Piece[]): void {
    const corners = this.spots(pieces, lagrange(this.formula.support.dimension, 1).nodes);
    forBoxes(this.formula, this.enclosure, corners, INSET, (k, bound) => {
      const { low, high, rough } = seenAs(this.aspect, bound);
      const sure = clamp(0, low, high);
      this.count(pieces[k], sure, Math.abs(sure));
      pieces[k].base = sure;
      pieces[k].rough = rough;
      pieces[k].width = high - low;
    });
  }

  /** Whether the formula has no bound on some piece, its sides included. */
  unbounded(pieces: Piece[]): boolean {
    const corners = this.spots(pieces, lagrange(this.formula.support.dimension, 1).nodes);
    let found = false;
    forBoxes(this.formula, this.enclosure, corners, 0, (_, bound) => {
      found ||= seenAs(this.aspect, bound).rough === Infinity;
    });
    return found;
  }

  /** The halves of the pieces, or of a sample of them that stands for all. */
  halve(pieces: Piece[]): Piece[] {
    const { found } = this;
    if (pieces.length > MOST_PIECES && !found.unsampled) {
      found.unsampled = {
        integrals: found.integrals.slice(),
        magnitudes: found.magnitudes.slice(),
        gross: found.gross,
      };
      this.settle(pieces, found.unsampled);
    }
    const sizes = new Float64Array(pieces.length);
    for (let k = 0; k < sizes.length; k++) sizes[k] = pieces[k].measure * pieces[k].weight * pieces[k].width;
    const chances = chancesOf(sizes, MOST_PIECES);
    const drawn = draw(chances);
    // A piece may be drawn twice, but has one pair of halves.
    const weights = new Float64Array(pieces.length);
    for (const k of drawn) weights[k] += pieces[k].weight / chances[k];
    const kept = drawn.filter((k, n) => k !== drawn[n - 1]);
    const indices = this.pieces.halve(kept.map((k) => pieces[k].index));
    const halves: Piece[] = [];
    for (let n = 0; n < indices.length; n++) {
      const k = kept[n >> 1];
      const { cell, measure, base, rough, width } = pieces[k];
      const index = indices[(n >> 1) + (n & 1) * kept.length];
      halves.push({ index, cell, measure: measure / 2, weight: weights[k], base, rough, width });
    }
    return halves;
  }
}

const doubtOf = ({ measure, weight, rough }: Piece) => measure * weight * rough;

/**
 * Integrates a formula over cells, halving them wherever its bounds leave room for a feature. The cost grows with the
 * logarithm of a feature's narrowness. Gives nothing for a formula that is singular, or undefined somewhere.
 */
export function trueIntegrals(formula: Formula, aspect: Aspect, cells: Cells): TrueIntegrals | undefined {
  const { dimension } = formula.support;
  const integration = new Integration(formula, aspect, cells.members);
  const { found } = integration;
  const whole = Array.from(
    range(0, cells.members.length),
    (cell): Piece => ({ index: cell, cell, measure: cells.measures[cell], weight: 1, base: 0, rough: 0, width: 0 }),
  );
  integration.settle(whole.filter(({ cell }) => !cells.rough[cell]));
  let open = whole.filter(({ cell }) => cells.rough[cell]);
  for (let depth = 0; open.length > 0; depth++) {
    integration.bound(open);
    if (depth === SINGULAR_DEPTH * dimension && integration.unbounded(open)) return undefined;
    const allowed = depth < DEEPEST * dimension ? (TOLERANCE * Math.max(0, found.gross)) / open.length : Infinity;
    integration.settle(open.filter((piece) => doubtOf(piece) <= allowed));
    open = open.filter((piece) => doubtOf(piece) > allowed);
    found.generations.push({
      count: open.reduce((sum, { weight }) => sum + weight, 0),
      doubt: open.reduce((sum, piece) => sum + doubtOf(piece), 0),
    });
    open = integration.halve(open);
  }
  const positive = aspect === "value" || found.least > 0;
  return Number.isFinite(found.gross) && positive ? found : undefined;
}
