import type { Scope } from "../../expression/compile.ts";
import type { Point } from "../../mesh/ellipse.ts";
import { distance } from "../../mesh/shapes/curve.ts";
import type { ShapeSpec } from "../../problem/mesh-schema.ts";
import { roundTo } from "../../support/numbers.ts";
import { minus, tidySum } from "./arithmetic.ts";
import { curvesOf } from "./ring.ts";

/** Lengths in pixels. A point is drawn to a corner from within CORNER, and into line with one from within LINE. */
const PIXELS = { GRID: 10, FINE: 1, CORNER: 10, LINE: 4 };

/** The grid's spacing: 1, 2 or 5 times a power of ten. With `fine` it is as good as no grid, yet keeps numbers short. */
export function gridStep(pixelsPerUnit: number, fine = false): number {
  const least = (fine ? PIXELS.FINE : PIXELS.GRID) / pixelsPerUnit;
  const decade = 10 ** Math.floor(Math.log10(least));
  return tidySum(decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10));
}

/** The shapes' corners, and the centres of their arcs. */
export const landmarksOf = (shapes: ShapeSpec[], scope: Scope): Point[] =>
  shapes
    .flatMap((shape) => curvesOf(shape, scope))
    .flatMap(({ from, arc }) => (arc ? [from, arc.ellipse.center] : [from]))
    .map(([x, y]) => [tidySum(x, y, -y), tidySum(y, x, -x)]);

function closest<Item>(items: Item[], gapOf: (item: Item) => number, reach: number): Item | undefined {
  const near = items.filter((item) => gapOf(item) <= reach);
  return near.sort((a, b) => gapOf(a) - gapOf(b))[0];
}

/** Where a pointer at `point` means: a landmark; or else, axis by axis, in line with one or on the grid. */
export function snapped(point: Point, pixelsPerUnit: number, landmarks: Point[], fine = false): Point {
  const marks = fine ? [] : landmarks;
  const step = gridStep(pixelsPerUnit, fine);
  const along = (k: number) =>
    closest(marks, (mark) => Math.abs(mark[k] - point[k]), PIXELS.LINE / pixelsPerUnit)?.[k] ?? roundTo(point[k], step);
  return closest(marks, (mark) => distance(mark, point), PIXELS.CORNER / pixelsPerUnit) ?? [along(0), along(1)];
}

/** What a drag of a whole shape means: the shift that puts one of its landmarks on another's, or else whole steps of the grid. */
export function snappedShift(delta: Point, pixelsPerUnit: number, own: Point[], others: Point[], fine = false): Point {
  const shifts = fine ? [] : own.flatMap((from) => others.map((to) => minus(to, from)));
  const step = gridStep(pixelsPerUnit, fine);
  const exact = closest(shifts, (shift) => distance(shift, delta), PIXELS.CORNER / pixelsPerUnit);
  return exact ?? [roundTo(delta[0], step), roundTo(delta[1], step)];
}
