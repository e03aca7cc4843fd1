import { plural, quote } from "../../support/words.ts";
import { labelledSides } from "../facets.ts";
import { IndexList } from "../lists.ts";
import { describePoint, describeSimplices, type Mesh, nodeCount, type Part, range, simplexCount } from "../mesh.ts";
import { SimplexTable } from "../simplex-table.ts";
import { type Bend, Bends, dot } from "./bends.ts";
import type { Condition, Simplex } from "./condition.ts";
import { followerTest } from "./followers.ts";
import { patchySide, total } from "./patchy.ts";

/** A mesh with all the simplices that a rule selects, and their indices. */
export interface Selection {
  mesh: Mesh;
  members: Uint32Array;
}

/** Enough to find a place in a note. */
const PLACE_DIGITS = 4;

/** A simplex that misses a condition by less than this share of its size was probably meant to meet it. */
const NEAR_MISS = 1e-3;

/** Summed as offsets from the first node, so that a coordinate that all nodes share stays exact. */
function centres({ points, dim }: Mesh, k: number, simplices: Uint32Array): Float64Array {
  const found = new Float64Array((simplices.length / (k + 1)) * dim);
  for (let first = 0, next = 0; first < simplices.length; first += k + 1) {
    for (let axis = 0; axis < dim; axis++) {
      const origin = points[simplices[first] * dim + axis];
      let offset = 0;
      for (let i = 1; i <= k; i++) offset += points[simplices[first + i] * dim + axis] - origin;
      found[next++] = origin + offset / (k + 1);
    }
  }
  return found;
}

function pointOf(points: Float64Array, dim: number, index: number): number[] {
  const point: number[] = [];
  for (let k = 0; k < dim; k++) point.push(points[index * dim + k]);
  return point;
}

const placeOf = (mesh: Mesh, k: number, simplices: Uint32Array, s: number) =>
  describePoint(centres(mesh, k, simplices.subarray(s * (k + 1), (s + 1) * (k + 1))), PLACE_DIGITS);

const noted = (mesh: Mesh, notes: string[]): Mesh => ({ ...mesh, notes: [...mesh.notes, ...notes] });

/** Adds k-simplices to the mesh's list where they are missing. */
export function including(mesh: Mesh, k: number, nodes: Uint32Array): Selection {
  const table = SimplexTable.of(mesh.simplices[k], k + 1);
  const members = new IndexList();
  for (let first = 0; first < nodes.length; first += k + 1) members.push(table.add(nodes, first));
  return { mesh: { ...mesh, simplices: mesh.simplices.with(k, table.toArray()) }, members: members.toSet() };
}

function diameterOf({ nodes, centre }: Simplex): number {
  const offsets = nodes.map((node) => node.map((x, k) => x - centre[k]));
  return 2 * Math.sqrt(Math.max(...offsets.map((offset) => dot(offset, offset))));
}

/**
 * Simplex s of the list, which turns to its neighbours by `bendsOf`. A chord of length L on a side that turns by θ sags
 * by Lθ/8. Uneven neighbours and surfaces need some times that, so its bulge is Lθ.
 */
function simplexAt(mesh: Mesh, k: number, simplices: Uint32Array, s: number, bendsOf: () => Bend[]): Simplex {
  const own = simplices.subarray(s * (k + 1), (s + 1) * (k + 1));
  const nodes: number[][] = [];
  for (const node of own) nodes.push(pointOf(mesh.points, mesh.dim, node));
  const bulge = () => {
    const [sharpest] = bendsOf().sort((a, b) => dot(b.turn, b.turn) - dot(a.turn, a.turn));
    return sharpest?.turn.map((x) => x * diameterOf(simplex));
  };
  const simplex: Simplex = { nodes, centre: pointOf(centres(mesh, k, own), mesh.dim, 0), bulge };
  return simplex;
}

