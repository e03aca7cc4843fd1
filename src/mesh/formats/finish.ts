import { VfemError } from "../../support/errors.ts";
import { listOf, plural } from "../../support/words.ts";
import { inspectCells } from "../defects/inspect.ts";
import { boundaryFacets, labelledSides } from "../facets.ts";
import { IndexList, selectSimplices } from "../lists.ts";
import { bounds, describeNode, describePart, type Mesh, type Part, partsOf } from "../mesh.ts";
import type { Draft } from "./draft.ts";
import { labelBoundary } from "./label-boundary.ts";

const nextLabel = (draft: Draft, dimension: number) =>
  [...draft.groups[dimension].keys(), ...draft.names[dimension].keys()].reduce((a, b) => Math.max(a, b), 0) + 1;

function groupsOf(draft: Draft, dimension: number): Part[] {
  return Array.from(draft.groups[dimension], ([label, list]): Part => {
    const name = draft.names[dimension].get(label);
    return { dimension, label, ...(name && { name }), members: list.toSet() };
  });
}

/** Says which cells the file lists twice for one group. Listing a cell once for each of its groups is Gmsh's way. */
function noteRepeatedCells(draft: Draft, d: number): void {
  const { count, nodes } = draft.tables[d];
  const lastList = new Int32Array(count).fill(-1);
  const repeated = new Set<number>();
  for (const [k, { items, length }] of [...draft.groups[d].values(), ...draft.ungrouped[d].values()].entries()) {
    for (let i = 0; i < length; i++) {
      if (lastList[items[i]] === k) repeated.add(items[i]);
      lastList[items[i]] = k;
    }
  }
  if (repeated.size === 0) return;
  const [example] = repeated;
  const place = describeNode({ points: draft.points, dim: 3 }, nodes[example * (d + 1)]);
  draft.notes.push(`The file has ${plural(repeated.size, "doubled cell")}, such as at ${place}. Each is taken once.`);
}

/** The file's regions, and a new one for each entity whose cells are in none. */
function regionsOf(draft: Draft, d: number): Part[] {
  const regions = groupsOf(draft, d);
  const placed = new Uint8Array(draft.tables[d].count);
  for (const { members } of regions) for (const cell of members) placed[cell] = 1;
  const added: number[] = [];
  const first = nextLabel(draft, d);
  for (const [, list] of [...draft.ungrouped[d]].sort(([a], [b]) => a - b)) {
    const members = list.toSet().filter((cell) => !placed[cell]);
    if (members.length === 0) continue;
    for (const cell of members) placed[cell] = 1;
    regions.push({ dimension: d, label: first + added.length, members });
    added.push(first + added.length);
  }
  if (added.length > 0) {
    draft.notes.push(`Cells in no group were put in region${added.length > 1 ? "s" : ""} ${listOf(added, 8)}.`);
  }
  return regions;
}

/** Keeps the labelled simplices below the cells' dimension, but for points that are joined to nothing. */
function labelledSimplices(draft: Draft, d: number): { simplices: Uint32Array[]; parts: Part[]; used: Uint8Array } {
  const simplices: Uint32Array[] = [];
  let parts = regionsOf(draft, d);
  const used = new Uint8Array(draft.nodes);
  simplices[d] = draft.tables[d].toArray();
  for (const node of simplices[d]) used[node] = 1;
  for (let k = d - 1; k >= 0; k--) {
    const { nodes, count } = draft.tables[k];
    const groups = groupsOf(draft, k);
    if (k === 0) {
      const loose = groups.filter(({ members }) => members.some((point) => !used[nodes[point]]));
      for (const part of loose) part.members = part.members.filter((point) => used[nodes[point]]);
      if (loose.length > 0) {
        draft.notes.push(`Dropped points that are in no cell, labelled ${listOf(loose.map(describePart), 8)}.`);
      }
    }
    const renumbered = new Uint32Array(count);
    for (const { members } of groups) for (const member of members) renumbered[member] = 1;
    const kept = new IndexList();
    for (let s = 0; s < count; s++) {
      if (!renumbered[s]) continue;
      renumbered[s] = kept.length;
      kept.push(s);
    }
    for (const part of groups) part.members = part.members.map((member) => renumbered[member]);
    simplices[k] = selectSimplices(nodes, k + 1, kept.toArray());
    for (const node of simplices[k]) used[node] = 1;
    parts = parts.concat(groups.filter(({ members }) => members.length > 0));
  }
  return { simplices, parts: parts.sort((a, b) => b.dimension - a.dimension || a.label - b.label), used };
}

