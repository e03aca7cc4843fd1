import type { Point } from "../../../mesh/ellipse.ts";
import type { Bounds } from "../../../mesh/shapes/curve.ts";
import { clamp } from "../../../support/numbers.ts";
import type { Size } from "../../../viewer/hooks/use-size.ts";
import type { PlaneProjection } from "../../../viewer/props.ts";

/** What the canvas shows: the point in its middle, and the pixels to a unit of length. */
export interface Lens {
  centre: Point;
  scale: number;
}

/** A fitted drawing takes this share of the canvas, which leaves room to add to it. */
const FILL = 0.76;
/** From an atom to the solar system. */
const SCALES = [1e-12, 1e14];
/** A pixel stays this share of the coordinates, so that doubles can tell it from the next. */
const FINEST = 1e-11;

export function projectionOf({ centre, scale }: Lens, { width, height }: Size): PlaneProjection {
  return {
    toPixel: ([x, y]) => [width / 2 + scale * (x - centre[0]), height / 2 - scale * (y - centre[1])],
    toWorld: ([left, top]) => [centre[0] + (left - width / 2) / scale, centre[1] - (top - height / 2) / scale],
    scale,
    width,
    height,
  };
}

const bounded = (scale: number, centre: Point) =>
  clamp(scale, SCALES[0], Math.min(SCALES[1], 1 / (FINEST * Math.hypot(...centre))));

/** A single point has no size to fit, so it keeps the scale `otherwise`. */
export function fitted({ min, max }: Bounds, { width, height }: Size, otherwise = 1): Lens {
  const scale = FILL * Math.min(width / (max[0] - min[0]), height / (max[1] - min[1]));
  const centre: Point = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];
  return { centre, scale: bounded(Number.isFinite(scale) ? scale : otherwise, centre) };
}

export const panned = ({ centre, scale }: Lens, [right, down]: Point): Lens => ({
  centre: [centre[0] - right / scale, centre[1] + down / scale],
  scale,
});

/** Magnifies about a pixel, which stays where it is. */
export function zoomed(lens: Lens, size: Size, factor: number, about: Point = [size.width / 2, size.height / 2]): Lens {
  const scale = bounded(lens.scale * factor, lens.centre);
  const drift = 1 - scale / lens.scale;
  return panned({ ...lens, scale }, [(about[0] - size.width / 2) * drift, (about[1] - size.height / 2) * drift]);
}
