import { bounds, type Mesh, nodeCount, type Part } from "../../mesh/mesh.ts";
import { zonesOf } from "../../mesh/zones.ts";
import { drawingOf, type Lattice } from "./lattice.ts";
import { memo } from "./memo.ts";
import { inSpace, packedInSpace } from "./vectors.ts";

/**
 * A mesh with its regions pulled apart: a node on an interface has a copy for each side, so that nodal values can
 * jump there. The mesh's nodes keep their numbers and the further copies follow.
 */
export interface Domain {
  /** What is drawn. For quadratic elements it is finer than `source`, the mesh of the result. */
  mesh: Mesh;
  source: Mesh;
  lattice: Lattice;
  /** The node at each of the lattice's spots. */
  latticeNodes: Uint32Array;
  nodeCount: number;
  points: Float64Array;
  cells: Uint32Array;
  /** A zone is the cells that lie in exactly these regions. */
  zones: Part[][];
  cellZone: Uint32Array;
  nodeZone: Uint32Array;
  min: number[];
  max: number[];
  /** The first three coordinates of each node. */
  space: Float64Array;
  /** The middle and the half diagonal of the bounding box of `space`. */
  middle: number[];
  radius: number;
  /** Carries values at the mesh's nodes to their copies. */
  spread(values: Float64Array, width?: number): Float64Array;
}

const UNCLAIMED = 0xffffffff;

function split(source: Mesh): Domain {
  const { mesh, lattice, places } = drawingOf(source);
  const { zones, zoneOf: cellZone } = zonesOf(mesh, mesh.d);
  const n = nodeCount(mesh);
  const size = mesh.d + 1;
  const whole = mesh.simplices[mesh.d];
  const firstZone = new Uint32Array(n).fill(UNCLAIMED);
  const copies = new Map<number, number>();
  let cells = whole;
  for (let cell = 0, corner = 0; cell < cellZone.length; cell++) {
    const zone = cellZone[cell];
    for (let k = 0; k < size; k++, corner++) {
      const node = whole[corner];
      if (firstZone[node] === UNCLAIMED) firstZone[node] = zone;
      if (firstZone[node] === zone) continue;
      if (cells === whole) cells = whole.slice();
      const key = zone * n + node;
      if (!copies.has(key)) copies.set(key, n + copies.size);
      cells[corner] = copies.get(key) as number;
    }
  }
  const nodeZone = new Uint32Array(n + copies.size);
  for (let node = 0; node < n; node++) nodeZone[node] = firstZone[node] === UNCLAIMED ? 0 : firstZone[node];
  for (const [key, copy] of copies) nodeZone[copy] = Math.floor(key / n);

  const spread = (values: Float64Array, width = 1) => {
    if (copies.size === 0) return values;
    const all = new Float64Array(nodeZone.length * width);
    all.set(values);
    for (const [key, copy] of copies) all.copyWithin(copy * width, (key % n) * width, ((key % n) + 1) * width);
    return all;
  };
  const points = spread(mesh.points, mesh.dim);
  const { min, max } = bounds(mesh);
  const box = {
    min,
    max,
    space: packedInSpace(points, mesh.dim),
    middle: inSpace(min.map((x, k) => (x + max[k]) / 2)),
    radius: Math.hypot(...inSpace(min.map((x, k) => max[k] - x))) / 2 || 1,
  };
  const latticeNodes = places ? new Uint32Array(lattice.spots.members.length * lattice.spots.each) : cells;
  for (let corner = 0; places && corner < places.length; corner++) latticeNodes[places[corner]] = cells[corner];
  return {
    mesh,
    source,
    lattice,
    latticeNodes,
    nodeCount: nodeZone.length,
    points,
    cells,
    zones,
    cellZone,
    nodeZone,
    spread,
    ...box,
  };
}

export const domainOf = memo(split);

/** The domain's node at node i of a cell of the source. */
export const nodeOfCell = ({ lattice, latticeNodes }: Domain, cell: number, i: number): number =>
  latticeNodes[cell * lattice.spots.each + lattice.ofNode[i]];

/** The cell of the source that a drawn one is part of. */
export const sourceCell = ({ lattice }: Domain, drawn: number): number => Math.floor(drawn / lattice.pieces);

/** One value a cell of the source, as one a drawn cell. */
export const byDrawnCell = memo((domain: Domain, values: Float64Array) =>
  domain.lattice.pieces === 1
    ? values
    : new Float64Array(domain.cellZone.length).map((_, cell) => values[sourceCell(domain, cell)]),
);
