import { VfemError } from "../../support/errors.ts";
import { type Mesh, nodeCount } from "../mesh.ts";
import type { Draft } from "./draft.ts";

const CAUSE = "Gmsh saves only the elements of physical groups";

const CELLS = ["points", "lines", "triangles", "tetrahedra"];
const GROUPS = ["Point", "Curve", "Surface", "Volume"];

export function refuseLonePoints(draft: Draft): void {
  if (draft.dimension !== 0 || draft.groups[0].size === 0) return;
  throw new VfemError(
    "mesh",
    `The file has no cells, only points. ${CAUSE}: add a Physical Surface or Volume for the domain and mesh it again.`,
  );
}

/** Whether a labelled facet has a node that is in no cell, as the boundary of a part that was not saved does. */
function hasStrayFacets(mesh: Mesh): boolean {
  const inCell = new Uint8Array(nodeCount(mesh));
  for (const node of mesh.simplices[mesh.d]) inCell[node] = 1;
  return mesh.simplices[mesh.d - 1].some((node) => !inCell[node]);
}

/**
 * Signs that a Gmsh file lacks cells for want of a physical group. Format 2.2 does not tell the dimension of the model,
 * so there the shape of what was saved is the only sign. Curves off the x axis are dealt with in `finishDraft`.
 */
export function missingCellNotes(mesh: Mesh, draft: Draft): string[] {
  const { d, dim } = mesh;
  // With no groups, or with Mesh.SaveAll, everything was saved.
  if (draft.ungrouped[d].size > 0) return [];
  if (d > 1 && hasStrayFacets(mesh)) {
    return [`If a part of the domain is missing: ${CAUSE}, so put every part in a Physical ${GROUPS[d]}.`];
  }
  if (draft.modelDimension !== undefined) return [];
  const bareInterval = dim === 1 && draft.groups[0].size === 0;
  const surfaceInSpace = d === 2 && dim === 3;
  const namesMore = d === dim && d < 3 && draft.names[d + 1].size > 0;
  if (!(bareInterval || surfaceInSpace || namesMore)) return [];
  const [found, meant] = d === 1 ? ["a curve", "a surface"] : ["a surface", "solid"];
  return [
    `The file has no ${CELLS[d + 1]}, so it was read as ${found}. If it should be ${meant}: ` +
      `${CAUSE}: add a Physical ${GROUPS[d + 1]} for the domain and mesh it again.`,
  ];
}
