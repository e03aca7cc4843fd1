import { orient2d } from "robust-predicates";
import { elementary } from "../../support/elementary.ts";
import { constrainedDelaunay, Tangle } from "../delaunay/constrained.ts";
import type { Outline } from "../delaunay/ruppert.ts";
import type { Triangulation } from "../delaunay/triangulation.ts";
import { type Point, unitPoint } from "../ellipse.ts";
import { range } from "../mesh.ts";
import { PointTree } from "../point-tree.ts";
import type { Arrangement, Edge } from "./arrangement.ts";
import { distance, pointOn } from "./curve.ts";
import type { Tip } from "./tips.ts";

/**
 * Good angles in a long gap take cells as small as it is wide. Once this many cuts have been made in all, a piece of
 * the first layout is cut no more than `CUTS_A_PIECE` times, and the gap keeps its thin triangles.
 */
const FREE_CUTS = 40_000;
const CUTS_A_PIECE = 200;

/** The chord from vertex a to vertex b, which stands for an edge from t0 to t1. */
export interface Piece {
  a: number;
  b: number;
  edge: number;
  t0: number;
  t1: number;
  /** Shared by all that come from one piece of the first layout. */
  family: { cuts: number };
}

/** The edges of an arrangement as chains of straight pieces, with their vertices on the true curves. */
export class Pieces<E extends Edge = Edge> implements Outline {
  readonly pieces: Piece[] = [];
  readonly edges: E[];
  /** The outline's vertices, numbered as in its triangulation. */
  private readonly points: Point[] = [];
  /** The edge inside which a vertex lies. */
  private readonly edgeAt = new Map<number, number>();
  private readonly tipsOf = new Map<number, Tip[]>();
  private readonly tolerance: number;
  private cuts = 0;

  /** `stops` holds, for each edge, the ascending parameters between 0 and 1 at which to cut it. */
  constructor({ vertices, edges, pinned, tolerance }: Arrangement<E>, stops: number[][], tips: Tip[] = []) {
    this.edges = edges;
    this.tolerance = tolerance;
    const numbers = new Map<number, number>();
    const numberOf = (vertex: number) => {
      if (!numbers.has(vertex)) numbers.set(vertex, this.points.push(vertices[vertex]) - 1);
      return numbers.get(vertex) as number;
    };
    edges.forEach(({ a: first, b: last, curve }, edge) => {
      let [a, t0] = [numberOf(first), 0];
      for (const t1 of [...stops[edge], 1]) {
        const b = t1 === 1 ? numberOf(last) : this.points.push(pointOn(curve, t1)) - 1;
        if (t1 < 1) this.edgeAt.set(b, edge);
        this.pieces.push({ a, b, edge, t0, t1, family: { cuts: 0 } });
        [a, t0] = [b, t1];
      }
    });
    pinned.forEach(numberOf);
    for (const tip of tips) {
      const known = this.tipsOf.get(tip.edges[0]) ?? [];
      this.tipsOf.set(tip.edges[0], [...known, { ...tip, apex: numberOf(tip.apex) }]);
    }
    this.clearLenses();
  }

  triangulate(): Triangulation {
    return constrainedDelaunay(Float64Array.from(this.points.flat()), this.pieces);
  }

  midpoint(piece: number): Point | undefined {
    const { a, b, family } = this.pieces[piece];
    const spent = this.cuts > FREE_CUTS && family.cuts > CUTS_A_PIECE;
    return spent || distance(this.points[a], this.points[b]) < this.tolerance / 4 ? undefined : this.middleOf(piece);
  }

  cut(piece: number, vertex: number): number {
    const first = this.pieces[piece];
    const t = (first.t0 + first.t1) / 2;
    this.points[vertex] = this.middleOf(piece);
    this.edgeAt.set(vertex, first.edge);
    this.cuts++;
    first.family.cuts++;
    this.pieces[piece] = { ...first, b: vertex, t1: t };
    return this.pieces.push({ ...first, a: vertex, t0: t }) - 1;
  }

  inSharpCorner(...vertices: [number, number, number]): boolean {
    const edges = vertices.map((vertex) => this.edgeAt.get(vertex) ?? -1);
    const holds = ({ apex, edges: sides, radius }: Tip) =>
      edges.includes(sides[1]) &&
      vertices.every((vertex, i) => {
        if (vertex === apex) return true;
        return sides.includes(edges[i]) && distance(this.points[vertex], this.points[apex]) <= 1.001 * radius;
      });
    return edges.some((edge) => this.tipsOf.get(edge)?.some(holds));
  }

  private middleOf(piece: number): Point {
    const { edge, t0, t1 } = this.pieces[piece];
    return pointOn(this.edges[edge].curve, (t0 + t1) / 2);
  }

  /**
   * Cuts arcs until no vertex lies in the lens between one and its chord. Then the chords cross nothing and keep the
   * order of the true curves, however close those come.
   */
  private clearLenses(): void {
    const { points, pieces } = this;
    for (let before = -1; before < pieces.length; ) {
      before = pieces.length;
      const tree = new PointTree(points.flat(), 2, range(0, points.length));
      for (let piece = 0; piece < before; piece++) {
        if (!this.lensHoldsVertex(pieces[piece], tree)) continue;
        const { a, b } = pieces[piece];
        if (distance(points[a], points[b]) < this.tolerance) throw new Tangle();
        this.cut(piece, points.length);
      }
    }
  }

  private lensHoldsVertex({ a, b, edge, t0, t1 }: Piece, tree: PointTree): boolean {
    const { curve } = this.edges[edge];
    const { arc } = curve;
    if (!arc) return false;
    const [p, q, middle] = [this.points[a], this.points[b], pointOn(curve, (t0 + t1) / 2)];
    const margin = 2 * distance(middle, [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2]);
    const min = [Math.min(p[0], q[0]) - margin, Math.min(p[1], q[1]) - margin];
    const max = [Math.max(p[0], q[0]) + margin, Math.max(p[1], q[1]) + margin];
    let holds = false;
    tree.search(min, max, (vertex) => {
      const point = this.points[vertex];
      if (holds || vertex === a || vertex === b || this.edgeAt.get(vertex) === edge) return;
      const along = (point[0] - p[0]) * (point[0] - q[0]) + (point[1] - p[1]) * (point[1] - q[1]) < 0;
      holds =
        along &&
        orient2d(...p, ...q, ...point) * arc.sweep >= 0 &&
        elementary.hypot(...unitPoint(arc.ellipse, point)) < 1;
    });
    return holds;
  }
}
