import type { Scope } from "../../expression/compile.ts";
import type { Point } from "../../mesh/ellipse.ts";
import { type Curve, curveLength, distance, nearest, pointOn, TURN } from "../../mesh/shapes/curve.ts";
import type { ShapeSpec } from "../../problem/mesh-schema.ts";
import { roundTo } from "../../support/numbers.ts";
import type { Datum } from "../model/data.ts";
import { combined, DEGREE, minus, tidySum } from "./arithmetic.ts";
import { curvesOf, endOf, isBent, type Ring, reshaped, type Side } from "./ring.ts";

/** Arcs are cut and bent in steps of so many degrees. */
export const ANGLE_STEP = 5;

/** The degrees by which a side turns, counter-clockwise. */
export const turnOf = ({ arc }: Curve): number => tidySum((arc?.sweep ?? 0) / DEGREE);

/** The share of a side at which to cut it near `point`: on a line of the grid, or at a round angle. */
function shareNear(curve: Curve, point: Point, step: number): number {
  const { t } = nearest(curve, point);
  const chord = minus(curve.to, curve.from);
  const axis = Math.abs(chord[0]) >= Math.abs(chord[1]) ? 0 : 1;
  const round = curve.arc
    ? roundTo(t * turnOf(curve), ANGLE_STEP) / turnOf(curve)
    : (roundTo(pointOn(curve, t)[axis], step) - curve.from[axis]) / chord[axis];
  return [round, roundTo(t, 0.01)].find((share) => share > 1e-6 && share < 1 - 1e-6) ?? 0.5;
}

/** Side k as two, which lie where it lay and have its label. */
function cut(ring: Ring, k: number, curve: Curve, share: number): Ring {
  const { from, arc = turnOf(curve), tag } = ring[k];
  const to = endOf(ring, k);
  // The new corner is from + along × chord + across × the chord turned left, so it follows corners that are expressions.
  const half = (curve.arc?.sweep ?? 0) / 2;
  const length = half ? Math.sin(share * half) / Math.sin(half) : share;
  const [along, across] = [length * Math.cos((share - 1) * half), length * Math.sin((share - 1) * half)];
  const corner = [
    combined([1 - along, from[0]], [along, to[0]], [across, from[1]], [-across, to[1]]),
    combined([1 - along, from[1]], [along, to[1]], [across, to[0]], [-across, from[0]]),
  ];
  const piece = (start: Datum[], part: number): Side => ({ from: start, arc: combined([part, arc]) || undefined, tag });
  return ring.toSpliced(k, 1, piece(from, share), piece(corner, 1 - share));
}

/** The shape with one more corner, on side k near `point`, or else in its middle. Its outline stays where it is. */
export function withCorner(
  shape: ShapeSpec,
  scope: Scope,
  k: number,
  near?: { point: Point; step: number },
): ShapeSpec {
  const ringed = reshaped(shape, scope, (ring) => ring);
  const curves = curvesOf(ringed, scope);
  if (curves.length === 0) return shape;
  // A whole circle has just become two arcs.
  const halved = curves.length > curvesOf(shape, scope).length;
  const side = halved && near && nearest(curves[1], near.point).gap < nearest(curves[0], near.point).gap ? 1 : k;
  const share = near ? shareNear(curves[side], near.point, near.step) : 0.5;
  return reshaped(ringed, scope, (ring) => cut(ring, side, curves[side], share));
}

function onOneCircle(one: Curve, other: Curve): boolean {
  if (!one.arc || !other.arc || one.arc.sweep * other.arc.sweep < 0) return false;
  const [{ center, radii }, sweep] = [one.arc.ellipse, one.arc.sweep + other.arc.sweep];
  return distance(center, other.arc.ellipse.center) < 1e-9 * radii[0] && Math.abs(sweep) < TURN - 1e-3;
}

/** The shape without corner k, if it would still be one. The side that takes the place of two has the label of the longer. */
export function withoutCorner(shape: ShapeSpec, scope: Scope, k: number): ShapeSpec | undefined {
  const curves = curvesOf(shape, scope);
  let enclosing = false;
  const next = reshaped(shape, scope, (ring) => {
    const before = (k + ring.length - 1) % ring.length;
    const [first, second] = [curves[before], curves[k]];
    const longer = first && curveLength(second) > curveLength(first) ? k : before;
    const arc = first && onOneCircle(first, second) ? tidySum(turnOf(first), turnOf(second)) : undefined;
    const left = ring.with(before, { from: ring[before].from, arc, tag: ring[longer].tag }).toSpliced(k, 1);
    enclosing = left.length > 2 || (left.length === 2 && left.some(isBent));
    return enclosing ? left : ring;
  });
  return enclosing ? next : undefined;
}

/** The shape with side k turning by `arc` degrees, or straight. */
export const withBend = (shape: ShapeSpec, scope: Scope, k: number, arc: Datum | undefined): ShapeSpec =>
  reshaped(shape, scope, (ring) => ring.with(k, { ...ring[k], arc, through: undefined }));

/** The turn of the arc over this side's ends whose middle is as far from the chord as `point` is. */
export function turnTowards({ from, to }: Curve, point: Point): number {
  const [chord, offset] = [minus(to, from), minus(point, from)];
  const rise = (chord[1] * offset[0] - chord[0] * offset[1]) / distance(from, to) ** 2;
  return (4 * Math.atan(2 * rise)) / DEGREE;
}
