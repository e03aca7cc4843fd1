import { type HTMLAttributes, type PointerEvent, type RefObject, useEffect, useEffectEvent, useRef } from "react";
import { along, distance, type Vector } from "../geometry/vectors.ts";
import { OPENING_POSE, panned, type Rig, turned, zoomed } from "../picture/pose.ts";
import type { Move } from "./use-pose.ts";

export interface Gestures {
  rig: Rig;
  move: Move;
  /** The wheel scrolls the page until the picture has the focus, as an embed needs. */
  shy: boolean;
  hover(pixel: Vector | undefined): void;
  click(pixel: Vector): void;
  /** Takes over plain drags. */
  draw?(from: Vector, to: Vector): void;
  /** Takes over plain presses on the body, and gets each stretch of their drag. Returns whether it hit the body. */
  paint?(from: Vector, to: Vector): boolean;
}

/** A press that strays less than this many pixels is a click. */
const SLOP = 4;
const KEYS: Record<string, Vector> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function pixelIn(element: Element, { clientX, clientY }: { clientX: number; clientY: number }): Vector {
  const { left, top } = element.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** Mouse, touch and keyboard on a picture. The keyboard's pointer is the middle of the picture. */
export function useGestures(ref: RefObject<HTMLElement | null>, gestures: Gestures): HTMLAttributes<HTMLElement> {
  const { rig, move, shy, hover, click, draw, paint } = gestures;
  const pointers = useRef(new Map<number, Vector>()).current;
  const press = useRef({ from: [0, 0] as Vector, dragged: false, painting: false });
  const middle = [rig.area.left + rig.area.width / 2, rig.area.top + rig.area.height / 2];

  const onWheel = useEffectEvent((element: HTMLElement, event: WheelEvent) => {
    if (shy && !event.ctrlKey && document.activeElement !== element) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
    const factor = Math.exp(-Math.max(-0.5, Math.min(0.5, pixels * (event.ctrlKey ? 0.01 : 0.002))));
    const about = pixelIn(element, event);
    move((pose) => zoomed(rig, pose, factor, about));
  });
  useEffect(() => {
    const element = ref.current;
    const listener = (event: WheelEvent) => element && onWheel(element, event);
    // React's own wheel listener is passive, and could not keep the page from scrolling.
    element?.addEventListener("wheel", listener, { passive: false });
    return () => element?.removeEventListener("wheel", listener);
  }, [ref]);

  const drag = (event: PointerEvent, last: Vector, now: Vector) => {
    const shift = along(now, -1, last);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const factor = distance(now, other) / distance(last, other) || 1;
      move((pose) =>
        zoomed(rig, panned(rig, pose, along([0, 0], 0.5, shift)), factor, along(now, 0.5, along(other, -1, now))),
      );
    } else if (event.shiftKey || event.buttons > 1) move((pose) => panned(rig, pose, shift));
    else if (press.current.painting) paint?.(last, now);
    else if (draw) draw(press.current.from, now);
    else move((pose) => (rig.orbits ? turned(pose, shift) : panned(rig, pose, shift)));
  };

  return {
    onPointerDown(event) {
      if (event.target instanceof Element && event.target.closest("button")) return;
      const from = pixelIn(event.currentTarget, event);
      const plain = pointers.size === 0 && event.button === 0 && !event.shiftKey;
      const painting = plain && (paint?.(from, from) ?? false);
      press.current = { from, dragged: pointers.size > 0 || painting, painting };
      pointers.set(event.pointerId, from);
      event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove(event) {
      const now = pixelIn(event.currentTarget, event);
      const last = pointers.get(event.pointerId);
      if (!last) return hover(now);
      if (!press.current.dragged && distance(now, press.current.from) < SLOP) return;
      press.current.dragged = true;
      hover(undefined);
      drag(event, last, now);
      pointers.set(event.pointerId, now);
    },
    onPointerUp(event) {
      if (!pointers.delete(event.pointerId) || press.current.dragged || event.button !== 0) return;
      hover(press.current.from);
      click(press.current.from);
    },
    onPointerCancel: (event) => pointers.delete(event.pointerId),
    onPointerLeave: (event) => event.pointerType === "mouse" && hover(undefined),
    onContextMenu: (event) => event.preventDefault(),
    onFocus: (event) => event.currentTarget.matches(":focus-visible") && hover(middle),
    onBlur: () => hover(undefined),
    onKeyDown(event) {
      const { key, shiftKey, altKey, ctrlKey, metaKey } = event;
      if (event.target !== event.currentTarget || ctrlKey || metaKey) return;
      const step = KEYS[key]?.map((x) => x * (altKey ? 2 : 20));
      if (step)
        move((pose) => (rig.orbits && !shiftKey ? turned(pose, step) : panned(rig, pose, along([0, 0], -1, step))));
      else if (["+", "=", "-"].includes(key)) move((pose) => zoomed(rig, pose, key === "-" ? 0.8 : 1.25));
      else if (key === "0") move(() => OPENING_POSE);
      else if (key === "Enter") paint?.(middle, middle) || click(middle);
      else return;
      event.preventDefault();
      hover(middle);
    },
  };
}
