import { SimplexTable } from "../../simplex-table.ts";
import type { Draft } from "../draft.ts";

/** The corner, 0 or 1, from which to cut the quadrilateral with these corners in turn. */
export type Diagonal = (a: number, b: number, c: number, d: number) => number;

/** A cut that leaves a triangle less than this share of a face would make slivers, so the other one is considered. */
const LEAST_SHARE = 0.1;

/** (p − o) · (q − o) */
function dot(points: Float64Array, o: number, p: number, q: number): number {
  let sum = 0;
  for (let k = 0; k < 3; k++) sum += (points[3 * p + k] - points[3 * o + k]) * (points[3 * q + k] - points[3 * o + k]);
  return sum;
}

/** The product of the normals of abc and acd, (u × v) · (v × w). It is positive when they face the same way. */
const facing = (points: Float64Array, a: number, b: number, c: number, d: number) =>
  dot(points, a, b, c) * dot(points, a, c, d) - dot(points, a, b, d) * dot(points, a, c, c);

/** The square of the diagonal ac, or ∞ if it is not inside. */
function innerLength(points: Float64Array, a: number, b: number, c: number, d: number): number {
  const squared = dot(points, a, c, c);
  return facing(points, a, b, c, d) > 1e-12 * squared ** 2 ? squared : Infinity;
}

/** The share of the smaller of abc and acd in the quadrilateral. It is negative if ac is not inside. */
function smallerShare(points: Float64Array, a: number, b: number, c: number, d: number): number {
  const both = facing(points, a, b, c, d);
  const first = -facing(points, a, b, c, b);
  const second = -facing(points, a, d, c, d);
  return (Math.min(first, second) + both) / (first + second + 2 * both);
}

/** For a mesh with no solids: the shorter way, unless that leaves a concave quadrilateral. */
export const shorterDiagonal =
  ({ points }: Draft): Diagonal =>
  (a, b, c, d) =>
    innerLength(points, b, c, d, a) < innerLength(points, a, b, c, d) * (1 - 1e-9) ? 1 : 0;

/** The triangles that the file itself has, as elements or as their faces, with all their corners on solids. */
function givenTriangles(draft: Draft): SimplexTable {
  const onSolid = new Uint8Array(draft.nodes);
  const table = new SimplexTable(3);
  const triangle = new Uint32Array(3);
  const add = (a: number, b: number, c: number) => {
    if (!(onSolid[a] && onSolid[b] && onSolid[c]) || a === b || b === c || a === c) return;
    triangle[0] = a;
    triangle[1] = b;
    triangle[2] = c;
    table.add(triangle);
  };
  draft.heldSolids.each((_, nodes) => {
    for (let i = 0; i < nodes.length; i++) onSolid[nodes[i]] = 1;
  });
  draft.heldSolids.each(({ solid }, nodes) => {
    for (const face of solid?.faces ?? []) if (face.length === 3) add(nodes[face[0]], nodes[face[1]], nodes[face[2]]);
  });
  draft.heldFaces.each((_, nodes) => {
    if (nodes.length === 3) add(nodes[0], nodes[1], nodes[2]);
  });
  for (const size of [3, 4]) {
    const { nodes, count } = draft.tables[size - 1];
    for (let first = 0; first < size * count; first += size) {
      for (let i = 0; i < (size === 3 ? 1 : 4); i++) {
        add(nodes[first + i], nodes[first + ((i + 1) % size)], nodes[first + ((i + 2) % size)]);
      }
    }
  }
  return table;
}

/**
 * For a mesh with solids. The cut depends on the face alone, so all that share the face agree. It follows the triangles
 * that lie on the face, if any. Else it starts at the lowest node, which lets a convex solid be split with no new node.
 */
export function sharedDiagonal(draft: Draft): Diagonal {
  const { points } = draft;
  const given = givenTriangles(draft);
  const triangle = new Uint32Array(3);
  const isGiven = (a: number, b: number, c: number) => {
    triangle[0] = a;
    triangle[1] = b;
    triangle[2] = c;
    return given.count > 0 && given.find(triangle) >= 0;
  };
  const fromLowest = (a: number, next: number, c: number, previous: number) => {
    // Both sides of the face must round alike, though they go round it in opposite ways.
    const b = Math.min(next, previous);
    const d = Math.max(next, previous);
    if (isGiven(a, b, c) || isGiven(a, c, d)) return 0;
    if (isGiven(a, b, d) || isGiven(b, c, d)) return 1;
    const share = smallerShare(points, a, b, c, d);
    return share < LEAST_SHARE && smallerShare(points, b, c, d, a) > 2 * Math.max(0, share) ? 1 : 0;
  };
  return (a, b, c, d) => {
    const lowest = Math.min(a, b, c, d);
    if (lowest === a) return fromLowest(a, b, c, d);
    if (lowest === b) return 1 - fromLowest(b, c, d, a);
    return lowest === c ? fromLowest(c, d, a, b) : 1 - fromLowest(d, a, b, c);
  };
}
