import { VfemError } from "../../support/errors.ts";
import type { Pace } from "../../support/pacer.ts";
import { plural } from "../../support/words.ts";
import type { Point } from "../ellipse.ts";
import { range } from "../mesh.ts";
import { PointTree } from "../point-tree.ts";
import { crossings } from "./crossings.ts";
import { boundsOf, type Curve, curveLength, distance, isClosed, nearest, pointOn, subcurve } from "./curve.ts";

const MOST_VERTICES = 200_000;

/** One side of one shape. */
export interface Source {
  shape: number;
  side: number;
  curve: Curve;
}

/** A stretch of outline between the vertices `a` and `b`, which meets no other but at its ends. */
export interface Edge {
  a: number;
  b: number;
  curve: Curve;
  /** The sides that run along it. It is the stretch of the first from t0 to t1. */
  sources: Source[];
  t0: number;
  t1: number;
}

export interface Arrangement<E extends Edge = Edge> {
  vertices: Point[];
  edges: E[];
  /** Vertices that were asked for, on an edge or not. */
  pinned: number[];
  tolerance: number;
}

/** Points, of which any within the tolerance of an earlier one is that one. */
class Vertices {
  readonly points: Point[] = [];
  private readonly grid = new Map<string, number[]>();
  private readonly tolerance: number;

  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  add(point: Point): number {
    const [i, j] = point.map((x) => Math.floor(x / this.tolerance));
    for (let k = 0; k < 9; k++) {
      const near = this.grid.get(`${i + (k % 3) - 1} ${j + Math.floor(k / 3) - 1}`);
      const found = near?.find((vertex) => distance(this.points[vertex], point) <= this.tolerance);
      if (found !== undefined) return found;
    }
    if (this.points.length === MOST_VERTICES) {
      throw new VfemError("limit", `The shapes have more than ${plural(MOST_VERTICES, "corner")} and crossings.`);
    }
    this.grid.set(`${i} ${j}`, [...(this.grid.get(`${i} ${j}`) ?? []), this.points.length]);
    return this.points.push(point) - 1;
  }
}

/** Adds the crossings of the curves to `vertices`, and returns those on each curve. */
async function findCrossings(
  curves: Curve[],
  vertices: Vertices,
  tolerance: number,
  pace: Pace,
): Promise<Set<number>[]> {
  const found = curves.map(() => new Set<number>());
  const boxes = curves.map((curve, index) => ({ index, ...boundsOf([curve], tolerance) }));
  boxes.sort((a, b) => a.min[0] - b.min[0]);
  for (const [k, box] of boxes.entries()) {
    await pace();
    for (let next = k + 1; next < boxes.length && boxes[next].min[0] <= box.max[0]; next++) {
      const other = boxes[next];
      if (other.min[1] > box.max[1] || other.max[1] < box.min[1]) continue;
      for (const point of crossings(curves[box.index], curves[other.index], tolerance)) {
        const vertex = vertices.add(point);
        found[box.index].add(vertex);
        found[other.index].add(vertex);
      }
    }
  }
  return found;
}

const runsAlong = (a: Curve, b: Curve, tolerance: number) =>
  [0.25, 0.5, 0.75].every((t) => nearest(b, pointOn(a, t)).gap <= 3 * tolerance);

/** Where a side was moved to meet another, and how far. */
export interface Snap {
  shape: number;
  place: Point;
  gap: number;
}

/** Cuts the outlines where they meet, and joins what coincides to within `tolerance`. */
export async function arrange(
  outlines: Curve[][],
  pins: Point[],
  tolerance: number,
  pace: Pace,
): Promise<Arrangement & { snaps: Snap[] }> {
  const sources = outlines.flatMap((sides, shape) => sides.map((curve, side) => ({ shape, side, curve })));
  const curves = sources.map(({ curve }) => curve);
  const vertices = new Vertices(tolerance);
  const ends = curves.map((curve) => (isClosed(curve) ? [] : [vertices.add(curve.from), vertices.add(curve.to)]));
  const pinned = pins.map((pin) => vertices.add(pin));
  const onCurve = await findCrossings(curves, vertices, tolerance, pace);
  curves.forEach((curve, k) => {
    if (isClosed(curve) && onCurve[k].size === 0) onCurve[k].add(vertices.add(curve.from));
  });

  const { points } = vertices;
  const tree = new PointTree(points.flat(), 2, range(0, points.length));
  const between = new Map<string, Edge[]>();
  const edges: Edge[] = [];
  const snaps: Snap[] = [];
  for (const [k, source] of sources.entries()) {
    await pace();
    const { min, max } = boundsOf([source.curve], tolerance);
    tree.search(min, max, (vertex) => {
      if (nearest(source.curve, points[vertex]).gap <= tolerance) onCurve[k].add(vertex);
    });
    const stops = [...onCurve[k]]
      .filter((vertex) => !ends[k].includes(vertex))
      .map((vertex) => ({ vertex, t: nearest(source.curve, points[vertex]).t }))
      .sort((p, q) => p.t - q.t);
    if (ends[k].length === 0) stops.push({ vertex: stops[0].vertex, t: stops[0].t + 1 });
    else {
      stops.unshift({ vertex: ends[k][0], t: 0 });
      stops.push({ vertex: ends[k][1], t: 1 });
    }
    for (const { vertex, t } of stops) {
      const gap = distance(points[vertex], pointOn(source.curve, t));
      if (gap > 0 && !pinned.includes(vertex)) snaps.push({ shape: source.shape, place: points[vertex], gap });
    }
    for (let i = 1; i < stops.length; i++) {
      const [{ vertex: a, t: t0 }, { vertex: b, t: t1 }] = [stops[i - 1], stops[i]];
      let curve = subcurve(source.curve, t0, t1, points[a], points[b]);
      if (curveLength(curve) <= 8 * tolerance) curve = { from: curve.from, to: curve.to };
      if (a === b && !curve.arc) continue;
      const key = a < b ? `${a} ${b}` : `${b} ${a}`;
      const twins = between.get(key) ?? [];
      const twin = twins.find((edge) => runsAlong(curve, edge.curve, tolerance));
      if (twin) twin.sources.push(source);
      else {
        edges.push({ a, b, curve, sources: [source], t0, t1 });
        between.set(key, [...twins, edges[edges.length - 1]]);
      }
    }
  }
  return { vertices: points, edges, pinned, tolerance, snaps };
}
