import { indices } from "../support/numbers.ts";
import type { Mesh, Part } from "./mesh.ts";

/** Coordinates that differ by less than this share of a facet's size are the same. */
export const FLAT = 1e-9;

/** The axis that every facet of a boundary is at right angles to, if there is one. */
export function facingAxis({ dim, d, points, simplices }: Mesh, { dimension, members }: Part): number | undefined {
  if (d < dim || dimension !== d - 1) return undefined;
  const spread = (facet: number, p: number) => {
    const places = Array.from(simplices[d - 1].subarray(facet * d, (facet + 1) * d), (node) => points[node * dim + p]);
    return Math.max(...places) - Math.min(...places);
  };
  const axes = indices(dim);
  return axes.find((p) =>
    members.every((facet) => spread(facet, p) <= FLAT * Math.max(...axes.map((q) => spread(facet, q)))),
  );
}
