import { boundaryFacets, labelledSides } from "../facets.ts";
import { selectSimplices } from "../lists.ts";
import { type Mesh, range, simplexCount } from "../mesh.ts";
import { flagNodes, roundingOf } from "./scales.ts";

/** A mesh's boundary, where every defect but a fold shows. */
export interface Rim {
  mesh: Mesh;
  /** The side that each facet is, and its d nodes. */
  sides: Uint32Array;
  facets: Uint32Array;
  /** 1 for each node of a facet. */
  onRim: Uint8Array;
  /** See `roundingOf`. */
  rounding: number;
}

function rimFrom(mesh: Mesh, sides: Uint32Array, facets: Uint32Array): Rim {
  return { mesh, sides, facets, onRim: flagNodes(mesh, facets), rounding: roundingOf(mesh) };
}

export function rimOf(mesh: Mesh): Rim {
  const { sides, facets } = boundaryFacets(mesh);
  return rimFrom(mesh, sides, facets);
}

/** For a mesh whose whole boundary has labels. It spares matching the sides of all cells. */
export function labelledRim(mesh: Mesh): Rim {
  const { d, simplices } = mesh;
  const both = labelledSides(mesh);
  const outer = range(0, simplexCount(mesh, d - 1)).filter((facet) => both[2 * facet] >= 0 && both[2 * facet + 1] < 0);
  const sides = outer.map((facet) => both[2 * facet]);
  return rimFrom(mesh, sides, selectSimplices(simplices[d - 1], d, outer));
}

export const cellOfSide = ({ d }: Mesh, side: number): number => Math.floor(side / (d + 1));
