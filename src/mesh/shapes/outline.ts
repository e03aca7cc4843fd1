import type { Scope } from "../../expression/compile.ts";
import { evaluateConstant } from "../../expression/evaluate.ts";
import { elementary } from "../../support/elementary.ts";
import { at, VfemError, within } from "../../support/errors.ts";
import { formatNumber, plural } from "../../support/words.ts";
import { ellipsePoint, type Point } from "../ellipse.ts";
import type { Ellipse } from "../mesh.ts";
import { positiveOf, type Scalar, vectorOf } from "../values.ts";
import { boundsOf, type Curve, distance, extentOf, pointOn, TURN } from "./curve.ts";
import type { Segment, Shape } from "./shape.ts";

/** An arc that turns by less than this many radians is taken as straight: its centre is too far away to compute with. */
const FLAT = 1e-5;

const pointOf = (position: readonly Scalar[], scope: Scope, ...path: (string | number)[]) =>
  within(path, () => vectorOf(position, scope, 2) as Point);

const radians = (degrees: Scalar, scope: Scope, key: string) =>
  at([key], () => evaluateConstant(degrees, scope) / 360) * TURN;

const ring = (points: Point[]): Curve[] => points.map((from, k) => ({ from, to: points[(k + 1) % points.length] }));

/** A rectangle's sides on the way round from its lower left corner: bottom, right, top and left. */
export const RECTANGLE_ORDER = [2, 1, 3, 0];

/** Left, right, bottom and top, like the sides of a box. */
function rectangleSides(shape: Extract<Shape, { shape: "rectangle" }>, scope: Scope): Curve[] {
  const [[left, bottom], [right, top]] = [pointOf(shape.min, scope, "min"), pointOf(shape.max, scope, "max")];
  if (!(right > left && top > bottom)) {
    throw new VfemError("input", `"max" must be above "min" on both axes.`, { path: ["max", right > left ? 1 : 0] });
  }
  const rotation = radians(shape.rotation ?? 0, scope, "rotation");
  const [x0, y0, cos, sin] = [
    (left + right) / 2,
    (bottom + top) / 2,
    elementary.cos(rotation),
    elementary.sin(rotation),
  ];
  const turned = (x: number, y: number): Point =>
    rotation === 0 ? [x, y] : [x0 + cos * (x - x0) - sin * (y - y0), y0 + sin * (x - x0) + cos * (y - y0)];
  const sides = ring([turned(left, bottom), turned(right, bottom), turned(right, top), turned(left, top)]);
  return [sides[3], sides[1], sides[0], sides[2]];
}

function ellipseSides(shape: Extract<Shape, { shape: "disk" | "ellipse" }>, scope: Scope): Curve[] {
  const radius = (k: number) =>
    shape.shape === "disk"
      ? at(["radius"], () => positiveOf(shape.radius, scope))
      : at(["radii", k], () => positiveOf(shape.radii[k], scope));
  const ellipse: Ellipse = {
    center: pointOf(shape.center ?? [0, 0], scope, "center"),
    radii: [radius(0), radius(1)],
    rotation: shape.shape === "disk" ? 0 : radians(shape.rotation ?? 0, scope, "rotation"),
  };
  const count = shape.sides?.length || 1;
  const sweep = TURN / count;
  const ends = Array.from({ length: count }, (_, k) => ellipsePoint(ellipse, k * sweep));
  return ring(ends).map((side, k) => ({ ...side, arc: { ellipse, start: k * sweep, sweep } }));
}

/** An arc turns by twice the angle between the chords to and from any of its points. */
function sweepThrough(from: Point, through: Point, to: Point): number {
  const [ux, uy, vx, vy] = [through[0] - from[0], through[1] - from[1], to[0] - through[0], to[1] - through[1]];
  const sweep = 2 * elementary.atan2(ux * vy - uy * vx, ux * vx + uy * vy);
  if (Math.abs(sweep) < TURN - FLAT && distance(from, through) > 0 && distance(through, to) > 0) return sweep;
  throw new VfemError("input", "No arc passes through this point: it is in line with the ends, and not between them.", {
    path: ["through"],
  });
}

