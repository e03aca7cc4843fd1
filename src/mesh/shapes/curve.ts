import { elementary } from "../../support/elementary.ts";
import { angleOf, ellipsePoint, type Point, radiusVector } from "../ellipse.ts";
import type { Ellipse } from "../mesh.ts";

export const TURN = 2 * Math.PI;

/** A straight side, or an arc whose ellipse parameter runs from `start` by `sweep`. Its own parameter t runs from 0 to 1. */
export interface Curve {
  from: Point;
  to: Point;
  arc?: { ellipse: Ellipse; start: number; sweep: number };
}

export const distance = (a: Point, b: Point): number => elementary.hypot(a[0] - b[0], a[1] - b[1]);

export const isClosed = ({ arc }: Curve): boolean => arc !== undefined && Math.abs(arc.sweep) > TURN - 1e-12;

export function pointOn({ from, to, arc }: Curve, t: number): Point {
  if (t === 0 || t === 1) return t === 0 ? from : to;
  if (arc) return ellipsePoint(arc.ellipse, arc.start + t * arc.sweep);
  return [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
}

export function velocity({ from, to, arc }: Curve, t: number): Point {
  if (!arc) return [to[0] - from[0], to[1] - from[1]];
  const [x, y] = radiusVector(arc.ellipse, arc.start + t * arc.sweep + TURN / 4);
  return [x * arc.sweep, y * arc.sweep];
}

export const speed = (curve: Curve, t: number): number => elementary.hypot(...velocity(curve, t));

/** Exact for sides and circles, and within a few percent for ellipses. */
export const curveLength = (curve: Curve): number =>
  [1, 3, 5, 7, 9].reduce((sum, k) => sum + speed(curve, k / 10), 0) / 5;

export function radiusOfCurvature(curve: Curve, t: number): number {
  if (!curve.arc) return Infinity;
  const [a, b] = curve.arc.ellipse.radii;
  const rate = speed(curve, t) / Math.abs(curve.arc.sweep);
  return rate * (rate / a) * (rate / b);
}

/** The stretch from t0 to t1, between the given ends. */
export function subcurve({ arc }: Curve, t0: number, t1: number, from: Point, to: Point): Curve {
  if (!arc) return { from, to };
  return { from, to, arc: { ellipse: arc.ellipse, start: arc.start + t0 * arc.sweep, sweep: (t1 - t0) * arc.sweep } };
}

/** The parameter of the curve's nearest point and the distance to it. Far from an ellipse, that is an upper bound. */
export function nearest(curve: Curve, point: Point): { t: number; gap: number } {
  const { arc } = curve;
  let t = 0;
  if (arc) {
    const fromMiddle = angleOf(arc.ellipse, point) - arc.start - arc.sweep / 2;
    t = 0.5 + (fromMiddle - TURN * Math.round(fromMiddle / TURN)) / arc.sweep;
  }
  const steps = !arc ? 1 : arc.ellipse.radii[0] === arc.ellipse.radii[1] ? 0 : 4;
  for (let step = 0; step < steps; step++) {
    const [[x, y], [vx, vy]] = [pointOn(curve, t), velocity(curve, t)];
    t += ((point[0] - x) * vx + (point[1] - y) * vy) / (vx * vx + vy * vy) || 0;
  }
  t = Math.max(0, Math.min(1, t));
  return { t, gap: distance(point, pointOn(curve, t)) };
}

export interface Bounds {
  min: Point;
  max: Point;
}

export function boundsOf(curves: readonly Curve[], margin = 0): Bounds {
  const [min, max]: Point[] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const curve of curves) {
    const points = [curve.from, curve.to];
    if (curve.arc) {
      const { ellipse, start, sweep } = curve.arc;
      const [u, v] = [radiusVector(ellipse, 0), radiusVector(ellipse, TURN / 4)];
      for (const angle of [0, 1].flatMap((k) => [elementary.atan2(v[k], u[k]), elementary.atan2(-v[k], -u[k])])) {
        const turned = (angle - start) * Math.sign(sweep);
        if (turned - TURN * Math.floor(turned / TURN) <= Math.abs(sweep)) points.push(ellipsePoint(ellipse, angle));
      }
    }
    for (const point of points) {
      for (const k of [0, 1])
        [min[k], max[k]] = [Math.min(min[k], point[k] - margin), Math.max(max[k], point[k] + margin)];
    }
  }
  return { min, max };
}

export const extentOf = ({ min, max }: Bounds): number => Math.max(max[0] - min[0], max[1] - min[1]);
