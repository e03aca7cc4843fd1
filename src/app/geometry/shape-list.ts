import { Circle, Egg, Pentagon, Spline, Square } from "lucide-react";
import type { Point } from "../../mesh/ellipse.ts";
import type { MeshSpec, ShapeSpec, ShapesSpec } from "../../problem/mesh-schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import type { Datum } from "../model/data.ts";
import { BLANK_CANVAS } from "../model/domains.ts";
import { setIn } from "../model/paths.ts";
import { remesh } from "../state/remesh.ts";
import { currentMesh } from "../state/solution.ts";
import { setUi, toast } from "../state/ui.ts";
import { edit, editAt, useWork } from "../state/work.ts";
import { withBend, withCorner, withoutCorner } from "./corners.ts";
import { type Role, type SideRef, stopDrawing } from "./drawing-state.ts";
import { withoutLostLabels } from "./lost-labels.ts";
import { freeLabel, pinned } from "./pinned.ts";
import { dropSide } from "./side-in-hand.ts";
import { switchMesh } from "./switches.ts";
import { withShape } from "./with-shape.ts";

export const SHAPE_ICONS = { polygon: Pentagon, rectangle: Square, disk: Circle, ellipse: Egg, path: Spline };

export const ROLES = [
  ["region", "Material"],
  ["hole", "Hole"],
  ["inclusion", "Region"],
] as const;

const currentScope = () => scopeOf(useWork.getState().problem);

/** The shapes as they are now, ready for an edit that changes their order or that of their sides. */
export const pinnedSpec = (): ShapesSpec =>
  pinned(useWork.getState().problem.mesh as ShapesSpec, currentScope(), currentMesh());

/** Replaces a shape of `pinnedSpec`. */
export function setShape(index: number, shape: ShapeSpec, group?: string): void {
  const mesh = setIn(pinnedSpec(), ["shapes", index], shape);
  edit((problem) => ({ ...problem, mesh }), group);
}

export function addShape(shape: ShapeSpec, role: Role): void {
  dropSide();
  const before = useWork.getState().problem;
  const { mesh, steps, outputs } = withShape(before, shape, role, currentMesh());
  const { shapes, size } = mesh as ShapesSpec;
  void remesh(mesh, { along: { steps, outputs }, newDomain: shapes.length === 1 });
  stopDrawing();
  setUi({ shape: shapes.length - 1, tab: "mesh", toast: undefined });
  if (size === undefined && "size" in before.mesh) toast("The domain has grown, so the cell size is now automatic.");
}

/** The next drawing may be of any size, and nothing that was said of these boundaries holds for it. */
export function clearCanvas(): void {
  dropSide();
  setUi({ shape: undefined });
  void remesh(BLANK_CANVAS, { newDomain: true });
}

/** Puts in shapes that may lack some of the labels of a pinned spec. */
function takeAway(spec: ShapesSpec, shapes: ShapeSpec[]): void {
  const { mesh, outputs } = withoutLostLabels(spec, { ...useWork.getState().problem, mesh: { ...spec, shapes } });
  void remesh(mesh, { along: { outputs } });
}

export function removeShape(index: number): void {
  dropSide();
  setUi({ shape: undefined });
  const spec = pinnedSpec();
  if (spec.shapes.length === 1) clearCanvas();
  else takeAway(spec, spec.shapes.toSpliced(index, 1));
}

export function swapShapes(from: number, to: number): void {
  dropSide();
  const spec = pinnedSpec();
  editAt(["mesh"], { ...spec, shapes: spec.shapes.with(from, spec.shapes[to]).with(to, spec.shapes[from]) });
  setUi({ shape: to });
}

export function setRole(index: number, role: Role): void {
  dropSide();
  const spec = pinnedSpec();
  const shape = spec.shapes[index];
  const setting = (one: Role) => `role ${index} ${shape.label} ${one}`;
  const mesh = (_: MeshSpec, last?: MeshSpec) => {
    const old = last?.type === "shapes" ? pinned(last, currentScope()).shapes[index] : undefined;
    const { region, regionName } = old ?? (role === "inclusion" ? shape : {});
    const own = role === "inclusion" && regionName === undefined ? (region ?? freeLabel(spec)) : region;
    return setIn(spec, ["shapes", index], {
      ...shape,
      role: role === "region" ? undefined : role,
      region: own,
      regionName,
    });
  };
  switchMesh({ from: setting(shape.role ?? "region"), to: setting(role), mesh, sameLabels: true, newDomain: false });
}

export function addCorner({ shape: index, side }: SideRef, near?: { point: Point; step: number }): void {
  dropSide();
  const shape = pinnedSpec().shapes[index];
  if (shape.shape === "ellipse")
    toast("An ellipse has no corners. To part its outline, set “Equal arcs” under its labels.");
  else setShape(index, withCorner(shape, currentScope(), side, near));
  setUi({ shape: index });
}

export function removeCorner(index: number, corner: number): void {
  dropSide();
  const spec = pinnedSpec();
  const shape = withoutCorner(spec.shapes[index], currentScope(), corner);
  if (shape) takeAway(spec, spec.shapes.with(index, shape));
  else toast("Without this corner the shape would have no area.");
}

export function bendSide({ shape, side }: SideRef, arc: Datum | undefined): void {
  setShape(shape, withBend(pinnedSpec().shapes[shape], currentScope(), side, arc), `bend ${shape} ${side}`);
}
