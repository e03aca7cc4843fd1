import type { ReactNode } from "react";
import type { Result } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import type { View } from "../problem/view-schema.ts";

export type Theme = "light" | "dark";

export interface LabelRef {
  dimension: number;
  label: number;
}

/** Maps of a plane picture. Pixels count from the top left corner of the overlay, which is `width` by `height`. */
export interface PlaneProjection {
  toPixel(point: readonly number[]): [number, number];
  toWorld(pixel: readonly number[]): [number, number];
  /** Pixels to one unit of length. */
  scale: number;
  width: number;
  height: number;
}

/** A named point to mark on the picture. */
export interface Pin {
  name: string;
  point: number[];
}

export interface ViewerProps {
  /** The problem that `result` solves. Its own `view` is not read. */
  problem: Problem;
  /** `fields` may be empty. Geometry is rebuilt only when `mesh` is another object. */
  result: Result;
  /** Marks the picture as a preview, and offers nothing of it for export. */
  preview?: boolean;
  view?: View;
  onViewChange: (view: View) => void;
  theme: Theme;
  highlight?: LabelRef | null;
  onHoverLabel?: (label: LabelRef | null) => void;
  onPickLabel?: (label: LabelRef) => void;
  /**
   * Drawn above a plane 2D picture, which then lies flat and undeformed. Its container has `pointer-events: none`;
   * the picture ignores presses on children that take them, and keeps its framing until they end.
   */
  overlay?: (project: PlaneProjection) => ReactNode;
  pins?: Pin[];
  /** While this is given, a click on the body calls it with the point there and with the expression that is shown. */
  onPin?: (point: number[], expression: string) => void;
  /** Puts "Pin a probe" among the tools. It is up to the caller to give `onPin`, or to take it away. */
  onPinning?: (on: boolean) => void;
  /** Leaves out the toolbar, for embeds. */
  compact?: boolean;
  /** Further quantities with one value a cell. `view.show` selects one by its key. */
  cellFields?: Record<string, Float64Array>;
}
