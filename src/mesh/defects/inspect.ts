import type { Mesh } from "../mesh.ts";
import { findFolds } from "./folds.ts";
import { findLayers } from "./layers.ts";
import { findOverlaps } from "./overlaps.ts";
import { findPinches } from "./pinches.ts";
import { labelledRim, type Rim, rimOf } from "./rim.ts";
import { MOST_SEARCHED } from "./scales.ts";
import { findCrossedFacets, findSeams, LEFT_OPEN, TOUCHING } from "./seams.ts";
import { type Findings, type Source, withDefects, withoutDefects } from "./warnings.ts";

function overlapsOf(rim: Rim): number[][] {
  const { d, dim } = rim.mesh;
  if (d > MOST_SEARCHED) return [];
  return dim === d ? findOverlaps(rim) : findLayers(rim);
}

/** Boundaries that cross have nodes on each other by chance, so beside an overlap a seam counts only if it can be joined. */
function seamsOf(rim: Rim, overlapping: boolean, joined: boolean): Findings {
  const { nodes, joinable } = findSeams(rim, joined ? LEFT_OPEN : TOUCHING);
  if (joinable && !joined) return { joinable: nodes };
  return overlapping ? {} : { unmatched: nodes };
}

/** The mesh with a warning for each kind of defect that it has. It is `joined` if its twin nodes have been merged. */
export function inspectCells(mesh: Mesh, source: Source, joined = false): Mesh {
  const rim = rimOf(mesh);
  const { folded, crowded } = findFolds(rim);
  // Cells round a fold overlap too, and the fold is the cause.
  const overlap = folded.length > 0 ? [] : [...overlapsOf(rim), ...crowded];
  const overlapping = folded.length + overlap.length > 0;
  const seams = seamsOf(rim, overlapping, joined);
  if (overlapping) return withDefects(mesh, source, { fold: folded, overlap, ...seams });

  const diagonals = mesh.d === 3 && seams.unmatched?.length === 0 ? findCrossedFacets(rim, TOUCHING) : [];
  if (diagonals.length > 0) return withDefects(mesh, source, { diagonals });
  const { points, edges } = findPinches(rim);
  return withDefects(mesh, source, { ...seams, point: points, edge: edges });
}

/** Whether each coordinate depends on its own axis of the box alone. Such a map is one to one unless it folds. */
function onlyGrades({ geometry, points, d, dim }: Mesh): boolean {
  if (geometry?.kind !== "map" || dim > d) return false;
  const { reference } = geometry;
  for (let k = 0; k < d; k++) {
    const images = new Map<number, number>();
    for (let i = k; i < points.length; i += d) {
      const known = images.get(reference[i]);
      if (known === undefined) images.set(reference[i], points[i]);
      else if (known !== points[i]) return false;
    }
  }
  return true;
}

/** A grid has no pinch, and a map that folds it within its own dimension has been refused. */
export function inspectMappedBox(mesh: Mesh): Mesh {
  if (mesh.dim > mesh.d) return inspectCells(mesh, "box");
  if (onlyGrades(mesh)) return mesh;
  const rim = labelledRim(mesh);
  const overlap = overlapsOf(rim);
  return withDefects(mesh, "box", { overlap, ...seamsOf(rim, overlap.length > 0, false) });
}

/** Refinement follows a map, so it can make or mend an overlap. Other defects stay as they are. */
export function inspectRefinedBox(mesh: Mesh, joined: boolean): Mesh {
  if (mesh.defects?.some(({ kind }) => kind !== "overlap")) return mesh;
  return joined ? inspectCells(withoutDefects(mesh), "box", true) : inspectMappedBox(withoutDefects(mesh));
}

/** A triangulation has no overlap, and its only seams are the slits that were asked for. */
export function inspectShapes(mesh: Mesh): Mesh {
  return withDefects(mesh, "shapes", { point: findPinches(labelledRim(mesh)).points });
}
