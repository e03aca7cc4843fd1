import { useEffect, useEffectEvent } from "react";
import { useUi } from "../state/ui.ts";

const TYPING = "textarea, select, input:not([type=range], [type=checkbox], [type=radio])";
/** These have a use of their own for the space bar. */
const PRESSABLE = "button, a, summary, [role=button], input:not([type=range])";

/** Single keys that act anywhere on the page, but for where the user types. */
export function useKeys(actions: Record<string, () => void>): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const { key, target, ctrlKey, metaKey, altKey, defaultPrevented } = event;
    if (ctrlKey || metaKey || altKey || defaultPrevented || useUi.getState().dialog || !Object.hasOwn(actions, key))
      return;
    if (target instanceof Element && (target.closest(TYPING) || (key === " " && target.closest(PRESSABLE)))) return;
    event.preventDefault();
    actions[key]();
  });
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
}
