import type { Placed } from "../geometry/pick.ts";
import type { Paint } from "./shown.ts";

/** A CSS colour; or values to look up, one a vertex or one a simplex. */
export type Colour = string | { paint: Paint; values: Float64Array; perSimplex: boolean };

/** Evenly spaced contours, which the triangles' own shader draws. Places are fractions of the colour bar. */
export interface Ruling {
  first: number;
  spacing: number;
  count: number;
  /** In pixels. */
  width: number;
  opacity: number;
}

/** Triangles, segments or points to draw. An array that keeps its identity is not sent to the GPU again. */
export interface Layer extends Placed {
  key: string;
  colour: Colour;
  opacity?: number;
  /** Drawn through whatever is in front of it. */
  onTop?: boolean;
  /** Of triangles: the opacity of their edges. */
  edges?: number;
  /** Of triangles. */
  ruling?: Ruling;
  nodalLine?: Ruling;
  /** Of segments and points, in pixels. */
  width?: number;
  /** The colour of a thin rim round each segment. */
  rim?: string;
  /** Segments that lie on no surface, and hide one another. */
  free?: boolean;
  /** Segments are drawn as arrows, or as arrowheads of a fixed size. */
  shape?: "arrow" | "head";
}
