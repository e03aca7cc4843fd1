import { useEffect } from "react";
import { setPinning } from "../outputs/pinning.ts";
import { pickFiles, saveProblemFile } from "../state/files.ts";
import { useUi } from "../state/ui.ts";
import { redo, undo } from "../state/work.ts";

function onKeyDown(event: KeyboardEvent): void {
  if (event.key === "Escape" && useUi.getState().pinning) setPinning(false);
  if (!(event.ctrlKey || event.metaKey) || event.altKey || useUi.getState().dialog) return;
  const key = event.key.toLowerCase();
  // Text that has not entered the problem is the browser's to undo.
  if ((key === "z" || key === "y") && event.target instanceof Element && event.target.closest("[data-own-undo]"))
    return;
  const action = { z: event.shiftKey ? redo : undo, y: redo, s: saveProblemFile, o: pickFiles }[key];
  if (!action) return;
  event.preventDefault();
  action();
}

export function useShortcuts(): void {
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
}
