import { compile } from "../../expression/compile.ts";
import { evaluate } from "../../expression/evaluate.ts";
import { exactOf, stepOf } from "../../problem/physics.ts";
import type { View } from "../../problem/view-schema.ts";
import { roundTo } from "../../support/numbers.ts";
import { type Body, locatorOf } from "../geometry/body.ts";
import type { Domain } from "../geometry/domain.ts";
import type { Locator } from "../geometry/locator.ts";
import { blend, pointAt, type Spot, type Values, valueAt } from "../geometry/piece.ts";
import { along, distance, inSpace, type Vector } from "../geometry/vectors.ts";
import { complaintOf, type Quantities } from "../quantities/quantities.ts";

export type Line = [number[], number[]];

/** A point in few digits, to a ten-thousandth of the part of the mesh that is in sight. */
export function roundedPoint({ radius, mesh }: Domain, point: Vector, zoom = 1): number[] {
  const step = 10 ** Math.floor(Math.log10(radius / zoom / 1000));
  return point.slice(0, Math.min(mesh.dim, 3)).map((x) => roundTo(x, step));
}

/** Along x through the middle of the mesh; on a curved one, a chord across the side that faces the camera. */
export function openingLine({ domain, curved }: Body): Line {
  const { min, max, middle } = domain;
  const through = curved ? middle.with(1, min[1]).with(2, (middle[2] + (max[2] ?? 0)) / 2) : middle;
  return [roundedPoint(domain, through.with(0, min[0])), roundedPoint(domain, through.with(0, max[0]))];
}

/** The view's line, or the opening one if it belongs to another dimension. */
export function fitLine(body: Body, line: View["line"]): Line | undefined {
  const dim = Math.min(body.domain.mesh.dim, 3);
  if (!line || dim === 1) return undefined;
  return line.every((end) => end.length === dim) ? line : openingLine(body);
}

/** A path on a curved body: the ends move to its nearest places, and then, by halving, each point between them. */
function spotsOnCurved(locator: Locator, ends: Vector[], count: number): Spot[] {
  const [spots, points]: [Spot[], Vector[]] = [[], []];
  const settle = (i: number, near: Vector) => {
    locator.find(near);
    spots[i] = locator.spot();
    points[i] = [0, 1, 2].map((k) => blend(spots[i], locator.points, 3, k));
  };
  const fill = (first: number, last: number) => {
    const middle = (first + last) >> 1;
    if (middle === first) return;
    settle(middle, along(points[first], (middle - first) / (last - first), along(points[last], -1, points[first])));
    fill(first, middle);
    fill(middle, last);
  };
  settle(0, ends[0]);
  settle(count - 1, ends[1]);
  fill(0, count - 1);
  return spots;
}

/** Evenly spaced points of a segment, with gaps outside the body. On a curved body they follow the body. */
export function spotsAlong(body: Body, ends: readonly Vector[], count: number): (Spot | undefined)[] {
  const locator = locatorOf(body);
  const [from, to] = ends.map(inSpace);
  if (body.curved) return spotsOnCurved(locator, [from, to], count);
  const span = along(to, -1, from);
  return Array.from({ length: count }, (_, i) =>
    locator.find(along(from, i / (count - 1), span)) ? locator.spot() : undefined,
  );
}

/** The spots of a line, their places, and how far each is from the first: on a curved body, along the body. */
export function profileAlong(body: Body, line: Line, count: number) {
  const spots = spotsAlong(body, line, count);
  const [from, to] = line.map(inSpace);
  const points = spots.map((spot, i) =>
    spot ? inSpace(pointAt(spot, body.domain)) : along(from, i / (count - 1), along(to, -1, from)),
  );
  const distances = new Float64Array(count);
  for (let i = 1; i < count; i++) distances[i] = distances[i - 1] + distance(points[i], points[i - 1]);
  return { spots, points, distances };
}

export const valuesAlong = (spots: (Spot | undefined)[], values: Values): Float64Array =>
  Float64Array.from(spots, (spot) => (spot ? valueAt(spot, values) : Number.NaN));

/** If `name` is a field with an exact solution: that expression itself at the spots, not its interpolant. */
export function exactAlong(
  quantities: Quantities,
  name: string,
  spots: (Spot | undefined)[],
): Float64Array | undefined {
  const { domain, scope, fields, physics } = quantities;
  const { dim } = domain.mesh;
  const step = stepOf(physics, name);
  const exact = step && exactOf(step, name);
  if (exact === undefined || complaintOf(() => compile(exact, { ...scope, dim, variables: fields }))) return undefined;
  const points = new Float64Array(spots.flatMap((spot) => (spot ? pointAt(spot, domain) : domain.min)));
  const variable = (field: string) => valuesAlong(spots, quantities.scalar(field));
  const program = compile(exact, { ...scope, dim, variables: fields });
  return evaluate(program, { count: spots.length, dim, points, variable }).map((y, i) => (spots[i] ? y : Number.NaN));
}
