import { useEffect, useEffectEvent, useState } from "react";
import type { Point } from "../../../mesh/ellipse.ts";
import { type Curve, distance } from "../../../mesh/shapes/curve.ts";
import type { ShapeSpec } from "../../../problem/mesh-schema.ts";
import { scopeOf } from "../../../problem/scope.ts";
import { VfemError } from "../../../support/errors.ts";
import { useUi } from "../../state/ui.ts";
import { useWork } from "../../state/work.ts";
import { pointAt } from "../arithmetic.ts";
import { setDrawing, stopDrawing, type Tool, useDrawing } from "../drawing-state.ts";
import { curvesOf } from "../ring.ts";
import { addShape } from "../shape-list.ts";
import { closed, isComplete, isFlat, likelyRole, type Sketch, shapeOf, withPoint, withText } from "../sketch.ts";
import { gridStep, landmarksOf, snapped } from "../snap.ts";
import type { LensControl } from "./use-lens.ts";
import type { Aim } from "./use-pointers.ts";

/** What `work` gives, or why it was refused. */
function attempt<Value>(work: () => Value): { value?: Value; refusal?: string } {
  try {
    return { value: work() };
  } catch (error) {
    if (error instanceof VfemError) return { refusal: error.reason };
    throw error;
  }
}

const takeBack = () => setDrawing(({ points }) => ({ points: points.slice(0, -1) }));

/** The shape that is being drawn among `shapes`, and all that can be done to it. */
export function useSketch(tool: Tool, shapes: ShapeSpec[], { project, reveal }: LensControl) {
  const scope = scopeOf(useWork((work) => work.problem));
  const { points: given, role: chosen } = useDrawing();
  const [aim, setAim] = useState<Aim>();
  const [refusal, setRefusal] = useState<string>();
  const placesOf = (points: Sketch["points"]) => points.map((point) => pointAt(point, scope));
  // A parameter that a typed point names may have been removed since.
  const placed = attempt(() => placesOf(given)).value ?? [];
  const points = placed.length > 0 ? given : [];
  const sketch = { tool, points };
  const roleOf = (one: Sketch) => (shapes.length > 0 && chosen) || likelyRole(one, shapes, scope);

  const landmarks = [...placed, ...landmarksOf(shapes, scope)];
  const pointOf = ({ pixel, fine }: Aim) => snapped(project.toWorld(pixel), project.scale, landmarks, fine);
  const aimed = (at: Aim) => {
    const point = pointOf(at);
    // A circle through a landmark goes through it exactly.
    return withPoint(sketch, point, scope, landmarks.includes(point) ? undefined : gridStep(project.scale, at.fine));
  };

  /** Goes on with a sketch, or makes it a shape. Gives whether it was taken. */
  const advance = (change: () => Sketch): boolean => {
    const outcome = attempt(() => {
      const next = change();
      if (!isComplete(next)) return setDrawing(next);
      const [shape, role] = [shapeOf(next, scope), roleOf(next)];
      if (role !== "hole" && isFlat(shape, scope))
        throw new VfemError("input", "These corners lie on one line, so they enclose nothing.");
      addShape(shape, role);
    });
    setRefusal(outcome.refusal);
    return outcome.refusal === undefined;
  };
  const canClose = tool === "polygon" && points.length > 2;
  const close = () => canClose && advance(() => closed(sketch));

  const giveUp = () => advance(() => ({ tool, points: [] }));

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const { key, target } = event;
    const field =
      target instanceof Element && target.closest<HTMLInputElement>("input, textarea, select, [contenteditable]");
    if (useUi.getState().dialog || (field && (field.value !== "" || !field.closest(".paper")))) return;
    // A key that is held to empty the field must not run on into the corners.
    if (key === "Backspace" && !event.repeat && points.length > 0) takeBack();
    else if (key === "Escape" && points.length > 0) giveUp();
    else if (key === "Escape" && !useDrawing.getState().side) stopDrawing();
    else if (key === "Enter" && canClose && !(target instanceof HTMLButtonElement)) close();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  useEffect(() => {
    const listening = new AbortController();

    addEventListener("keydown", (event) => onKeyDown(event), { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);

  const begun = points.length > 0;
  useEffect(() => {
    if (!begun) return;
    useWork.setState({ takeBack });
    return () => useWork.setState({ takeBack: undefined });
  }, [begun]);

  const next = aim && pointOf(aim);
  const ahead = aim ? aimed(aim) : sketch;
  const corners = next ? [...placed, next] : placed;
  const curves: Curve[] =
    tool === "polygon"
      ? corners.slice(1).map((to, k) => ({ from: corners[k], to }))
      : (isComplete(ahead) && attempt(() => curvesOf(shapeOf(ahead, scope), scope)).value) || [];
  const role = roleOf(ahead);
  const radius = tool === "disk" && curves[0]?.arc?.ellipse.radii[0];
  return {
    ...{ placed, next, curves, role, radius, refusal, canClose, close, takeBack, giveUp },
    aim: setAim,
    forget: () => setRefusal(undefined),
    place(at: Aim) {
      const last: Point | undefined = placed.at(-1);
      // The second click of a double-click ends a polygon.
      if (last && distance(last, pointOf(at)) === 0) close();
      else advance(() => aimed(at));
    },
    type: (text: string) =>
      advance(() => {
        const typed = withText(sketch, text, scope);
        if (!isComplete(typed)) reveal(placesOf(typed.points));
        return typed;
      }),
  };
}

export type SketchControl = ReturnType<typeof useSketch>;
