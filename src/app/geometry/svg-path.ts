import type { Curve } from "../../mesh/shapes/curve.ts";
import { polyline } from "../../mesh/shapes/outline.ts";
import { numberText } from "../../viewer/colour/ticks.ts";
import type { PlaneProjection } from "../../viewer/props.ts";

/** The `points` of an SVG polyline or polygon that follows some curves. */
export const pixelsOf = (curves: Curve[], project: PlaneProjection): string =>
  curves.flatMap((curve) => polyline(curve).map((point) => project.toPixel(point))).join(" ");

/** A length or a coordinate, to a tenth of a pixel. */
export const lengthText = (length: number, { scale }: PlaneProjection): string =>
  numberText(Number(length.toFixed(Math.min(100, Math.max(0, Math.ceil(Math.log10(scale)) + 1)))), 0.1 / scale);
