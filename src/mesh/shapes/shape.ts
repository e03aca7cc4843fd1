import type { Tag } from "../label-book.ts";
import type { Scalar } from "../values.ts";

type Position = readonly Scalar[];

/** A side of a path: straight, an arc that turns by `arc` degrees, or an arc through a third point. */
export interface Segment {
  to: Position;
  arc?: Scalar;
  through?: Position;
}

/** Angles are in degrees, counter-clockwise. */
export type Shape = (
  | { shape: "rectangle"; min: Position; max: Position; rotation?: Scalar }
  | { shape: "disk"; center?: Position; radius: Scalar }
  | { shape: "ellipse"; center?: Position; radii: Position; rotation?: Scalar }
  | { shape: "polygon"; points: readonly Position[] }
  | { shape: "path"; start: Position; segments: readonly Segment[] }
) & {
  /** A region adds material, a hole removes it, and an inclusion changes the region of the material there. */
  role?: "region" | "hole" | "inclusion";
  /** The outline's label and its name. */
  label?: number;
  name?: string;
  /** Labels by side. Those that are null or missing take the outline's. */
  sides?: readonly (Tag | null)[];
  region?: number;
  regionName?: string;
  /** The size of the cells along the outline, where that is less than the general one. */
  size?: Scalar;
};

/** What the page and the notes call the shape at this place in the list: its name, or `disk 2` with its label. */
export const shapeTitle = ({ shape, name, label }: Shape, index: number): string =>
  name ?? `${shape} ${label ?? index + 1}`;

/** A plane domain: shapes, each laid over those before it. */
export interface Shapes {
  shapes: readonly Shape[];
  /** The length of the cells' edges, which may depend on x and y. */
  size?: Scalar;
  /** The fewest edges in a full circle. */
  circleSegments?: Scalar;
  /** Places that get a node. */
  nodesAt?: readonly (readonly number[])[];
}