function segmentCurve(from: Point, segment: Segment, scope: Scope): Curve {
  const to = pointOf(segment.to, scope, "to");
  const sweep = segment.through
    ? sweepThrough(from, pointOf(segment.through, scope, "through"), to)
    : radians(segment.arc ?? 0, scope, "arc");
  if (Math.abs(sweep) < FLAT) return { from, to };
  if (Math.abs(sweep) > TURN - FLAT || distance(from, to) === 0) {
    const reason = `An arc joins two different points and turns by less than 360°, not ${formatNumber((360 * sweep) / TURN)}°. For a whole circle, use a disk.`;
    throw new VfemError("input", reason, { path: ["arc"] });
  }
  const offset = 0.5 / elementary.tan(sweep / 2);
  const center: Point = [
    (from[0] + to[0]) / 2 - offset * (to[1] - from[1]),
    (from[1] + to[1]) / 2 + offset * (to[0] - from[0]),
  ];
  const radius = distance(center, from);
  const start = elementary.atan2(from[1] - center[1], from[0] - center[0]);
  return { from, to, arc: { ellipse: { center, radii: [radius, radius], rotation: 0 }, start, sweep } };
}

function pathSides({ start, segments }: Extract<Shape, { shape: "path" }>, scope: Scope): Curve[] {
  const first = pointOf(start, scope, "start");
  let end = first;
  const sides = segments.map((segment, k) => {
    const side = within(["segments", k], () => segmentCurve(end, segment, scope));
    end = side.to;
    return side;
  });
  if (distance(end, first) > 1e-12 * extentOf(boundsOf(sides))) return [...sides, { from: end, to: first }];
  return sides.with(-1, { ...sides[sides.length - 1], to: first });
}

/** A shape's sides, in the order in which `sides` labels them. */
function sidesOf(shape: Shape, scope: Scope): Curve[] {
  let sides: Curve[];
  if (shape.shape === "rectangle") sides = rectangleSides(shape, scope);
  else if (shape.shape === "polygon") sides = ring(shape.points.map((point, k) => pointOf(point, scope, "points", k)));
  else if (shape.shape === "path") sides = pathSides(shape, scope);
  else sides = ellipseSides(shape, scope);
  if (shape.sides && shape.sides.length > sides.length) {
    const reason = `This ${shape.shape} has ${plural(sides.length, "side")}, not ${shape.sides.length}.`;
    throw new VfemError("input", reason, { path: ["sides"] });
  }
  return sides;
}

export const outlinesOf = (shapes: readonly Shape[], scope: Scope): Curve[][] =>
  shapes.map((shape, k) => within(["shapes", k], () => sidesOf(shape, scope)));

export function polyline(curve: Curve, perTurn = 128): Point[] {
  const count = curve.arc ? Math.max(4, Math.ceil((perTurn * Math.abs(curve.arc.sweep)) / TURN)) : 1;
  return Array.from({ length: count + 1 }, (_, k) => pointOn(curve, k / count));
}

/** The area inside an outline, positive if it runs counter-clockwise. Arcs count as polylines. */
export function signedArea(sides: Curve[]): number {
  const [x0, y0] = sides[0].from;
  let twice = 0;
  for (const line of sides.map((side) => polyline(side))) {
    for (let i = 1; i < line.length; i++) {
      twice += (line[i - 1][0] - x0) * (line[i][1] - y0) - (line[i][0] - x0) * (line[i - 1][1] - y0);
    }
  }
  return twice / 2;
}

/** A shape's outline for drawing: a polyline a side, each starting where the one before ends. */
export function shapeOutline(shape: Shape, scope: Scope = {}): Point[][] {
  const sides = sidesOf(shape, scope);
  return (shape.shape === "rectangle" ? RECTANGLE_ORDER.map((k) => sides[k]) : sides).map((side) => polyline(side));
}

/** The outlines of the shapes that add material, which bound the domain. */
export function materialOutlines(shapes: readonly Shape[], outlines: Curve[][]): Curve[] {
  const material = outlines.filter((_, k) => (shapes[k].role ?? "region") === "region");
  if (material.length > 0) return material.flat();
  const reason =
    shapes.length === 0
      ? "There is nothing to mesh: no shape has been drawn yet."
      : 'There is nothing to mesh: no shape is material, which has the role "region". The others only change material.';
  throw new VfemError("input", reason, { path: ["shapes"] });
}

/** The size of the cells where none is given. */
export function defaultSize(shapes: readonly Shape[], scope: Scope = {}): number {
  return extentOf(boundsOf(materialOutlines(shapes, outlinesOf(shapes, scope)))) / 30;
}
