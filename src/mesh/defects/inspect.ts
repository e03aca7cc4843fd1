import type { Mesh } from "../mesh.ts";
import { findFolds } from "./folds.ts";
import { findLayers } from "./layers.ts";
import { findOverlaps } from "./overlaps.ts";
import { findPinches } from "./pinches.ts";
import { labelledRim, type Rim, rimOf } from "./rim.ts";
import { findSeams, LEFT_OPEN, TOUCHING } from "./seams.ts";
import { type Findings, type Source, withDefects } from "./warnings.ts";

/** Above this dimension nearly every cell is on the boundary, and a search among them would dwarf the meshing. */
const MOST_SEARCHED = 3;

function overlapsOf(rim: Rim): number[][] {
  const { d, dim } = rim.mesh;
  if (d > MOST_SEARCHED) return [];
  return dim === d ? findOverlaps(rim) : findLayers(rim);
}

/** Boundaries that cross have nodes on each other by chance, so beside an overlap a seam counts only if it can be joined. */
function seamsOf(rim: Rim, overlapping: boolean, joined: boolean): Findings {
  const { nodes, joinable, facets } = findSeams(rim, joined ? LEFT_OPEN : TOUCHING);
  if (joinable && !joined) return { joinable: nodes };
  return overlapping ? {} : { unmatched: nodes, diagonals: facets };
}

/** The mesh with a warning for each kind of defect that it has. It is `joined` if its twin nodes have been merged. */
export function inspectCells(mesh: Mesh, source: Source, joined = false): Mesh {
  const rim = rimOf(mesh);
  const { folded, crowded } = findFolds(rim);
  // Cells round a fold overlap too, and the fold is the cause.
  const overlap = folded.length > 0 ? [] : [...overlapsOf(rim), ...crowded];
  const overlapping = folded.length + overlap.length > 0;
  const seams = seamsOf(rim, overlapping, joined);
  const { points, edges } = findPinches(rim);
  const pinches = overlapping || seams.diagonals?.length ? {} : { point: points, edge: edges };
  return withDefects(mesh, source, { fold: folded, overlap, ...seams, ...pinches });
}

/** A grid has no pinch, and a map that folds it within its own dimension has been refused. */
export function inspectMappedBox(mesh: Mesh): Mesh {
  if (mesh.dim > mesh.d) return inspectCells(mesh, "box");
  const rim = labelledRim(mesh);
  const overlap = overlapsOf(rim);
  return withDefects(mesh, "box", { overlap, ...seamsOf(rim, overlap.length > 0, false) });
}

/** A triangulation has no overlap, and its only seams are the slits that were asked for. */
export function inspectShapes(mesh: Mesh): Mesh {
  return withDefects(mesh, "shapes", { point: findPinches(labelledRim(mesh)).points });
}
