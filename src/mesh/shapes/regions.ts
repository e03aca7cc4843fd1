import { at } from "../../support/errors.ts";
import { floodFaces, Tangle } from "../delaunay/constrained.ts";
import { triangleOf, VOID } from "../delaunay/triangulation.ts";
import { LabelBook } from "../label-book.ts";
import type { Arrangement, Edge } from "./arrangement.ts";
import { isClosed, subcurve, TURN } from "./curve.ts";
import { Pieces } from "./pieces.ts";
import type { Shape } from "./shape.ts";

export interface ShapeLabels {
  regions: LabelBook;
  boundaries: LabelBook;
  /** By shape: the region that it paints, or VOID for a hole; and the label of each side. */
  regionOf: number[];
  labelOf: number[][];
}

/** Of the outlines, only the number of sides matters. */
export function labelShapes(shapes: readonly Shape[], outlines: readonly (readonly unknown[])[]): ShapeLabels {
  const [regions, boundaries] = [new LabelBook(), new LabelBook()];
  const isPlain = ({ role = "region", region, regionName }: Shape) =>
    role === "region" && region === undefined && regionName === undefined;
  shapes.forEach((shape, k) => {
    const { label, name, region, regionName, sides = [] } = shape;
    at(["shapes", k, "name"], () => boundaries.enter({ label, name }));
    at(["shapes", k, "regionName"], () => regions.enter({ label: isPlain(shape) ? 1 : region, name: regionName }));
    for (const [side, tag] of sides.entries()) at(["shapes", k, "sides", side], () => boundaries.enter(tag ?? {}));
  });
  const regionOf = shapes.map((shape) => {
    if (shape.role === "hole") return VOID;
    return isPlain(shape) ? 1 : regions.resolve({ label: shape.region, name: shape.regionName }, 1);
  });
  const labelOf = shapes.map(({ label, name, sides = [] }, k) => {
    let own: number | undefined;
    return outlines[k].map((_, side) => {
      const tag = sides[side] ?? null;
      if (tag !== null) return boundaries.resolve(tag, k + 1);
      own ??= boundaries.resolve({ label, name }, k + 1);
      return own;
    });
  });
  return { regions, boundaries, regionOf, labelOf };
}

/** An edge between two different regions, between a region and the void, or along a slit. */
export interface Border extends Edge {
  left: number;
  right: number;
  label: number;
  /** The shape that gives the label. */
  shape: number;
  /** On a slit, the label of the right face. `label` is then that of the left. */
  backLabel?: number;
}

/** The shapes that cover each side of an edge, in order. */
export interface Covering {
  left: number[];
  right: number[];
}

/** The region that shapes leave where they all lie, each painted over those before. */
export type Paint = (covering: number[]) => number;

export const painter =
  (shapes: readonly Shape[], { regionOf }: ShapeLabels): Paint =>
  (covering) =>
    covering.reduce((region, k) => (shapes[k].role === "inclusion" && region === VOID ? VOID : regionOf[k]), VOID);

/** The shapes that cover a place, once the outline of `shape` has been crossed. */
export const toggled = (covering: number[], shape: number): number[] =>
  covering.includes(shape) ? covering.filter((k) => k !== shape) : [...covering, shape].sort((a, b) => a - b);

/** The shapes that cover each side of each edge, by the parity of the outlines crossed on the way from outside. */
export function coverings(arrangement: Arrangement): Covering[] {
  const { edges } = arrangement;
  const stops = edges.map(({ curve: { arc } }) => {
    const count = arc ? Math.max(2, Math.ceil((16 * Math.abs(arc.sweep)) / TURN)) : 1;
    return Array.from({ length: count - 1 }, (_, k) => (k + 1) / count);
  });
  const outline = new Pieces(arrangement, stops);
  const mesh = outline.triangulate();
  const across = (shapes: number[], edge: number) =>
    edges[outline.pieces[mesh.pieces[edge]].edge].sources.reduce((by, { shape }) => toggled(by, shape), shapes);
  const faces = floodFaces<number[]>(mesh, [], across);
  const found: Covering[] = [];
  for (let edge = 0; edge < 3 * mesh.triangles; edge++) {
    const piece = outline.pieces[mesh.pieces[edge]];
    if (piece?.a !== mesh.corners[edge]) continue;
    const [left, right] = [faces[triangleOf(edge)], faces[triangleOf(mesh.twins[edge])]];
    found[piece.edge] ??= { left, right };
    const agreed = found[piece.edge].left === left && String(across(left, edge)) === String(right);
    if (!agreed) throw new Tangle();
  }
  return found;
}

/** Joins stretches of a side that were cut only by outlines that have since been dropped. */
export function rejoin({ vertices, pinned }: Arrangement, borders: Border[]): Border[] {
  const degree = new Uint32Array(vertices.length);
  for (const vertex of [...pinned, ...borders.flatMap(({ a, b }) => [a, b])]) degree[vertex]++;
  const joins = (one: Border, other: Border) =>
    one.b === other.a &&
    degree[one.b] === 2 &&
    one.sources[0] === other.sources[0] &&
    one.label === other.label &&
    one.backLabel === other.backLabel;
  const joined = (one: Border, other: Border): Border => {
    const t1 = one.t1 + other.t1 - other.t0;
    return {
      ...one,
      b: other.b,
      t1,
      curve: subcurve(one.sources[0].curve, one.t0, t1, one.curve.from, other.curve.to),
    };
  };
  const chains: Border[] = [];
  let first = 0;
  borders.forEach((border, k) => {
    if (k > 0 && joins(chains[chains.length - 1], border)) chains.push(joined(chains.pop() as Border, border));
    else chains.push(border);
    if (borders[k + 1]?.sources[0] === border.sources[0]) return;
    // The last stretch of a whole ellipse may run on into its first.
    const wraps = isClosed(border.sources[0].curve) && chains.length - first > 1;
    if (wraps && joins(chains[chains.length - 1], chains[first]))
      chains[first] = joined(chains.pop() as Border, chains[first]);
    first = chains.length;
  });
  return chains;
}

/** The edge as a border, if it parts two regions. */
export function borderOf(
  edge: Edge,
  left: number,
  right: number,
  shapes: readonly Shape[],
  { labelOf }: ShapeLabels,
): Border | undefined {
  if (left === right) return undefined;
  // An inclusion that reaches the boundary leaves it its label.
  const outer = left === VOID || right === VOID;
  const { shape, side } =
    edge.sources.findLast(({ shape }) => !outer || shapes[shape].role !== "inclusion") ?? edge.sources[0];
  return { ...edge, left, right, shape, label: labelOf[shape][side] };
}