/** Marks the k-simplices on which the condition holds. Only those that `follow` a side may be chords of it. */
function judge(mesh: Mesh, k: number, simplices: Uint32Array, condition: Condition, follow = (_: number) => true) {
  const taken = new Uint8Array(simplices.length / (k + 1));
  if (k === mesh.dim) {
    const values = condition.exactly(centres(mesh, k, simplices));
    return { taken: taken.map((_, s) => Number(values[s] !== 0)), notes: [] };
  }
  const bends = new Bends(mesh, k, simplices);
  const chords: number[] = [];
  for (let s = 0; s < taken.length; s++) {
    const simplex = simplexAt(mesh, k, simplices, s, () => (follow(s) ? bends.of(s) : []));
    const { centre } = simplex;
    if (k === 0) {
      taken[s] = Number(condition.holdsAt(centre));
      continue;
    }
    const { holds, onlyByChord } = condition.on(simplex);
    taken[s] = Number(holds);
    if (!holds && onlyByChord && condition.holdsAt(centre)) chords.push(s);
  }
  if (chords.length === 0) return { taken, notes: [] };
  if (taken.includes(1)) {
    const side = `the curved side through ${placeOf(mesh, k, simplices, chords[0])}`;
    const note = `The rule ${quote(condition.text)} leaves out ${side}, which is just on its limit. "<=" or ">=" takes it.`;
    return { taken, notes: [note] };
  }
  // With nothing else to select, "x^2 + y^2 < 1" can only mean the unit circle.
  for (const s of chords) taken[s] = 1;
  return { taken, notes: [] };
}

function patchyNotes(mesh: Mesh, k: number, simplices: Uint32Array, taken: Uint8Array, condition: Condition): string[] {
  const isNearMiss = (s: number, bends: Bends) => {
    const simplex = simplexAt(mesh, k, simplices, s, () => bends.of(s));
    return condition.nearlyHoldsOn(simplex, NEAR_MISS * diameterOf(simplex)) && !condition.on(simplex).holds;
  };
  const side = k < mesh.d ? patchySide(mesh, k, simplices, taken, isNearMiss) : undefined;
  if (!side) return [];
  const size = total(side.pieces) + total(side.gaps);
  const share = `${total(side.pieces).toLocaleString("en-US")} of its ${describeSimplices(size, k)}`;
  const gaps = `${plural(side.gaps.length, "gap")}, as at ${placeOf(mesh, k, simplices, side.hole)}`;
  const cure = 'For the whole side, widen the condition, or take its label with "of".';
  return [`The rule ${quote(condition.text)} takes a patchy part of a smooth side: ${share}, with ${gaps}. ${cure}`];
}

/** The k-dimensional faces of the cells on whose nodes and at whose centres the condition holds. */
export function facesWhere(mesh: Mesh, k: number, condition: Condition): Selection {
  const { d, dim, points } = mesh;
  const holds = new Uint8Array(nodeCount(mesh)).map((_, node) => Number(condition.holdsAt(pointOf(points, dim, node))));
  const cells = mesh.simplices[d];
  const table = new SimplexTable(k + 1);
  const face = new Uint32Array(k + 1);
  const extend = (length: number, from: number, end: number) => {
    if (length > k) return void table.add(face);
    for (let i = from; i < end; i++) {
      face[length] = cells[i];
      if (holds[cells[i]]) extend(length + 1, i + 1, end);
    }
  };
  for (let first = 0; first < cells.length; first += d + 1) extend(0, first, first + d + 1);
  const faces = table.toArray();
  const { taken, notes } = judge(mesh, k, faces, condition, followerTest(mesh, k, faces));
  const selected = faces.filter((_, i) => taken[Math.floor(i / (k + 1))]);
  const { mesh: wider, members } = including(mesh, k, selected);
  // The sides that can be known are those that had labels.
  const labelled = new Uint8Array(simplexCount(mesh, k));
  for (const member of members) if (member < labelled.length) labelled[member] = 1;
  return { mesh: noted(wider, [...notes, ...patchyNotes(mesh, k, mesh.simplices[k], labelled, condition)]), members };
}

/** Those simplices of `sources`, or else of the boundary or the cells, on which the condition holds. */
export function selectWhere(mesh: Mesh, k: number, condition: Condition, sources: Part[] | undefined): Selection {
  const sides = !sources && k < mesh.d ? labelledSides(mesh) : undefined;
  const offered = new Uint8Array(simplexCount(mesh, k)).fill(sources ? 0 : 1);
  for (const { members } of sources ?? []) for (const member of members) offered[member] = 1;
  const candidates = range(0, offered.length).filter((s) => offered[s] && (!sides || sides[2 * s + 1] < 0));
  const simplices = new Uint32Array(candidates.length * (k + 1));
  for (let i = 0; i < simplices.length; i++) {
    simplices[i] = mesh.simplices[k][candidates[Math.floor(i / (k + 1))] * (k + 1) + (i % (k + 1))];
  }
  const { taken, notes } = judge(mesh, k, simplices, condition);
  return {
    mesh: noted(mesh, [...notes, ...patchyNotes(mesh, k, simplices, taken, condition)]),
    members: candidates.filter((_, i) => taken[i]),
  };
}
