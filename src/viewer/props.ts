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

/** The fields at one moment. */
export type Instant = Pick<Result, "fields" | "rates" | "time">;

/** The instants of a moving picture. Its colour bar and its framing hold still over all that it has had under one `id`. */
export interface Series {
  id: object;
  instants: readonly Instant[];
}

/** What a file is written from. */
export interface Writing {
  figure: Element;
  paper: string;
  /** Tells the user how far it has got. */
  say(progress: string): void;
}

/** An entry of the Export menu. */
export interface Format {
  label: string;
  hint: string;
  /** A file that knows its ending only once it is written gives it as its name. */
  ending: string;
  /** Whether it shows the figure, and with it the mark of a preview. Nothing else of a preview is exported. */
  pictorial?: boolean;
  write(writing: Writing): Promise<string | Uint8Array | Blob>;
}

export interface ViewerProps {
  /** The problem that `result` solves. Its own `view` is not read. */
  problem: Problem;
  /** `fields` may be empty. Geometry is rebuilt only when `mesh` is another object. */
  result: Result;
  /** Marks the picture as a preview, and offers none of its numbers for export. */
  preview?: boolean;
  /** Drawn in place of the result's own fields, as a phase of a vibration is. Files are still written from `result`. */
  drawn?: Instant;
  series?: Series;
  /** Stands over the picture, such as its time. */
  caption?: string;
  /** Further entries of the Export menu. */
  formats?: Format[];
  /** While this is given, a drag on the body calls it with each stretch of its way. */
  onPaint?: (from: number[], to: number[]) => void;
  view?: View;
  onViewChange: (view: View) => void;
  theme: Theme;
  highlight?: LabelRef | null;
  onHoverLabel?: (label: LabelRef | null) => void;
  onPickLabel?: (label: LabelRef, point?: number[]) => void;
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
