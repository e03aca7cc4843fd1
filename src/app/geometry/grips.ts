import type { Point } from "../../mesh/ellipse.ts";
import { scopeOf } from "../../problem/scope.ts";
import { roundTo } from "../../support/numbers.ts";
import { setUi } from "../state/ui.ts";
import { useWork } from "../state/work.ts";
import { minus, plus } from "./arithmetic.ts";
import { type SideRef, useDrawing } from "./drawing-state.ts";
import { type Handle, handlesOf, moved } from "./shape-edits.ts";
import { addCorner, bendSide, pinnedSpec, removeCorner, removeShape, setShape } from "./shape-list.ts";
import { addSide, dropSide, pickSide } from "./side-in-hand.ts";
import { gridStep, landmarksOf, snapped, snappedShift } from "./snap.ts";
import type { Grip, Move } from "./use-grips.ts";

export function pickShape(index: number): void {
  if (useDrawing.getState().side?.shape !== index) dropSide();
  setUi({ shape: index });
}

/** A shape as it is taken hold of, and the landmarks of the others. */
function taken(index: number) {
  pickShape(index);
  const { shapes } = pinnedSpec();
  const scope = scopeOf(useWork.getState().problem);
  return { shape: shapes[index], scope, others: landmarksOf(shapes.toSpliced(index, 1), scope) };
}

/** `scale` is in pixels to a unit of length, here and below. */
export function shapeGrip(index: number, title: string, scale: number): Grip {
  const grab = (): Move => {
    const { shape, scope, others } = taken(index);
    const own = landmarksOf([shape], scope);
    return (delta, { group, fine, snaps }) =>
      setShape(index, moved(shape, snaps ? snappedShift(delta, scale, own, others, fine) : delta), group);
  };
  const click = () => {
    dropSide();
    pickShape(index);
  };
  return { label: `Move ${title}`, grab, click, remove: () => removeShape(index) };
}

/** Dragging a side moves its shape. */
export function sideGrip(ref: SideRef, title: string, scale: number): Grip {
  return {
    ...shapeGrip(ref.shape, title, scale),
    label: `Side ${ref.side + 1} of ${title}`,
    click: ({ point, shift }) => void (shift ? addSide : pickSide)(ref, point),
    doubleClick: (point) => addCorner(ref, { point, step: gridStep(scale) }),
  };
}

export function handleGrip(index: number, title: string, { name, kind, index: k, at }: Handle, scale: number): Grip {
  const grab = (): Move => {
    const { shape, scope, others } = taken(index);
    const handle = handlesOf(shape, scope).find((one) => one.name === name);
    const landmarks = [...others, ...landmarksOf([shape], scope)];
    const rounded: Record<Handle["kind"], (delta: Point, fine: boolean) => Point> = {
      corner: (delta, fine) => minus(snapped(plus(at, delta), scale, landmarks, fine), at),
      radius: (delta, fine) => delta.map((length) => roundTo(length, gridStep(scale, fine))) as Point,
      bend: (delta) => delta,
    };
    return (delta, { group, fine, snaps }) => {
      const next = handle?.drag(snaps ? rounded[kind](delta, fine) : delta, fine || !snaps);
      if (next) setShape(index, next, group);
    };
  };
  const label = `${name} of ${title}`;
  if (kind === "radius") return { label, grab, remove: () => removeShape(index) };
  if (kind === "corner")
    return { label, grab, remove: () => removeCorner(index, k), doubleClick: () => removeCorner(index, k) };
  // It lies on its side, so a click on it is one on that.
  const ref = { shape: index, side: k };
  const side = sideGrip(ref, title, scale);
  return { ...side, label, on: side.label, grab, remove: () => bendSide(ref, undefined) };
}
