import { elementary } from "../../support/elementary.ts";
import { labelledSides } from "../facets.ts";
import { incidence } from "../incidence.ts";
import { findPart, type Mesh, nodeCount, pointOf, range } from "../mesh.ts";
import { bisect } from "../refine/bisect.ts";
import { zonesOf } from "../zones.ts";
import { matchTolerance, partnersOf } from "./pairing.ts";

/** A node slides by this share of a segment at most. From further off, the segment's midpoint is near enough. */
const MOST_SLIDE = 0.35;
/** The share of its area that a triangle keeps at least when a corner slides. */
const LEAST_AREA = 0.5;
/** Each round halves some segments, so these suffice for sides whose sizes differ a millionfold. */
const MOST_ROUNDS = 80;

/** A labelled boundary of a plane mesh. */
interface Side {
  segments: { facet: number; ends: number[] }[];
  nodes: Uint32Array;
  /** The nodes at which it stops. */
  tips: Uint32Array;
}

function sideOf(mesh: Mesh, label: number): Side {
  const segments = Array.from(findPart(mesh, 1, label).members, (facet) => ({
    facet,
    ends: [...mesh.simplices[1].subarray(2 * facet, 2 * facet + 2)],
  }));
  const counts = new Map<number, number>();
  for (const node of segments.flatMap(({ ends }) => ends)) counts.set(node, (counts.get(node) ?? 0) + 1);
  const nodes = Uint32Array.from(counts.keys());
  return { segments, nodes, tips: nodes.filter((node) => counts.get(node) === 1) };
}

const distance = (a: number[], b: number[]) => elementary.hypot(a[0] - b[0], a[1] - b[1]);

/** The shift that carries the tips of one side onto those of the other, if there is one. */
function shiftBetween(mesh: Mesh, sides: Side[], tolerance: number): number[] | undefined {
  const tips = sides.map((side) => side.tips);
  if (tips[0].length === 0 || tips[0].length !== tips[1].length) return undefined;
  const mean = (nodes: Uint32Array, p: number) =>
    nodes.reduce((sum, node) => sum + mesh.points[2 * node + p], 0) / nodes.length;
  const shift = [0, 1].map((p) => mean(tips[1], p) - mean(tips[0], p));
  return partnersOf(mesh, tips, shift, tolerance).size === tips[0].length ? shift : undefined;
}

/** The segment of a side that a place lies beside: the one whose ends it is the least detour between. */
function segmentAt({ points }: Mesh, { segments }: Side, [x, y]: number[]) {
  const away = (node: number, px: number, py: number) =>
    elementary.hypot(points[2 * node] - px, points[2 * node + 1] - py);
  let best = { ...segments[0], length: 0, detour: Infinity };
  for (const segment of segments) {
    const [a, b] = segment.ends;
    const length = away(a, points[2 * b], points[2 * b + 1]);
    const detour = (away(a, x, y) + away(b, x, y)) / length - 1;
    if (detour < best.detour) best = { ...segment, length, detour };
  }
  return best;
}

/** Gives the means to move a node of the boundary, in place, unless it marks something or a triangle would suffer. */
function sliderOf(mesh: Mesh): (node: number, place: number[]) => boolean {
  const { points, simplices } = mesh;
  const [marks, segments, cells] = simplices.map((list) => incidence(list, nodeCount(mesh)));
  const countAt = ({ start }: typeof cells, node: number) => start[node + 1] - start[node];
  const { zoneOf } = zonesOf(mesh, 2);
  const labelsOf = zonesOf(mesh, 1).zoneOf;
  const around = ({ start, corners }: typeof cells, node: number, size: number) =>
    Array.from(corners.subarray(start[node], start[node + 1]), (corner) => Math.floor(corner / size));
  const areaOf = (cell: number) => {
    const [a, b, c] = Array.from(simplices[2].subarray(3 * cell, 3 * cell + 3), (node) => pointOf(mesh, node));
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  };
  return (node, place) => {
    const [fan, [left, right]] = [around(cells, node, 3), around(segments, node, 2)];
    const plain = countAt(marks, node) === 0 && countAt(segments, node) === 2 && labelsOf[left] === labelsOf[right];
    if (!plain || fan.some((cell) => zoneOf[cell] !== zoneOf[fan[0]])) return false;
    const [before, areas] = [pointOf(mesh, node), fan.map(areaOf)];
    points.set(place, 2 * node);
    const sound = fan.every((cell, k) => areaOf(cell) / areas[k] >= LEAST_AREA);
    if (!sound) points.set(before, 2 * node);
    return sound;
  };
}

/** A place that is a longer detour than this share of a segment is not on it, even if that is the chord of an arc. */
const MOST_DETOUR = 0.1;

/** Slides nodes to face those that have no partner, or else halves the segments there. Nothing if the sides differ. */
function improved(given: Mesh, labels: number[], tolerance: number): Mesh | undefined {
  const sides = labels.map((label) => sideOf(given, label));
  const shift = shiftBetween(given, sides, tolerance);
  if (!shift) return undefined;
  const nodes = sides.map((side) => side.nodes);
  const matched = new Set([...partnersOf(given, nodes, shift, tolerance)].flat());
  if (nodes.every((own) => own.every((node) => matched.has(node)))) return given;
  const mesh = { ...given, points: given.points.slice() };
  const slide = sliderOf(mesh);
  const before = matched.size;
  const coarse: number[] = [];
  for (const [k, sign] of [1, -1].entries()) {
    for (const node of nodes[k].filter((own) => !matched.has(own))) {
      const place = pointOf(mesh, node).map((x, p) => x + sign * shift[p]);
      const { facet, ends, length, detour } = segmentAt(mesh, sides[1 - k], place);
      if (detour > MOST_DETOUR) return undefined;
      const near = ends.find((end) => !matched.has(end) && distance(pointOf(mesh, end), place) <= MOST_SLIDE * length);
      if (near !== undefined && slide(near, place)) matched.add(node).add(near);
      else coarse.push(facet);
    }
  }
  if (matched.size > before) return mesh;
  const beside = labelledSides(mesh);
  return bisect(
    mesh,
    coarse.map((facet) => Math.floor(beside[2 * facet] / 3)),
  ).mesh;
}

/** A plane mesh with matching nodes on each pair of boundaries. A pair that no shift joins is left as it is. */
export function stitched(given: Mesh, pairs: number[][]): Mesh {
  // Halving for one pair may reach the sides of another, so all take turns until none changes.
  const tolerance = matchTolerance(given) / 1000;
  let mesh = given;
  for (let round = 0, before: Mesh | undefined; round < MOST_ROUNDS && mesh !== before; round++) {
    before = mesh;
    for (const labels of pairs) mesh = improved(mesh, labels, tolerance) ?? mesh;
  }
  return mesh;
}

/** A slope that no edge is likely to be square to. */
const SLANT = 0.7548776662466927;

/** A plane mesh numbered along one direction, which a shift keeps, so that extrusion cuts matching walls alike. */
export function numberedByPlace(mesh: Mesh): Mesh {
  const { points } = mesh;
  const along = (node: number) => points[2 * node] + SLANT * points[2 * node + 1];
  const order = range(0, nodeCount(mesh)).sort((a, b) => along(a) - along(b) || a - b);
  const numbers = new Uint32Array(order.length);
  for (const [number, node] of order.entries()) numbers[node] = number;
  return {
    ...mesh,
    points: points.map((_, k) => points[2 * order[k >> 1] + (k & 1)]),
    simplices: mesh.simplices.map((list) => list.map((node) => numbers[node])),
  };
}
