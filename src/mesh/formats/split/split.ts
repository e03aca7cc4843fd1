import { listOf, plural } from "../../../support/words.ts";
import { describeSimplices } from "../../mesh.ts";
import type { Draft } from "../draft.ts";
import { EdgeNodes } from "../edge-nodes.ts";
import { type ElementKind, SOLIDS, type Solid } from "../element-kinds.ts";
import { Cone } from "./cone.ts";
import { type Diagonal, sharedDiagonal, shorterDiagonal } from "./diagonals.ts";

/** The middle of a second-order face or solid that has no node there. `among` are its corners, of 4 or 8. */
function impliedMiddle(draft: Draft, kind: ElementKind, nodes: Uint32Array, among: number[]): number[] {
  const middle = [0, 0, 0];
  const add = (node: number, weight: number) => {
    for (let k = 0; k < 3; k++) middle[k] += weight * draft.points[3 * node + k];
  };
  // The serendipity shape functions there: −1/4 for a corner, and 1/2 or 1/4 for an edge.
  for (const corner of among) add(nodes[corner], -0.25);
  kind.edges?.forEach(([a, b], e) => {
    if (among.includes(a) && among.includes(b)) add(nodes[kind.corners + e], 2 / among.length);
  });
  return middle;
}

/** Makes the new edge from a to b pass through the middle of the face or solid that it crosses. */
function curveDiagonal(draft: Draft, kind: ElementKind, nodes: Uint32Array, a: number, b: number): void {
  const { middles = [] } = kind;
  const from = nodes.indexOf(a);
  const to = nodes.indexOf(b);
  const place = middles.findIndex((among) => among.includes(from) && among.includes(to));
  if (place < 0 || middles[place].length === 2) return;
  const own = kind.corners + place;
  const middle = own < kind.nodes ? draft.pointOf(nodes[own]) : impliedMiddle(draft, kind, nodes, middles[place]);
  draft.edgeNodes.add(a, b, middle);
}

function splitSolids(draft: Draft, diagonal: Diagonal): void {
  const cone = new Cone(draft, diagonal);
  const counts = new Map<Solid, number>();
  const before = draft.tables[3].count;
  const cell = new Uint32Array(4);
  draft.heldSolids.each((kind, nodes, grouping) => {
    const { solid } = kind;
    if (!solid) return;
    const known = draft.tables[3].count;
    cell[3] = cone.split(solid, nodes);
    for (let first = 0; first < 3 * cone.count; first += 3) {
      if (cone.touches(first, cell[3])) continue;
      for (let i = 0; i < 3; i++) cell[i] = cone.triangles[first + i];
      draft.addSimplex(3, cell, grouping);
      if (!kind.middles) continue;
      for (let i = 1; i < 4; i++) for (let j = 0; j < i; j++) curveDiagonal(draft, kind, nodes, cell[i], cell[j]);
    }
    if (draft.tables[3].count === known) return;
    counts.set(solid, (counts.get(solid) ?? 0) + 1);
    draft.countOrder(kind);
  });
  const solids = Object.values(SOLIDS).flatMap((solid) => {
    const count = counts.get(solid);
    return count ? [plural(count, solid.one, solid.many)] : [];
  });
  const added = cone.added.size > 0 ? `, with a new node inside ${cone.added.size} of them` : "";
  draft.notes.push(`Split ${listOf(solids)} into ${describeSimplices(draft.tables[3].count - before, 3)}${added}.`);
}

function splitFaces(draft: Draft, diagonal: Diagonal): void {
  const half = new Uint32Array(3);
  draft.heldFaces.each((kind, nodes, grouping) => {
    if (nodes.length === 3) {
      if (draft.addSimplex(2, nodes, grouping)) draft.countOrder(kind);
      return;
    }
    const first = diagonal(nodes[0], nodes[1], nodes[2], nodes[3]);
    if (kind.edges) {
      const middle = kind.nodes === 9 ? draft.pointOf(nodes[8]) : impliedMiddle(draft, kind, nodes, [0, 1, 2, 3]);
      draft.edgeNodes.add(nodes[first], nodes[first + 2], middle);
    }
    const known = draft.tables[2].count;
    for (let start = first; start < 4; start += 2) {
      for (let i = 0; i < 3; i++) half[i] = nodes[(start + i) % 4];
      draft.addSimplex(2, half, grouping);
    }
    if (draft.tables[2].count === known) return;
    draft.quadrilaterals++;
    draft.countOrder(kind);
  });
}

/** Cuts the quadrilaterals, hexahedra, prisms and pyramids into simplices that meet face to face. */
export function splitElements(draft: Draft): Draft {
  const hasSolids = draft.heldSolids.count > 0;
  const diagonal = hasSolids ? sharedDiagonal(draft) : shorterDiagonal(draft);
  if (hasSolids) splitSolids(draft, diagonal);
  splitFaces(draft, diagonal);
  if (draft.polygons > 0) draft.notes.push(`Split ${plural(draft.polygons, "polygon")} into triangles.`);
  // Cells that give only their corners are straight, even if the elements of their boundary are not.
  const d = draft.dimension;
  if (draft.higherOrder[d] > 0 && draft.secondOrder[d] === 0) draft.edgeNodes = new EdgeNodes();
  return draft;
}
