import { Enclosure } from "../../expression/intervals/enclosure.ts";
import { type Interval, smallest } from "../../expression/intervals/intervals.ts";
import { IndexList } from "../../mesh/lists.ts";
import { bounds } from "../../mesh/mesh.ts";
import { lagrange } from "../../space/lagrange.ts";
import { type Spots, shapeElement, sizeOf } from "../../space/support.ts";
import { extent } from "../../support/numbers.ts";
import { type Formula, pointsOf } from "./formulas.ts";

/** Cells are first bounded in groups of about this many, so gentle data cost little more than one pass over them. */
const GROUP = 64;
/** Roughness below this share of the datum's mean size cannot add up to anything that is reported. */
const NEGLIGIBLE = 1e-4;
/** Nor can this share of the greatest roughness, which a Gaussian falls to at ten widths from its peak. */
const FAR_TAIL = 1e-20;
const CELLS_AT_A_TIME = 4096;

/** The formula itself, or its reciprocal. */
export type Aspect = "value" | "reciprocal";

export function seenAs(aspect: Aspect, bound: Interval): Interval {
  const { low, high, rough } = bound;
  if (aspect === "value") return bound;
  if (low > 0) return { low: 1 / high, high: 1 / low, rough: rough / low / high };
  return { low: 0, high: Infinity, rough: rough > 0 ? Infinity : 0 };
}

/** Bounds the formula over the box round each set of spots. `inset` is the share of the box left off at each side. */
export function forBoxes(
  formula: Formula,
  enclosure: Enclosure,
  spots: Spots,
  inset: number,
  visit: (k: number, bound: Interval) => void,
): void {
  const { mesh, program, variable } = formula;
  const { low, high } = enclosure;
  const points = pointsOf(mesh, spots);
  const variables = program.variables.map((name) => variable(name, spots));
  for (let k = 0; k < spots.members.length; k++) {
    for (let side = 0; side < low.length; side++) {
      let least = Infinity;
      let most = -Infinity;
      for (let spot = k * spots.each; spot < (k + 1) * spots.each; spot++) {
        const value = side < mesh.dim ? points[spot * mesh.dim + side] : variables[side - mesh.dim][spot];
        if (value < least) least = value;
        if (value > most) most = value;
      }
      low[side] = least + inset * (most - least);
      high[side] = most - inset * (most - least);
    }
    visit(k, enclosure.bound());
  }
}

/** Sorts the simplices into the cells of a grid, and gives the box round each group. */
function groupsOf({ mesh, support }: Formula) {
  const { dim, points } = mesh;
  const { nodes } = support;
  const { size } = shapeElement(mesh, support.dimension);
  const { min, max } = bounds(mesh);
  const across = Math.ceil((sizeOf(support) / GROUP) ** (1 / dim));
  const scales = Float64Array.from(min, (least, p) => (max[p] > least ? across / (max[p] - least) : 0));
  const groups = new Uint32Array(sizeOf(support));
  const lows = new Float64Array(across ** dim * dim).fill(Infinity);
  const highs = new Float64Array(lows.length).fill(-Infinity);
  for (let s = 0; s < groups.length; s++) {
    let group = 0;
    for (let p = 0; p < dim; p++) {
      const place = (points[nodes[s * size] * dim + p] - min[p]) * scales[p];
      group = group * across + Math.min(across - 1, Math.floor(place));
    }
    groups[s] = group;
    for (let i = s * size; i < (s + 1) * size; i++) {
      for (let p = 0; p < dim; p++) {
        const x = points[nodes[i] * dim + p];
        if (x < lows[group * dim + p]) lows[group * dim + p] = x;
        if (x > highs[group * dim + p]) highs[group * dim + p] = x;
      }
    }
  }
  return { groups, lows, highs };
}

const grouped = new WeakMap<Formula["support"], ReturnType<typeof groupsOf>>();

/** Places in the support, ascending, and for each how much of the formula's variation may escape samples. */
export interface Roughness {
  places: Uint32Array;
  amounts: Float64Array;
}

/** The rough simplices of the formula's support. */
export function roughnessOf(formula: Formula, aspect: Aspect): Roughness {
  const { mesh, support, program } = formula;
  const { dim } = mesh;
  const { groups, lows, highs } = grouped.get(support) ?? groupsOf(formula);
  grouped.set(support, { groups, lows, highs });
  const enclosure = new Enclosure(program, dim);
  for (const [k, name] of program.variables.entries()) {
    [enclosure.low[dim + k], enclosure.high[dim + k]] = formula.extentOf(name);
  }
  const byGroup = new Float64Array(lows.length / dim);
  let sum = 0;
  let count = 0;
  for (let group = 0; group < byGroup.length; group++) {
    if (lows[group * dim] === Infinity) continue;
    enclosure.low.set(lows.subarray(group * dim, (group + 1) * dim));
    enclosure.high.set(highs.subarray(group * dim, (group + 1) * dim));
    const bound = seenAs(aspect, enclosure.bound());
    byGroup[group] = bound.rough;
    sum += smallest(bound);
    count++;
  }
  const floor = Math.max((NEGLIGIBLE * sum) / count, FAR_TAIL * Math.max(0, extent(byGroup)[1]));
  if (!byGroup.some((rough) => rough > floor)) return { places: new Uint32Array(), amounts: new Float64Array() };

  const list = new IndexList();
  for (let s = 0; s < groups.length; s++) if (byGroup[groups[s]] > floor) list.push(s);
  const suspects = list.toArray();
  const amounts = new Float64Array(suspects.length);
  const { dimension } = support;
  const { nodes: lambda, size: each } = lagrange(dimension, mesh.quadratic?.curved ? 2 : 1);
  for (let first = 0; first < suspects.length; first += CELLS_AT_A_TIME) {
    const some = suspects.subarray(first, first + CELLS_AT_A_TIME);
    const spots = { dimension, members: some.map((s) => support.members[s]), each, lambda };
    forBoxes(formula, enclosure, spots, 0, (k, bound) => {
      amounts[first + k] = seenAs(aspect, bound).rough;
    });
  }
  return only({ places: suspects, amounts }, (amount) => amount > floor);
}

export function only({ places, amounts }: Roughness, keeps: (amount: number) => boolean): Roughness {
  return { places: places.filter((_, k) => keeps(amounts[k])), amounts: amounts.filter(keeps) };
}
