import { DisjointSets } from "../../support/disjoint-sets.ts";
import { nodeCount, range, simplexCount } from "../mesh.ts";
import { Frame } from "./frame.ts";
import { cellOfSide, type Rim } from "./rim.ts";
import { MOST_FOUND } from "./scales.ts";
import { SimplexTree } from "./simplex-tree.ts";

/*
 * Where no cell is folded, the number of cells over a point changes only across the boundary. So any overlap borders on
 * a boundary facet. A probe is a copy of such a facet just inside its own cell, and no other cell may meet it.
 */

/** How deep a probe lies, as a share of its cell's height. Cells that overlap by less are left to count as touching. */
const DEPTH = 1e-5;
/** A probe stays this share away from its facet's corners, clear of the cells that merely meet there. */
const INSET = 0.01;
/** A node of more boundary facets than this is the hub of a fan. Near it every facet is close to all the others. */
const HUB = 64;
const HUB_INSET = 0.5;
/** A probe lies at least this many roundings deep. A cell that is too thin for that is flat, and has none. */
const CLEARANCE = 4;
const DEEPEST = 0.5;

interface Probes {
  /** The cell that each lies in. */
  owners: number[];
  corners: Float64Array;
  tree: SimplexTree;
}

function probesOf({ mesh, facets, rounding }: Rim, sides: Uint32Array): Probes {
  const { d } = mesh;
  const cell = new Frame(mesh, d, mesh.simplices[d]);
  const corners = new Float64Array(sides.length * d * d);
  const owners: number[] = [];
  const valences = new Uint32Array(nodeCount(mesh));
  for (let i = 0; i < facets.length; i++) valences[facets[i]]++;
  for (const side of sides) {
    const { thickness } = cell.load(cellOfSide(mesh, side));
    // The planes of a needle's faces are only known to the rounding times its aspect ratio.
    const blur = d > 2 ? (Number.EPSILON * cell.span() ** 2) / thickness : 0;
    const depth = Math.max(DEPTH, (CLEARANCE * (rounding + blur)) / thickness);
    if (!(depth < DEEPEST)) continue;
    const apex = side % (d + 1);
    let inset = Math.max(INSET, depth);
    for (let i = side - apex; i <= side - apex + d; i++) {
      if (i !== side && valences[mesh.simplices[d][i]] > HUB) inset = HUB_INSET;
    }
    for (let k = 0; k < d; k++) {
      const top = cell.corners[apex * d + k];
      let middle = 0;
      for (let i = 0; i <= d; i++) middle += (cell.corners[i * d + k] - top) / d;
      for (let i = 0; i < d; i++) {
        const corner = cell.corners[(i < apex ? i : i + 1) * d + k] - top;
        corners[(owners.length * d + i) * d + k] = top + (1 - depth) * (corner + inset * (middle - corner));
      }
    }
    owners.push(cellOfSide(mesh, side));
  }
  return { owners, corners, tree: new SimplexTree(corners, d, d, new Float64Array(owners.length).fill(rounding)) };
}

/** Whether a probe lies wholly beyond one side of the cell, as nearly all do. */
function isBeyond(cell: Frame, corners: Float64Array, probe: number): boolean {
  const d = cell.size - 1;
  for (let side = 0; side <= d; side++) {
    let i = 0;
    while (i < d && cell.weight(side, corners, (probe * d + i) * d) <= 0) i++;
    if (i === d) return true;
  }
  return false;
}

/** A point of the probe in the cell, if there is one. Each side of the cell cuts the probe's convex hull in turn. */
function commonPoint(cell: Frame, corners: Float64Array, probe: number): number[] | undefined {
  const d = cell.size - 1;
  let hull = Array.from({ length: d }, (_, i) => corners.slice((probe * d + i) * d, (probe * d + i + 1) * d));
  for (let side = 0; side <= d; side++) {
    const weights = hull.map((point) => cell.weight(side, point, 0));
    const inside = hull.filter((_, i) => weights[i] > 0);
    if (inside.length === 0) return undefined;
    for (const [i, from] of hull.entries()) {
      for (const [j, to] of hull.entries()) {
        if (!(weights[i] > 0 && weights[j] <= 0)) continue;
        const share = weights[i] / (weights[i] - weights[j]);
        inside.push(from.map((x, k) => x + share * (to[k] - x)));
      }
    }
    hull = inside;
  }
  return Array.from(hull[0], (_, k) => hull.reduce((sum, point) => sum + point[k], 0) / hull.length);
}

/** A place for each probe that one of the cells meets. */
function search({ mesh, rounding }: Rim, { owners, corners, tree }: Probes, cells: Uint32Array): number[][] {
  const cell = new Frame(mesh, mesh.d, mesh.simplices[mesh.d]);
  const found = new Map<number, number[]>();
  let index = 0;
  const visit = (probe: number) => {
    if (owners[probe] === index || isBeyond(cell, corners, probe) || found.has(probe)) return false;
    const place = commonPoint(cell, corners, probe);
    if (place) found.set(probe, place);
    return found.size >= MOST_FOUND;
  };
  // Cells heaped on one spot would each meet every probe, so the search also ends once all are found.
  for (let c = 0; c < cells.length && found.size < owners.length; c++) {
    index = cells[c];
    if (cell.load(index).thickness > rounding && tree.some(cell, visit)) break;
  }
  return [...found.values()];
}

/** One side from each connected piece of the boundary. */
function sideOfEachShell({ mesh, sides, facets }: Rim): Uint32Array {
  const { d } = mesh;
  const shells = new DisjointSets(nodeCount(mesh));
  for (let i = 0; i < facets.length; i++) shells.join(facets[i], facets[i - (i % d)]);
  const chosen = new Map<number, number>();
  for (let facet = 0; facet < sides.length; facet++) chosen.set(shells.find(facets[facet * d]), sides[facet]);
  return Uint32Array.from(chosen.values());
}

function cellsAtRim({ mesh, onRim }: Rim): Uint32Array {
  const size = mesh.d + 1;
  const cells = mesh.simplices[mesh.d];
  return range(0, simplexCount(mesh)).filter((cell) => {
    for (let i = cell * size; i < (cell + 1) * size; i++) if (onRim[cells[i]]) return true;
    return false;
  });
}

/** Points that lie in two cells, of a mesh that fills its space. */
export function findOverlaps(rim: Rim): number[][] {
  const all = range(0, simplexCount(rim.mesh));
  const probes = probesOf(rim, rim.sides);
  // Unless the boundary crosses itself, each piece of it is buried whole or not at all, and one probe tells which.
  const crosses = search(rim, probes, cellsAtRim(rim)).length > 0;
  const samples = sideOfEachShell(rim);
  const overlaps = crosses || (samples.length > 1 && search(rim, probesOf(rim, samples), all).length > 0);
  return overlaps ? search(rim, probes, all) : [];
}
