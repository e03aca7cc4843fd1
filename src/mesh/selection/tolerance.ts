import { type CoordinateError, coordinateError } from "../../expression/coordinate-error.ts";
import { bounds, type Mesh } from "../mesh.ts";

/** Gmsh places the nodes of a line by a numerical integration, which leaves up to 3e-12 of its length. */
const MESHER_NOISE = 1e-11;

/** FreeFEM writes 12 digits, of which about 7 are right on a curve. So a file that kept few is trusted no further. */
const FILE_NOISE = 2e-7;

/** Rounding must never confuse the two ends of an edge, nor the two faces of a thin wall. */
const SHARE_OF_EDGE = 0.05;

function shortestEdge({ points, dim, d, simplices }: Mesh): number {
  const cells = simplices[d];
  let least = Infinity;
  for (let i = 0; i < cells.length; i++) {
    for (let j = i - (i % (d + 1)); j < i; j++) {
      let square = 0;
      for (let k = 0; k < dim; k++) square += (points[cells[i] * dim + k] - points[cells[j] * dim + k]) ** 2;
      if (square < least) least = square;
    }
  }
  return Math.sqrt(least);
}

const known = new WeakMap<Float64Array, CoordinateError>();

/** How far a node's coordinates may be from those of the side that it was meant to lie on. */
export function toleranceOf(mesh: Mesh): CoordinateError {
  const cached = known.get(mesh.points);
  if (cached) return cached;
  const { arithmetic, storage: apparent } = coordinateError(mesh.points, mesh.dim);
  // A mesh that knows its true shape came from no file.
  const storage = mesh.geometry ? 0 : apparent;
  const { min, max } = bounds(mesh);
  const noise = (storage > 0 ? FILE_NOISE : MESHER_NOISE) * Math.max(...max.map((x, k) => x - min[k]));
  const tolerance = { arithmetic, storage: Math.min(Math.max(storage, noise), SHARE_OF_EDGE * shortestEdge(mesh)) };
  known.set(mesh.points, tolerance);
  return tolerance;
}
