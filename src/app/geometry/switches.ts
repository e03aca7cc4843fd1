import type { MeshSpec } from "../../problem/mesh-schema.ts";
import { remesh } from "../state/remesh.ts";
import { useWork } from "../state/work.ts";
import { restored, type Shelved } from "./restore.ts";
import { dropSide } from "./side-in-hand.ts";

/** By the name of each setting that has been switched away from, oldest first. It lasts while the problem is open. */
const shelf = new Map<string, Shelved>();

useWork.subscribe((work, before) => work.opening !== before.opening && shelf.clear());

/** The mesh that was last left under a name that starts so. */
export const lastShelved = (prefix: string): MeshSpec | undefined =>
  [...shelf].findLast(([name]) => name.startsWith(prefix))?.[1].problem.mesh;

interface Switch {
  /** The names of the setting that is left, and of the one that is taken. */
  from: string;
  to: string;
  /** The new mesh. `last` is the one that there was when `to` was left, if it ever was. */
  mesh: (now: MeshSpec, last?: MeshSpec) => MeshSpec;
  /** Whether a label means the same boundary before and after. */
  sameLabels: boolean;
  newDomain?: boolean;
}

/** Switches the mesh in such a way that switching back brings back all that was set on it. */
export function switchMesh({ from, to, mesh, sameLabels, newDomain = true }: Switch): void {
  dropSide();
  const leaving: Shelved = { problem: useWork.getState().problem };
  const last = shelf.get(to);
  shelf.delete(from);
  shelf.set(from, leaving);
  void remesh(mesh(leaving.problem.mesh, last?.problem.mesh), {
    newDomain,
    wayBack: "Switching back",
    finish(problem, survey) {
      leaving.other = survey;
      return last ? restored(problem, survey, last, sameLabels) : problem;
    },
  });
}

/** The name under which a whole mesh is shelved. */
export const kindOfMesh = (spec: MeshSpec): string => (spec.type === "box" ? `box ${spec.cells.length}` : spec.type);

/** Switches to another kind of mesh: the one that was left of that kind, or else `fresh`. */
export const switchKind = (spec: MeshSpec, fresh: MeshSpec): void =>
  switchMesh({
    from: `kind ${kindOfMesh(spec)}`,
    to: `kind ${kindOfMesh(fresh)}`,
    mesh: (_, last) => last ?? fresh,
    sameLabels: false,
  });
