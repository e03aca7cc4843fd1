import type { Scope } from "../../expression/compile.ts";
import { evaluateConstant } from "../../expression/evaluate.ts";
import type { Point } from "../../mesh/ellipse.ts";
import { type Curve, distance, pointOn } from "../../mesh/shapes/curve.ts";
import type { ShapeSpec } from "../../problem/mesh-schema.ts";
import { clamp, roundTo } from "../../support/numbers.ts";
import type { Datum } from "../model/data.ts";
import { setIn } from "../model/paths.ts";
import { DEGREE, plus, pointAt, shifted } from "./arithmetic.ts";
import { ANGLE_STEP, turnOf, turnTowards, withBend } from "./corners.ts";
import { curvesOf, reshaped, ringOf } from "./ring.ts";

/** A side stops short of a full circle, which has no two ends. */
const MOST_TURN = 360 - ANGLE_STEP;
/** Straight, a quarter of a circle and a half draw a bend to them from twice as far as other angles do. */
const RIGHT_ANGLE = 90;

const movedPoint = (point: Datum[] = [0, 0], delta: Point) => point.map((datum, k) => shifted(datum, delta[k]));

export function moved(shape: ShapeSpec, delta: Point): ShapeSpec {
  const move = (point?: Datum[]) => movedPoint(point, delta);
  switch (shape.shape) {
    case "rectangle":
      return { ...shape, min: move(shape.min), max: move(shape.max) };
    case "polygon":
      return { ...shape, points: shape.points.map(move) };
    case "path": {
      const segments = shape.segments.map((side) => ({
        ...side,
        to: move(side.to),
        through: side.through && move(side.through),
      }));
      return { ...shape, start: move(shape.start), segments };
    }
    default:
      return { ...shape, center: move(shape.center) };
  }
}

/** A point of a shape that can be dragged. */
export interface Handle {
  name: string;
  kind: "corner" | "radius" | "bend";
  /** Which corner, radius or side it belongs to. */
  index: number;
  at: Point;
  /** Gives nothing where the shape would vanish. `fine` asks for no round angle. */
  drag: (delta: Point, fine?: boolean) => ShapeSpec | undefined;
}

function turned([x, y]: Point, degrees: number): Point {
  const [cos, sin] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
  return [cos * x - sin * y, sin * x + cos * y];
}

function radiusHandles(shape: Extract<ShapeSpec, { shape: "disk" | "ellipse" }>, scope: Scope): Handle[] {
  const radii = shape.shape === "disk" ? [shape.radius] : shape.radii;
  const angle = shape.shape === "disk" ? 0 : evaluateConstant(shape.rotation ?? 0, scope);
  return radii.map((radius, index) => ({
    name: radii.length > 1 ? `Radius ${index + 1}` : "Radius",
    kind: "radius",
    index,
    at: plus(pointAt(shape.center, scope), turned([evaluateConstant(radius, scope), 0], angle + 90 * index)),
    drag(delta) {
      const next = shifted(radius, turned(delta, -angle)[index]);
      const path = shape.shape === "disk" ? ["radius"] : ["radii", index];
      return evaluateConstant(next, scope) > 0 ? setIn(shape, path, next) : undefined;
    },
  }));
}

/** Which of `min` and `max` gives each coordinate of a rectangle's corners. */
const ENDS = [
  ["min", "min"],
  ["max", "min"],
  ["max", "max"],
  ["min", "max"],
] as const;

/** A rectangle stays one, and its opposite corner stays put. */
function stretched(shape: Extract<ShapeSpec, { shape: "rectangle" }>, scope: Scope, corner: number, delta: Point) {
  const local = turned(delta, -evaluateConstant(shape.rotation ?? 0, scope));
  const next = ENDS[corner].reduce((sofar, end, k) => setIn(sofar, [end, k], shifted(shape[end][k], local[k])), shape);
  const [min, max] = [pointAt(next.min, scope), pointAt(next.max, scope)];
  if (min[0] >= max[0] || min[1] >= max[1]) return undefined;
  // It turns about its centre, which has moved; this puts the opposite corner back where it was.
  return moved(next, [(delta[0] - local[0]) / 2, (delta[1] - local[1]) / 2]);
}

function roundTurn(turn: number, fine: boolean): number {
  const square = roundTo(turn, RIGHT_ANGLE);
  const round = Math.abs(turn - square) < ANGLE_STEP ? square : roundTo(turn, ANGLE_STEP);
  return clamp(fine ? roundTo(turn, 0.1) : round, -MOST_TURN, MOST_TURN);
}

export function handlesOf(shape: ShapeSpec, scope: Scope): Handle[] {
  const curves = curvesOf(shape, scope);
  if (curves.length === 0) return [];
  if (shape.shape === "disk" || shape.shape === "ellipse") return radiusHandles(shape, scope);
  const ring = ringOf(shape, scope);
  const withPoint = (k: number, key: "from" | "through", delta: Point) =>
    reshaped(shape, scope, () => setIn(ring, [k, key], movedPoint(ring[k][key], delta)));
  const corner = ({ from }: Curve, index: number): Handle => ({
    name: `Corner ${index + 1}`,
    kind: "corner",
    index,
    at: from,
    drag: (delta) =>
      shape.shape === "rectangle" ? stretched(shape, scope, index, delta) : withPoint(index, "from", delta),
  });
  const bend = (curve: Curve, index: number): Handle => {
    const { arc = 0, through } = ring[index];
    const at = through ? pointAt(through, scope) : pointOn(curve, 0.5);
    const drag: Handle["drag"] = (delta, fine = false) => {
      if (through) return withPoint(index, "through", delta);
      const turn = roundTurn(turnTowards(curve, plus(at, delta)), fine);
      if (turn === turnOf(curve)) return shape;
      return withBend(
        shape,
        scope,
        index,
        (typeof arc === "number" ? turn : shifted(arc, turn - turnOf(curve))) || undefined,
      );
    };
    return { name: `Bend of side ${index + 1}`, kind: "bend", index, at, drag };
  };
  const bends = curves.flatMap((curve, k) => (distance(curve.from, curve.to) > 0 ? bend(curve, k) : []));
  return [...curves.map(corner), ...bends];
}