/** Drops the unused nodes, and the trailing coordinates that are zero everywhere. */
function compact(draft: Draft, d: number): Mesh {
  const { simplices, parts, used } = labelledSimplices(draft, d);
  const renumbered = new Int32Array(draft.nodes).fill(-1);
  let nodes = 0;
  let unused = 0;
  for (let node = 0; node < draft.nodes; node++) {
    if (!used[node] && !draft.between[node]) unused++;
    if (!used[node]) continue;
    draft.points.copyWithin(3 * nodes, 3 * node, 3 * node + 3);
    renumbered[node] = nodes++;
  }
  if (unused > 0) draft.notes.push(`Dropped ${plural(unused, "unused node")}.`);
  for (const list of simplices) for (let i = 0; i < list.length; i++) list[i] = renumbered[list[i]];

  const spatial = draft.points.subarray(0, 3 * nodes);
  const { min, max } = bounds({ points: spatial, dim: 3 });
  const rounding = 1e-12 * Math.max(...max.map((x, k) => x - min[k]));
  let dim = 3;
  while (dim > d && Math.max(-min[dim - 1], max[dim - 1]) <= rounding) dim--;
  const points = new Float64Array(nodes * dim);
  for (let node = 0; node < nodes; node++) for (let k = 0; k < dim; k++) points[node * dim + k] = spatial[3 * node + k];
  const bulges = draft.edgeNodes.bulges(points, dim, renumbered);
  return { dim, d, points, simplices, parts, notes: draft.notes, ...(bulges && { bulges }) };
}

/** Once a model has any physical group, Gmsh saves only what is in one, and people forget the domain itself. */
function checkForMissingCells(mesh: Mesh, modelDimension: number | undefined): void {
  const advice = (group: string) =>
    `Gmsh saves only the elements of physical groups: add a Physical ${group} for the domain and mesh it again.`;
  if (mesh.d === 2 && modelDimension === 3) {
    mesh.notes.push(
      `The file has no tetrahedra, so it was read as a surface. If it should be solid: ${advice("Volume")}`,
    );
  }
  if (mesh.d !== 1 || (modelDimension ?? mesh.dim) <= 1) return;
  const reason = `The file has no triangles, only curves. ${advice("Surface")}`;
  if (modelDimension !== undefined) throw new VfemError("mesh", reason);
  if (mesh.dim === 2 && boundaryFacets(mesh).sides.length === 0) {
    throw new VfemError("mesh", `${reason} To solve on the curves themselves, save them alone in format 4.1.`);
  }
  mesh.notes.push(
    `The file has no triangles, so it was read as a curve. If it should be a surface: ${advice("Surface")}`,
  );
}

/** Turns what a reader found into a mesh, with a note for each thing that was changed or looks wrong. */
export function finishDraft(draft: Draft): Mesh {
  const d = draft.dimension;
  if (d < 1) throw new VfemError("mesh", "The file has no cells: no lines, triangles or tetrahedra. Was it meshed?");
  const { notes, quadrilaterals, secondOrder, higherOrder } = draft;
  if (quadrilaterals > 0) notes.push(`Split ${plural(quadrilaterals, "quadrilateral")} into triangles.`);
  if (secondOrder[d] > 0) {
    const cells = plural(secondOrder[d], "second-order cell");
    notes.push(`The file has ${cells}. Quadratic elements follow their edges, and linear ones take only the corners.`);
  }
  if (higherOrder[d] > 0) notes.push(`Took only the corners of ${plural(higherOrder[d], "higher-order cell")}.`);
  noteRepeatedCells(draft, d);
  const read = compact(draft, d);
  checkForMissingCells(read, draft.modelDimension);

  const { mesh, added } = labelBoundary(read, nextLabel(draft, d - 1));
  const labels = listOf(added.map(describePart), 8);
  if (added.length === 1) notes.push(`Boundary with no label was given the label ${labels}.`);
  if (added.length > 1) notes.push(`Boundary with no label was split at sharp corners and given the labels ${labels}.`);
  const sides = labelledSides(mesh);
  const loose = partsOf(mesh, d - 1).filter(({ members }) => members.some((facet) => sides[2 * facet] < 0));
  if (loose.length > 0) {
    const which = listOf(loose.map(describePart), 8);
    notes.push(`Some elements labelled ${which} are not sides of any cell. In Gmsh, embed them in the domain.`);
  }
  return inspectCells(mesh, "file");
}
