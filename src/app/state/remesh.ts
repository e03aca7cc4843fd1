import type { Mesh } from "../../mesh/mesh.ts";
import { isBlank, type MeshSpec } from "../../problem/mesh-schema.ts";
import type { Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { listOf } from "../../support/words.ts";
import { runTask } from "../engine/client.ts";
import { BLANK_SURVEY } from "../model/domains.ts";
import { fitToMesh } from "../model/fit.ts";
import { prepare } from "./solve-loop.ts";
import { setUi, toast, type Warning } from "./ui.ts";
import { amend, edit, useWork } from "./work.ts";

export const surveyMesh = async (spec: MeshSpec, signal: AbortSignal): Promise<Mesh> =>
  isBlank(spec)
    ? { ...BLANK_SURVEY, parts: [] }
    : runTask("survey", { spec, scope: scopeOf(useWork.getState().problem) }, { signal });

interface Remeshing {
  /** A new domain starts without the parts of the view that belonged to the old one. */
  newDomain?: boolean;
  /** What else changes in the same edit. */
  along?: Partial<Problem>;
  /** Whether the loss of a label's conditions is what the user asked for, and needs no word. */
  quiet?: boolean;
  /** How to get lost conditions back. */
  wayBack?: string;
  /** Has the last word on the problem, once that suits the mesh. */
  finish?: (problem: Problem, mesh: Mesh) => Problem;
}

function setMesh(mesh: MeshSpec, { newDomain, along }: Remeshing): void {
  edit((problem) => {
    const { zoom, pan, angles, line, inspect, hide, range, scale, ...portable } = problem.view ?? {};
    return { ...problem, ...along, mesh, view: newDomain && problem.view ? portable : problem.view };
  });
}

function suit(mesh: Mesh, { quiet, wayBack = "Undo", finish }: Remeshing, action?: Warning["action"]): void {
  const { problem, dropped } = fitToMesh(useWork.getState().problem, mesh);
  amend(() => finish?.(problem, mesh) ?? problem);
  if (dropped.length === 0 || quiet) return;
  const labels = `label${dropped.length > 1 ? "s" : ""} ${listOf(dropped, 6)}`;
  toast(`This mesh has no ${labels}, so what was set there has been removed. ${wayBack} brings it back.`, action);
}

/** Puts in a new domain whose survey is `mesh`, and makes the problem suit it, as one edit. */
export function adoptMesh(spec: MeshSpec, mesh: Mesh): void {
  setMesh(spec, { newDomain: true });
  suit(
    mesh,
    {},
    { label: "New problem on this mesh", run: () => setUi({ dialog: { kind: "new" }, toast: undefined }) },
  );
}

/** For edits that may change the mesh's dimension or take labels away. If it cannot be built, the solve will say why. */
export function remesh(spec: MeshSpec, how: Remeshing = {}): Promise<void> {
  return prepare(async (signal) => {
    setMesh(spec, how);
    const current = () => useWork.getState().problem.mesh;
    // The mesh may be edited further while it is being surveyed.
    for (let surveyed: MeshSpec | undefined; surveyed !== current(); ) {
      surveyed = current();
      const { opening } = useWork.getState();
      const mesh = await surveyMesh(surveyed, signal).catch(() => undefined);
      const work = useWork.getState();
      const undone = work.future.length > 0;
      if (signal.aborted || undone || work.opening !== opening) return;
      if (mesh && surveyed === current()) return suit(mesh, how);
    }
  });
}
