import { DisjointSets } from "../../support/disjoint-sets.ts";
import { neighbours, sideNodes } from "../facets.ts";
import { IndexList } from "../lists.ts";
import { nodeCount, pointOf } from "../mesh.ts";
import { SimplexTable } from "../simplex-table.ts";
import type { Rim } from "./rim.ts";
import { centreOf, flagNodes } from "./scales.ts";

/** The nodes in 2D, or the edges in 3D, at which more than two boundary facets meet: d − 1 nodes each. */
function pinchedRidges({ mesh: { d }, facets }: Rim): Uint32Array {
  const ridges = new SimplexTable(d - 1, facets.length);
  const counts = new Uint32Array(facets.length);
  const ridge = new Uint32Array(d - 1);
  const pinched = new IndexList();
  for (let side = 0; side < facets.length; side++) {
    sideNodes(facets, d, side, ridge);
    if (++counts[ridges.add(ridge)] === 3) for (const node of ridge) pinched.push(node);
  }
  return pinched.toArray();
}

/** The nodes whose cells fall into groups that share no facet. Inside a solid there are none. */
function pinchedNodes({ mesh, onRim }: Rim): number[] {
  const { d, dim } = mesh;
  const size = d + 1;
  const cells = mesh.simplices[d];
  const across = neighbours(mesh);
  const wanted = dim === d ? onRim : new Uint8Array(onRim.length).fill(1);
  const groups = new DisjointSets(cells.length);
  for (let corner = 0; corner < cells.length; corner++) {
    if (!wanted[cells[corner]]) continue;
    const first = corner - (corner % size);
    for (let side = first; side < first + size; side++) {
      if (side === corner || across[side] < 0) continue;
      let same = across[side] - (across[side] % size);
      while (cells[same] !== cells[corner]) same++;
      groups.join(corner, same);
    }
  }
  const counts = new Uint32Array(nodeCount(mesh));
  const pinched: number[] = [];
  for (let corner = 0; corner < cells.length; corner++) {
    const node = cells[corner];
    if (wanted[node] && groups.find(corner) === corner && ++counts[node] === 2) pinched.push(node);
  }
  return pinched;
}

/** Where cells hang together by a node alone, and the middles of the edges by which those of a solid do. */
export function findPinches(rim: Rim): { points: number[][]; edges: number[][] } {
  const { mesh } = rim;
  const { d, dim } = mesh;
  if (d === 1) return { points: [], edges: [] };
  if (dim === 2) return { points: Array.from(pinchedRidges(rim), (node) => pointOf(mesh, node)), edges: [] };

  const ends = d === 3 && dim === 3 ? pinchedRidges(rim) : new Uint32Array(0);
  const onEdge = flagNodes(mesh, ends);
  return {
    points: pinchedNodes(rim).flatMap((node) => (onEdge[node] ? [] : [pointOf(mesh, node)])),
    edges: Array.from({ length: ends.length / 2 }, (_, edge) => centreOf(mesh, ends.subarray(2 * edge, 2 * edge + 2))),
  };
}
