import { Enclosure } from "../../expression/intervals/enclosure.ts";
import type { DataChoice, Statement } from "../../fem/statement.ts";
import { SimplexGeometry } from "../../mesh/simplex.ts";
import { lagrange } from "../../space/lagrange.ts";
import { sizeOf } from "../../space/support.ts";
import { countedMeans } from "./counted.ts";
import { type Formula, formulasOf } from "./formulas.ts";
import { type Aspect, forBoxes, only, type Roughness, roughnessOf } from "./roughness.ts";
import { chancesOf, draw, spread } from "./sampling.ts";
import { type Cells, type Sums, type TrueIntegrals, trueIntegrals } from "./true-integrals.ts";

/**
 * The share of an integral that may be miscounted in silence. A jump's error falls only as h, and can be avoided
 * altogether. Smooth data are allowed the ordinary error of a coarse mesh. Dirichlet values are read at the nodes, so a
 * jump in them is always spread over a cell.
 */
const ALLOWED = { jump: 0.01, smooth: 0.03, held: 0.15 };
/** The share that may be counted in the wrong cells. Interpolating a wave on four cells misplaces about this much. */
const MISPLACED = 0.3;
/** A few samples give a cell's magnitude only roughly. What it has beyond this many times as much, they did not see. */
const UNSEEN = 2;
/** On a larger mesh, this many rough cells and as many others stand for all. */
const MOST_CELLS = 4000;

/** How the elements' reading of a datum differs from the datum. */
export interface Miscount {
  formula: Formula;
  aspect: Aspect;
  /** The integral, and what the elements make of it. */
  actual: number;
  counted: number;
  /** The integral of the magnitude, to which errors are compared. */
  scale: number;
  /** The error of the integral, and the sum of the cells' errors whatever their signs, as shares of the scale. */
  net: number;
  misplaced: number;
  /** Over 1 if it deserves a warning. */
  severity: number;
  /** Whether the formula jumps in the worst simplex. */
  jumps: boolean;
  /** Simplices of the mesh, the error in each, and the worst of them. */
  members: Uint32Array;
  errors: Float64Array;
  worst: number;
  generations: TrueIntegrals["generations"];
  /** The same datum on the same mesh, read in another way. */
  readBy: (data: DataChoice) => Miscount;
}

function cellsOf({ mesh, support }: Formula, { places, amounts }: Roughness): Cells {
  const geometry = new SimplexGeometry(mesh, support.dimension);
  const measureOf = (s: number) => {
    geometry.load(support.simplices, s);
    return geometry.measure;
  };
  const size = sizeOf(support);
  const evenly = Math.min(1, MOST_CELLS / size);
  const doubts = amounts.map((amount, k) => amount * measureOf(places[k]));
  const chances = chancesOf(doubts, MOST_CELLS).map((chance) => Math.max(chance, evenly));
  const drawn = draw(chances);
  const isRough = new Uint8Array(size);
  for (let k = 0; k < places.length; k++) isRough[places[k]] = 1;
  const gentle = spread(size, Math.min(size, MOST_CELLS)).filter((s) => !isRough[s]);
  const chosen = Uint32Array.from([...drawn.map((k) => places[k]), ...gentle]);
  return {
    members: chosen.map((s) => support.members[s]),
    measures: Float64Array.from(chosen, (s, n) => measureOf(s) / (n < drawn.length ? chances[drawn[n]] : evenly)),
    rough: Uint8Array.from(chosen, (s) => isRough[s]),
  };
}

function jumpsIn(formula: Formula, simplex: number): boolean {
  const { dimension } = formula.support;
  const enclosure = new Enclosure(formula.program, formula.mesh.dim);
  const spots = {
    dimension,
    members: Uint32Array.of(simplex),
    each: dimension + 1,
    lambda: lagrange(dimension, 1).nodes,
  };
  let jumps = false;
  forBoxes(formula, enclosure, spots, 0, () => {
    jumps = enclosure.jumps();
  });
  return jumps;
}

const total = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);

