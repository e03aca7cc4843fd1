import { type Mesh, nodeCount } from "../mesh.ts";

/** A search stops at this many places. That makes the point, and bounds the work on a mesh that is wrong everywhere. */
export const MOST_FOUND = 1000;

/** Above this dimension nearly every cell is on the boundary, and a search among them would dwarf the meshing. */
export const MOST_SEARCHED = 3;

/** A few roundings, such as those that make sin 2π differ from 0, as a share of the largest coordinate. */
const ROUNDING = 16 * Number.EPSILON;

/** The distance below which the mesh's coordinates cannot tell two points apart. */
export function roundingOf({ points }: Mesh): number {
  let largest = 0;
  for (let i = 0; i < points.length; i++) largest = Math.max(largest, Math.abs(points[i]));
  return ROUNDING * largest;
}

export function squaredDistance({ points, dim }: Mesh, a: number, b: number): number {
  let square = 0;
  for (let k = 0; k < dim; k++) {
    const step = points[a * dim + k] - points[b * dim + k];
    square += step * step;
  }
  return square;
}

/** 1 for each node that the list holds. */
export function flagNodes(mesh: Mesh, nodes: Uint32Array): Uint8Array {
  const flags = new Uint8Array(nodeCount(mesh));
  for (let i = 0; i < nodes.length; i++) flags[nodes[i]] = 1;
  return flags;
}

/** For each wanted node its shortest edge, or 0. Edges that have collapsed, as at the pole of a map, do not count. */
export function shortestEdges(mesh: Mesh, wanted: Uint8Array, rounding: number): Float64Array {
  const size = mesh.d + 1;
  const cells = mesh.simplices[mesh.d];
  const squares = new Float64Array(wanted.length).fill(Infinity);
  for (let first = 0; first < cells.length; first += size) {
    for (let i = first; i < first + size; i++) {
      if (!wanted[cells[i]]) continue;
      for (let j = first; j < first + size; j++) {
        const square = squaredDistance(mesh, cells[i], cells[j]);
        if (square > rounding * rounding && square < squares[cells[i]]) squares[cells[i]] = square;
      }
    }
  }
  return squares.map((square) => (square < Infinity ? Math.sqrt(square) : 0));
}

export function centreOf({ points, dim }: Mesh, nodes: Uint32Array): number[] {
  return Array.from(
    { length: dim },
    (_, k) => nodes.reduce((sum, node) => sum + points[node * dim + k], 0) / nodes.length,
  );
}
