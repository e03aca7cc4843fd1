import { isRoutine } from "../../mesh/formats/routine-notes.ts";
import { remesh } from "../state/remesh.ts";
import { useMesh } from "../state/solution.ts";
import type { Warning } from "../state/ui.ts";
import { useWork } from "../state/work.ts";

/** A seam's note gives this advice only if the nodes of its two sides match. */
const JOIN_ADVICE = '"join": true';

function join(): void {
  const { mesh } = useWork.getState().problem;
  if (mesh.type === "shapes" || mesh.type === "sphere") return;
  // The record of a refinement belongs to the mesh that it was made on.
  void remesh({ ...mesh, join: true, adapted: undefined });
}

/** The mesh's troubling notes as one warning, with its defects first. Once dismissed, it returns only if they change. */
export function useMeshWarning(): (Warning & { notes: string[] }) | undefined {
  const { defects = [], notes: all = [] } = useMesh() ?? {};
  const notes = [...new Set([...defects.map(({ note }) => note), ...all.filter((note) => !isRoutine(note))])];
  if (notes.length === 0) return undefined;
  const text = notes.join("\n\n");
  const action = text.includes(JOIN_ADVICE) ? { label: "Join the nodes", run: join } : undefined;
  return { id: `mesh ${text}`, title: "Check the mesh", text, notes, action };
}
