import { DatabaseZap, TriangleAlert } from "lucide-react";
import { useMeshWarning } from "../../check/mesh-warning.ts";
import { saveProblemFile } from "../../state/files.ts";
import { useKeeper } from "../../state/keeper.ts";
import { useUi } from "../../state/ui.ts";
import type { Notice } from "./notice.ts";

const NOT_KEPT: Notice = {
  id: "storage",
  tone: "warning",
  icon: DatabaseZap,
  title: "This browser is not keeping your work",
  paragraphs: ["Its storage is full or switched off. Save a file or copy the link before you close this tab."],
  action: { label: "Save file", run: () => saveProblemFile() },
  dismissible: true,
};

/** Reasons to distrust the mesh or the solution, and a word when the work is not being kept. */
export function useWarnings(compact?: boolean): Notice[] {
  const mesh = useMeshWarning();
  const found = useUi((ui) => ui.warnings);
  const unsaved = useKeeper((keeper) => keeper.id in keeper.unsaved);
  const warnings = [...(mesh ? [mesh] : []), ...found].map(
    ({ id, title, text, lesson, action }): Notice => ({
      id,
      tone: "warning",
      icon: TriangleAlert,
      title,
      paragraphs: text.split("\n\n"),
      lesson,
      // An embed has no tabs to open, and its problem is its author's to change.
      action: compact ? undefined : action,
      dismissible: true,
    }),
  );
  return unsaved ? [NOT_KEPT, ...warnings] : warnings;
}
