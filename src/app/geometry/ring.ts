import type { Scope } from "../../expression/compile.ts";
import { type Curve, TURN } from "../../mesh/shapes/curve.ts";
import { outlinesOf, RECTANGLE_ORDER } from "../../mesh/shapes/outline.ts";
import type { ShapeSpec } from "../../problem/mesh-schema.ts";
import { VfemError } from "../../support/errors.ts";
import { type Datum, listOfLength, operand } from "../model/data.ts";
import { combined, DEGREE } from "./arithmetic.ts";

/** A side, from its corner to that of the next. */
export interface Side {
  from: Datum[];
  arc?: Datum;
  through?: Datum[];
  tag: NonNullable<ShapeSpec["sides"]>[number];
}

/** The sides in the order in which they are passed on the way round. Every edit of corners and arcs works on this form. */
export type Ring = Side[];

/** With more sides than this, a polygon stands for a curve, and its outline is taken as one thing. */
export const MOST_SIDES = 12;

type Of<Kind> = Extract<ShapeSpec, { shape: Kind }>;

/** The place in `sides` of the k-th side on the way round. */
export const slotOf = (shape: ShapeSpec, k: number): number => (shape.shape === "rectangle" ? RECTANGLE_ORDER[k] : k);

/** The true sides on the way round. A shape with a mistake in its numbers has none, and has its message in the panel. */
export function curvesOf(shape: ShapeSpec, scope: Scope): Curve[] {
  try {
    const [curves] = outlinesOf([shape], scope);
    return curves.map((_, k) => curves[slotOf(shape, k)]);
  } catch (error) {
    if (error instanceof VfemError) return [];
    throw error;
  }
}

export function sideCount(shape: ShapeSpec, scope: Scope): number {
  if (shape.shape === "rectangle") return 4;
  if (shape.shape === "polygon") return shape.points.length;
  if (shape.shape !== "path") return shape.sides?.length ?? 1;
  const closed = String(shape.segments.at(-1)?.to) === String(shape.start);
  return curvesOf(shape, scope).length || shape.segments.length + (closed ? 0 : 1);
}

function rectangleCorners({ min, max, rotation = 0 }: Of<"rectangle">): Datum[][] {
  const corners = [min, [max[0], min[1]], max, [min[0], max[1]]];
  if (rotation === 0) return corners;
  const [cos, sin] = (["cos", "sin"] as const).map((name) =>
    typeof rotation === "number" ? Math[name](rotation * DEGREE) : `${name}(${operand(rotation)}*pi/180)`,
  );
  const centre = [0, 1].map((k) => combined([0.5, min[k]], [0.5, max[k]]));
  return corners.map((corner) => {
    const [dx, dy] = corner.map((datum, k) => combined([1, datum], [-1, centre[k]]));
    return [
      combined([1, centre[0]], [cos, dx], [sin, combined([-1, dy])]),
      combined([1, centre[1]], [sin, dx], [cos, dy]),
    ];
  });
}

/** An arc joins two different corners, so a whole circle takes two. */
function diskRing({ center = [0, 0], radius, sides = [null] }: Of<"disk">): Ring {
  const count = Math.max(2, sides.length);
  return listOfLength(count, (k) => ({
    from: [Math.cos, Math.sin].map((part, axis) => combined([1, center[axis]], [part((k * TURN) / count), radius])),
    arc: 360 / count,
    tag: sides[k % sides.length],
  }));
}

export function ringOf(shape: Exclude<ShapeSpec, Of<"ellipse">>, scope: Scope): Ring {
  if (shape.shape === "disk") return diskRing(shape);
  const tagOf = (k: number) => shape.sides?.[slotOf(shape, k)] ?? null;
  if (shape.shape !== "path") {
    const corners = shape.shape === "polygon" ? shape.points : rectangleCorners(shape);
    return corners.map((from, k) => ({ from, tag: tagOf(k) }));
  }
  const { start, segments } = shape;
  return listOfLength(sideCount(shape, scope), (k) => ({
    from: segments[k - 1]?.to ?? start,
    arc: segments[k]?.arc,
    through: segments[k]?.through,
    tag: tagOf(k),
  }));
}

export const isBent = ({ arc = 0, through }: Side): boolean => arc !== 0 || through !== undefined;

export const endOf = (ring: Ring, k: number): Datum[] => ring[(k + 1) % ring.length].from;

/** The shape with these sides: a polygon if all are straight, and otherwise a path. */
export function withRing({ role, label, name, region, regionName, size }: ShapeSpec, ring: Ring): ShapeSpec {
  const tags = ring.map(({ tag }) => tag);
  const sides = tags.some((tag) => tag !== null) ? tags : undefined;
  const kept = { role, label, name, sides, region, regionName, size };
  if (ring.length > 2 && ring.every(({ arc, through }) => arc === undefined && !through)) {
    return { shape: "polygon", points: ring.map(({ from }) => from), ...kept };
  }
  const segments = ring.map(({ arc, through }, k) => ({ to: endOf(ring, k), arc, through }));
  return { shape: "path", start: ring[0].from, segments, ...kept };
}

/** The shape after a change to its ring. An ellipse has none, since a path's arcs are circular. */
export function reshaped(shape: ShapeSpec, scope: Scope, change: (ring: Ring) => Ring): ShapeSpec {
  return shape.shape === "ellipse" ? shape : withRing(shape, change(ringOf(shape, scope)));
}
