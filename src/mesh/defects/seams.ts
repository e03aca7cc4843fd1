import { nodeCount, pointOf, range } from "../mesh.ts";
import { Frame } from "./frame.ts";
import { cellOfSide, type Rim } from "./rim.ts";
import { centreOf, MOST_FOUND, MOST_SEARCHED, shortestEdges } from "./scales.ts";
import { SimplexTree } from "./simplex-tree.ts";
import { firstTwins } from "./twins.ts";

/** Parts touch within this share of their cells' size. It covers files in single precision, and 3.1416 for π. */
export const TOUCHING = 5e-4;
/** Nodes are joined from farther, so that a seam of which only the narrow end was noticed is closed whole. */
export const JOINING = 2e-3;
/** After joining, a gap that was just too wide for it is still worth a warning. */
export const LEFT_OPEN = 5e-3;

export interface Seams {
  /** The boundary nodes that lie on boundary that they are no part of. */
  nodes: number[][];
  /** Whether most of them have a twin, so that merging nodes is the cure. */
  joinable: boolean;
}

/** Tells whether a point is within `reach` of a boundary facet that is not its `own`. */
function facetSearch({ mesh, sides, facets, rounding }: Rim, share: number) {
  const { d, dim, points } = mesh;
  const cell = new Frame(mesh, d, mesh.simplices[d]);
  const facet = new Frame(mesh, d - 1, facets);
  // By the cell's thickness, so that the two faces of a thin plate do not count as touching.
  const margins = Float64Array.from(
    sides,
    (side) => rounding + (share * cell.load(cellOfSide(mesh, side)).thickness || 0),
  );
  const corners = new Float64Array(facets.length * dim);
  for (let i = 0; i < facets.length; i++)
    for (let k = 0; k < dim; k++) corners[i * dim + k] = points[facets[i] * dim + k];
  const tree = new SimplexTree(corners, d, dim, margins);
  const query = { size: 1, corners: new Float64Array(dim) };

  const touches = (point: ArrayLike<number>, reach: number, own: (facet: number) => boolean): boolean => {
    query.corners.set(point);
    return tree.some(query, (index) => {
      if (own(index) || !(facet.load(index).thickness > rounding)) return false;
      const near = Math.min(reach, margins[index]);
      for (let i = 0; i < d && d > 1; i++) {
        const weight = facet.weight(i, query.corners, 0);
        if (weight < -share || weight * facet.height(i) < -near) return false;
      }
      return facet.offset(query.corners, 0) <= near;
    });
  };
  return { touches, margins };
}

/** Where the boundary lies on itself to within a share of the cells' size. Above 3D, only twin nodes are sought. */
export function findSeams(rim: Rim, share: number): Seams {
  const { mesh, facets, onRim, rounding } = rim;
  const { d } = mesh;
  const candidates = range(0, nodeCount(mesh)).filter((node) => onRim[node]);
  const reach = shortestEdges(mesh, onRim, rounding).map((length) => Math.max(rounding, share * length));
  const first = firstTwins(mesh, candidates, reach);
  const twinned = new Uint8Array(first.length);
  for (const node of candidates) {
    if (first[node] === node) continue;
    twinned[node] = 1;
    twinned[first[node]] = 1;
  }

  const search = d <= MOST_SEARCHED ? facetSearch(rim, share) : undefined;
  const nodes: number[][] = [];
  let twins = 0;
  for (const node of candidates) {
    if (nodes.length >= MOST_FOUND) break;
    const place = pointOf(mesh, node);
    const holdsNode = (facet: number) => {
      for (let i = facet * d; i < (facet + 1) * d; i++) if (facets[i] === node) return true;
      return false;
    };
    if (twinned[node] || search?.touches(place, reach[node], holdsNode)) nodes.push(place);
    twins += twinned[node];
  }

  return { nodes, joinable: 2 * twins > nodes.length };
}

/** The centres of boundary facets that lie on others. With no node on a seam, its sides are cut along different diagonals. */
export function findCrossedFacets(rim: Rim, share: number): number[][] {
  const { mesh, facets, rounding } = rim;
  const { touches, margins } = facetSearch(rim, share);
  const places: number[][] = [];
  for (let facet = 0; facet < margins.length && places.length < MOST_FOUND; facet++) {
    const centre = centreOf(mesh, facets.subarray(facet * mesh.d, (facet + 1) * mesh.d));
    const flat = margins[facet] <= 2 * rounding;
    if (!flat && touches(centre, margins[facet], (other) => other === facet)) places.push(centre);
  }
  return places;
}