/** A Dirichlet value counts from its own least or greatest value, so that kelvins are judged as degrees Celsius are. */
function scaleOf({ heldDegree }: Formula, cells: Cells, { integrals, gross, least, most }: TrueIntegrals): number {
  if (!heldDegree) return gross;
  const measure = total(cells.measures);
  const varying = Math.min(total(integrals) - least * measure, most * measure - total(integrals));
  // Less than this is the rounding of a constant, such as sin(πx) at x = 1.
  return Math.max(varying, 1e-9 * gross);
}

/** The size of each cell's error. */
function errorSizes(rough: Uint8Array, counts: Float64Array, magnitudes: Float64Array, truth: TrueIntegrals) {
  // A source beside a sink in one cell has no integral to get wrong, yet may go unseen.
  const against = (sums: Sums) =>
    counts.map((count, k) => {
      const unseen = sums.magnitudes[k] - UNSEEN * magnitudes[k];
      return rough[k] ? Math.max(Math.abs(count - sums.integrals[k]), unseen) : 0;
    });
  const sampled = against(truth);
  if (!truth.unsampled) return sampled;
  // Sampled errors would add up their own scatter, so they only share out what the others missed.
  const share = Math.abs(truth.gross - truth.unsampled.gross) / (total(sampled) || 1);
  return against(truth.unsampled).map((size, k) => size + share * sampled[k]);
}

function compare(formula: Formula, aspect: Aspect, cells: Cells, truth: TrueIntegrals, data: DataChoice): Miscount {
  const { members, measures, rough } = cells;
  const { means, magnitudes } = countedMeans(formula, aspect, members, data);
  const counts = means.map((mean, k) => mean * measures[k]);
  const errors = counts.map((count, k) => (rough[k] ? count - truth.integrals[k] : 0));
  const countedMagnitudes = magnitudes.map((magnitude, k) => magnitude * measures[k]);
  const sizes = errorSizes(rough, counts, countedMagnitudes, truth);
  const actual = total(truth.integrals);
  const counted = total(counts);
  const scale = scaleOf(formula, cells, truth) || total(sizes);
  // The error must come from the rough cells, and must not be made up for by the gentle ones.
  const net = Math.min(Math.abs(total(errors)), Math.abs(counted - actual)) / scale;
  const misplaced = total(sizes) / scale;
  const worst =
    members[sizes.reduce((best, size, k) => (size > sizes[best] ? k : best), Math.max(0, rough.indexOf(1)))];
  const jumps = jumpsIn(formula, worst);
  const allowed = ALLOWED[formula.heldDegree ? "held" : jumps ? "jump" : "smooth"];
  const severity = Math.max(net / allowed, misplaced / MISPLACED);
  const { generations } = truth;
  const readBy = (other: DataChoice) => compare(formula, aspect, cells, truth, other);
  const sums = { actual, counted, scale, net, misplaced, severity };
  return { formula, aspect, ...sums, jumps, members, errors: sizes, worst, generations, readBy };
}

function miscountOf(formula: Formula, aspect: Aspect, data: DataChoice, roughness: Roughness): Miscount[] {
  if (roughness.places.length === 0) return [];
  const cells = cellsOf(formula, roughness);
  const truth = trueIntegrals(formula, aspect, cells);
  if (!truth) {
    // A singular datum, such as 1/r, may have no integral. It is judged away from its singularity.
    const regular = only(roughness, Number.isFinite);
    return roughness.amounts.includes(Infinity) ? miscountOf(formula, aspect, data, regular) : [];
  }
  const miscount = compare(formula, aspect, cells, truth, data);
  return Number.isFinite(miscount.severity) ? [miscount] : [];
}

/** For each datum of a step that jumps or varies fast inside some cell, what that costs. The most severe comes first. */
export function miscountsOf(statement: Statement): Miscount[] {
  const found = formulasOf(statement).flatMap((formula) => {
    const aspects: Aspect[] = formula.conducts ? ["reciprocal", "value"] : ["value"];
    return aspects.flatMap((aspect) => miscountOf(formula, aspect, statement.data, roughnessOf(formula, aspect)));
  });
  return found.sort((a, b) => b.severity - a.severity);
}
