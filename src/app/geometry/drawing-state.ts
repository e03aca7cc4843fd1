import { create } from "zustand";
import type { MeshSpec, ShapeSpec } from "../../problem/mesh-schema.ts";
import type { Datum } from "../model/data.ts";
import { useWork } from "../state/work.ts";

export type Tool = "polygon" | "rectangle" | "disk" | "ellipse";

export type Role = NonNullable<ShapeSpec["role"]>;

/** A side of a shape, counted on the way round. */
export interface SideRef {
  shape: number;
  side: number;
}

export interface Drawing {
  /** While there is one, the canvas takes the picture's place. "select" edits the shapes that are there. */
  tool?: Tool | "select";
  /** Of the next shape, if the user has chosen it. */
  role?: Role;
  /** The points placed so far, of a shape that is not yet in the problem. */
  points: Datum[][];
  /** The side in hand, with the label that its shape gave it then. `boundary` is its label in the mesh, if it bounds anything. */
  side?: SideRef & { label: number; boundary?: number };
}

const IDLE: Drawing = { tool: undefined, role: undefined, points: [] };

export const useDrawing = create<Drawing>(() => IDLE);

export const setDrawing = useDrawing.setState;

export const stopDrawing = (): void => setDrawing(IDLE);

/** A plane box can be drawn on too: it becomes a rectangle. */
export const isDrawable = (spec: MeshSpec): boolean =>
  spec.type === "shapes" || (spec.type === "box" && spec.cells.length === 2 && !spec.map);

useWork.subscribe((work, before) => {
  if (work.opening !== before.opening) setDrawing({ ...IDLE, side: undefined });
  else if (work.problem.mesh.type !== before.problem.mesh.type) stopDrawing();
});
