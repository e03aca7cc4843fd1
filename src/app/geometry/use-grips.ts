import { type KeyboardEvent, type PointerEvent, type SVGProps, useEffect, useRef, useState } from "react";
import type { Point } from "../../mesh/ellipse.ts";
import { distance } from "../../mesh/shapes/curve.ts";
import type { PlaneProjection } from "../../viewer/props.ts";
import { DRAG, endGroup, undo, useWork } from "../state/work.ts";
import { gridStep } from "./snap.ts";

export const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** A press that strays less than so many pixels is a click. A finger strays further than a mouse. */
export const slopOf = ({ pointerType }: PointerEvent): number => (pointerType === "touch" ? 9 : 4);

/** Browsers report no double-click for a finger, nor for two clicks on different elements. */
const DOUBLE = { ms: 450, pixels: 14 };

/** Moves something by `delta` from where it was when the move began, as part of the undo step `group`. */
export type Move = (delta: Point, how: { group: string; fine: boolean; snaps: boolean }) => void;

export interface Grip {
  label: string;
  /** The label of what it lies on, if a click on either counts towards a double-click on both. */
  on?: string;
  /** Called as a drag begins, or an arrow key goes down. */
  grab: () => Move;
  click?: (how: { point?: Point; shift: boolean }) => void;
  doubleClick?: (point: Point) => void;
  remove?: () => void;
}

/** Gives the props of anything on the drawing that can be dragged, clicked or worked by keys, and says which is being dragged. */
export function useGrips(project: PlaneProjection): [(grip: Grip) => SVGProps<never>, string | undefined] {
  const press = useRef<{ id: number; from: Point; edits: number; move?: Move }>(undefined);
  const lastClick = useRef<{ at: Point; time: number; on: string }>(undefined);
  const [dragged, setDragged] = useState<string>();

  useEffect(() => {
    if (!dragged) return;
    const giveUp = (event: globalThis.KeyboardEvent) => {
      if (event.key !== "Escape" || !press.current) return;
      event.stopPropagation();
      if (useWork.getState().edits !== press.current.edits) undo();
      press.current = undefined;
      setDragged(undefined);
    };
    addEventListener("keydown", giveUp, true);
    return () => removeEventListener("keydown", giveUp, true);
  }, [dragged]);

  const propsOf = ({ label, on = label, grab, click, doubleClick, remove }: Grip) => ({
    role: "button",
    tabIndex: 0,
    "aria-label": label,
    onPointerDown(event: PointerEvent) {
      event.stopPropagation();
      if (event.button !== 0 || press.current) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      press.current = { id: event.pointerId, from: [event.clientX, event.clientY], edits: 0 };
    },
    onPointerMove(event: PointerEvent) {
      const held = press.current;
      if (held?.id !== event.pointerId) return;
      const pixels: Point = [event.clientX - held.from[0], held.from[1] - event.clientY];
      if (!held.move && Math.hypot(...pixels) < slopOf(event)) return;
      if (!held.move) {
        held.move = grab();
        held.edits = useWork.getState().edits;
        setDragged(label);
      }
      held.move([pixels[0] / project.scale, pixels[1] / project.scale], {
        group: DRAG,
        fine: event.altKey,
        snaps: true,
      });
    },
    onPointerUp(event: PointerEvent<SVGElement>) {
      const held = press.current;
      const frame = event.currentTarget.ownerSVGElement?.getBoundingClientRect();
      if (held?.id !== event.pointerId || held.move || !frame) return;
      const point = project.toWorld([held.from[0] - frame.left, held.from[1] - frame.top]);
      const last = lastClick.current;
      const twice =
        last?.on === on && event.timeStamp - last.time < DOUBLE.ms && distance(last.at, held.from) < DOUBLE.pixels;
      lastClick.current = twice ? undefined : { at: held.from, time: event.timeStamp, on };
      press.current = undefined;
      if (twice && doubleClick) doubleClick(point);
      else click?.({ point, shift: event.shiftKey });
    },
    onLostPointerCapture() {
      press.current = undefined;
      setDragged(undefined);
      endGroup();
    },
    onKeyDown(event: KeyboardEvent) {
      const { key, shiftKey, altKey } = event;
      const length = gridStep(project.scale, altKey) * (shiftKey ? 10 : 1);
      const way = ARROWS[key];
      if (way) grab()([way[0] * length, way[1] * length], { group: label, fine: altKey, snaps: false });
      else if (key === "Delete" || key === "Backspace") remove?.();
      else if (key === "Enter" || key === " ") click?.({ shift: shiftKey });
      else return;
      event.preventDefault();
      event.stopPropagation();
    },
  });
  return [propsOf, dragged];
}
