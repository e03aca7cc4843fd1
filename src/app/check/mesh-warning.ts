import { useMesh } from "../state/solution.ts";
import type { Warning } from "../state/ui.ts";

/** The mesh's notes as one warning. Once dismissed, it returns only if they change. */
export function useMeshWarning(): (Warning & { notes: string[] }) | undefined {
  const notes = [...new Set(useMesh()?.notes)];
  if (notes.length === 0) return undefined;
  const text = notes.join("\n\n");
  return { id: `mesh ${text}`, title: "Check the mesh", text, notes };
}
