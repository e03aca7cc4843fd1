import { type HTMLAttributes, type RefObject, useEffect, useEffectEvent, useRef } from "react";
import type { Point } from "../../../mesh/ellipse.ts";
import { distance } from "../../../mesh/shapes/curve.ts";
import { clamp } from "../../../support/numbers.ts";
import { pixelIn } from "../../../viewer/hooks/use-gestures.ts";
import { minus } from "../arithmetic.ts";
import { slopOf } from "../use-grips.ts";
import type { LensControl } from "./use-lens.ts";

/** Where a pointer is, and whether Alt asks for no snapping. */
export interface Aim {
  pixel: Point;
  fine: boolean;
}

interface Pen {
  /** Whether a drag draws from its start to its end. Otherwise it moves the canvas. */
  drags: boolean;
  /** Whether a shape has been begun. */
  begun: boolean;
  aim(aim: Aim | undefined): void;
  place(aim: Aim): void;
  giveUp(): void;
}

/** Mouse, pen and fingers on the canvas. */
export function usePointers(
  ref: RefObject<HTMLElement | null>,
  lens: LensControl,
  pen: Pen,
): HTMLAttributes<HTMLElement> {
  const pointers = useRef(new Map<number, Point>()).current;
  const press = useRef<{ from: Point; state: "down" | "drawing" | "moving" }>({ from: [0, 0], state: "moving" });
  const aimOf = (event: { clientX: number; clientY: number; altKey: boolean }): Aim => ({
    pixel: pixelIn(ref.current as Element, event) as Point,
    fine: event.altKey,
  });

  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
    // A pinch on a touchpad comes as small turns with Ctrl.
    lens.zoom(Math.exp(-clamp(pixels * (event.ctrlKey ? 0.01 : 0.002), -0.5, 0.5)), aimOf(event).pixel);
  });
  useEffect(() => {
    const listening = new AbortController();
    // React's own wheel listener is passive, and could not keep the page from scrolling.
    ref.current?.addEventListener("wheel", (event) => onWheel(event), { passive: false, signal: listening.signal });
    return () => listening.abort();
  }, [ref]);

  const pinch = (last: Point, now: Point, other: Point) => {
    lens.pan([(now[0] - last[0]) / 2, (now[1] - last[1]) / 2]);
    lens.zoom(distance(now, other) / Math.max(1, distance(last, other)) || 1, [
      (now[0] + other[0]) / 2,
      (now[1] + other[1]) / 2,
    ]);
  };

  return {
    onPointerDown(event) {
      const { pixel } = aimOf(event);
      // The first finger of a pinch may have begun a shape.
      if (pointers.size > 0 && press.current.state === "drawing") pen.giveUp();
      press.current = { from: pixel, state: pointers.size === 0 && event.button === 0 ? "down" : "moving" };
      pointers.set(event.pointerId, pixel);
      event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove(event) {
      const aim = aimOf(event);
      const last = pointers.get(event.pointerId);
      const held = press.current;
      if (!last) return pen.aim(aim);
      if (held.state === "down") {
        if (distance(aim.pixel, held.from) < slopOf(event)) return;
        held.state = pen.drags && !event.shiftKey ? "drawing" : "moving";
        if (held.state === "drawing" && !pen.begun) pen.place({ ...aim, pixel: held.from });
      }
      const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
      if (other) pinch(last, aim.pixel, other);
      else if (held.state === "moving") lens.pan(minus(aim.pixel, last));
      pen.aim(held.state === "drawing" ? aim : undefined);
      pointers.set(event.pointerId, aim.pixel);
    },
    onPointerUp(event) {
      if (!pointers.delete(event.pointerId)) return;
      const { state, from } = press.current;
      if (state === "down") pen.place({ pixel: from, fine: event.altKey });
      // Escape may have ended the shape in the middle of the drag.
      if (state === "drawing" && pen.begun) pen.place(aimOf(event));
      press.current.state = "moving";
    },
    onPointerCancel: (event) => pointers.delete(event.pointerId),
    onPointerLeave: () => pen.aim(undefined),
    onContextMenu: (event) => event.preventDefault(),
  };
}
