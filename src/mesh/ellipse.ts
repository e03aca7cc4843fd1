import { elementary } from "../support/elementary.ts";
import type { Ellipse } from "./mesh.ts";

export type Point = [number, number];

/** The offset from the centre at the parameter `angle`. A quarter turn later it is the derivative there. */
export function radiusVector({ radii, rotation }: Ellipse, angle: number): Point {
  // Rounding of π would leave 1e-16 where a user expects 0.
  const clean = (x: number) => (Math.abs(x) < 1e-15 ? 0 : x);
  const [u, v] = [radii[0] * clean(elementary.cos(angle)), radii[1] * clean(elementary.sin(angle))];
  if (rotation === 0) return [u, v];
  const [cos, sin] = [elementary.cos(rotation), elementary.sin(rotation)];
  return [cos * u - sin * v, sin * u + cos * v];
}

export function ellipsePoint(ellipse: Ellipse, angle: number): Point {
  const [x, y] = radiusVector(ellipse, angle);
  return [ellipse.center[0] + x, ellipse.center[1] + y];
}

/** A vector in the axes in which the ellipse is the unit circle. */
export function unitVector({ radii, rotation }: Ellipse, [x, y]: Point): Point {
  const [cos, sin] = [elementary.cos(rotation), elementary.sin(rotation)];
  return [(cos * x + sin * y) / radii[0], (cos * y - sin * x) / radii[1]];
}

export const unitPoint = (ellipse: Ellipse, [x, y]: Point): Point =>
  unitVector(ellipse, [x - ellipse.center[0], y - ellipse.center[1]]);

/** The parameter of the ellipse's point in the direction of `point`, seen from the centre. */
export function angleOf(ellipse: Ellipse, point: Point): number {
  const [u, v] = unitPoint(ellipse, point);
  return elementary.atan2(v, u);
}
