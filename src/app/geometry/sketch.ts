import type { Scope } from "../../expression/compile.ts";
import { evaluateConstant } from "../../expression/evaluate.ts";
import type { Point } from "../../mesh/ellipse.ts";
import { boundsOf, type Curve, distance, extentOf, nearest } from "../../mesh/shapes/curve.ts";
import { polyline } from "../../mesh/shapes/outline.ts";
import type { ShapeSpec } from "../../problem/mesh-schema.ts";
import { VfemError } from "../../support/errors.ts";
import { roundTo } from "../../support/numbers.ts";
import type { Datum } from "../model/data.ts";
import { combined, minus, pointAt, tidySum } from "./arithmetic.ts";
import type { Role, Tool } from "./drawing-state.ts";
import { inPairs, readData } from "./read-points.ts";
import { curvesOf } from "./ring.ts";

/** A shape in the making. The points are corners; or for a disk or an ellipse, the centre and then the radii. */
export interface Sketch {
  tool: Tool;
  points: Datum[][];
}

/** Whether nothing more is asked for. A polygon is complete once it is back at its first corner. */
export function isComplete({ tool, points }: Sketch): boolean {
  if (tool !== "polygon") return points.length > 1;
  return points.length > 3 && String(points[0]) === String(points.at(-1));
}

export const closed = (sketch: Sketch): Sketch =>
  isComplete(sketch) ? sketch : { ...sketch, points: [...sketch.points, sketch.points[0]] };

function refuse(reason: string): never {
  throw new VfemError("input", reason);
}

/** The shape of a complete sketch. Throws if it has no size. */
export function shapeOf({ tool, points }: Sketch, scope: Scope): ShapeSpec {
  if (tool === "polygon") return { shape: tool, points: points.slice(0, -1) };
  const [first, second] = points;
  if (tool === "rectangle") {
    const span = minus(pointAt(second, scope), pointAt(first, scope));
    if (span.includes(0)) refuse("A rectangle needs a width and a height: its opposite corners differ in x and in y.");
    const [min, max] = [1, -1].map((sign) => span.map((length, k) => (sign * length > 0 ? first : second)[k]));
    return { shape: tool, min, max };
  }
  if (!second.every((radius) => evaluateConstant(radius, scope) > 0)) refuse("A radius must be above 0.");
  return tool === "disk"
    ? { shape: tool, center: first, radius: second[0] }
    : { shape: tool, center: first, radii: second };
}

/** The sketch with a point that was pointed at. A disk's radius is rounded to `step`, if that is given. */
export function withPoint({ tool, points }: Sketch, point: Point, scope: Scope, step?: number): Sketch {
  if (points.length === 0) return { tool, points: [point] };
  const first = pointAt(points[0], scope);
  if (tool === "polygon" && points.length > 2 && distance(first, point) === 0) return closed({ tool, points });
  const radius = distance(first, point);
  const next = {
    polygon: point,
    rectangle: point,
    disk: [step ? roundTo(radius, step) : tidySum(radius)],
    ellipse: point.map((x, k) => Math.abs(tidySum(x, -first[k]))),
  }[tool];
  return { tool, points: [...points, next] };
}

/** "0.6 x 1": the x stands between two numbers, or between spaces. */
const WIDTH_BY_HEIGHT = /^([^,;]+?)(?:\s*×\s*|(?<=[\d.)])\s*[xX]\s*(?=[-\d.(])|\s+[xX]\s+)([^,;]+)$/;

function withRadii({ tool, points }: Sketch, data: Datum[]): Sketch {
  const all = [...points.flat(), ...data];
  const [wanted, words] = tool === "disk" ? [3, "its radius"] : [4, "its two radii"];
  if (all.length !== 2 && all.length !== wanted) refuse(`Give x and y of the centre, and then ${words}.`);
  return { tool, points: all.length === 2 ? [all] : [all.slice(0, 2), all.slice(2)] };
}

/** The sketch with what was typed. A size makes a rectangle and a list a polygon, whatever the tool. */
export function withText(sketch: Sketch, text: string, scope: Scope): Sketch {
  const { tool, points } = sketch;
  const offset = (from: Datum[] = [0, 0], by: string) => {
    const data = readData(by, scope);
    if (data.length !== 2) refuse("Give two lengths, along x and along y.");
    return from.map((datum, k) => combined([1, datum], [1, data[k]]));
  };
  const [, width, height] = (points.length < 2 && WIDTH_BY_HEIGHT.exec(text.trim())) || [];
  if (width) return { tool: "rectangle", points: [points[0] ?? [0, 0], offset(points[0], `${width}, ${height}`)] };
  const round = tool === "disk" || tool === "ellipse";
  const data =
    text.trim().startsWith("@") && !round ? offset(points.at(-1), text.trim().slice(1)) : readData(text, scope);
  const isList = points.length === 0 && data.length > 4;
  if (round && !isList) return withRadii(sketch, data);
  const all = [...points, ...inPairs(data)].filter((point, k, list) => String(point) !== String(list[k - 1]));
  if (isList && all.length > 2) return closed({ tool: "polygon", points: all });
  if (tool === "rectangle" && all.length > 2) refuse("A rectangle takes two opposite corners.");
  return { tool: round ? "polygon" : tool, points: all };
}

/** Whether a point is inside an outline, or on it. */
function covers(curves: Curve[], [x, y]: Point): boolean {
  const tolerance = 1e-9 * extentOf(boundsOf(curves));
  if (curves.some((curve) => nearest(curve, [x, y]).gap <= tolerance)) return true;
  const points = curves.flatMap((curve) => polyline(curve));
  const crossings = points.filter(([x0, y0], k) => {
    const [x1, y1] = points[(k + 1) % points.length];
    return y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0);
  });
  return crossings.length % 2 === 1;
}

/** What a sketch is meant as, unless the user says: a hole if its middle is in the material, and otherwise more material. */
export function likelyRole({ tool, points }: Sketch, shapes: ShapeSpec[], scope: Scope): Role {
  if (points.length === 0) return shapes.length > 0 ? "hole" : "region";
  const places = (tool === "disk" || tool === "ellipse" ? [points[0]] : points).map((point) => pointAt(point, scope));
  const { min, max } = boundsOf(places.map((from) => ({ from, to: from })));
  const middle: Point = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];
  const top = shapes.findLast((shape) => shape.role !== "inclusion" && covers(curvesOf(shape, scope), middle));
  return top && top.role !== "hole" ? "hole" : "region";
}

/** Whether a shape's corners all lie on one line. As a hole it is a crack, and as anything else it is nothing. */
export function isFlat(shape: ShapeSpec, scope: Scope): boolean {
  if (shape.shape !== "polygon") return false;
  const corners = shape.points.map((point) => minus(pointAt(point, scope), pointAt(shape.points[0], scope)));
  const [[dx, dy]] = corners.toSorted((a, b) => Math.hypot(...b) - Math.hypot(...a));
  return corners.every(([x, y]) => Math.abs(x * dy - y * dx) <= 1e-12 * (dx * dx + dy * dy));
}
