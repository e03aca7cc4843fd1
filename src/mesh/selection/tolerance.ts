import { type CoordinateError, coordinateError } from "../../expression/coordinate-error.ts";
import { bounds, type Mesh } from "../mesh.ts";
import { edgeLengths } from "../quality.ts";

/** Gmsh places the nodes of a line by a numerical integration, which leaves up to 3e-12 of its length. */
const MESHER_NOISE = 1e-11;

/** FreeFEM writes 12 digits, of which about 7 are right on a curve. So a file that kept few is trusted no further. */
const FILE_NOISE = 2e-7;

/** Rounding must never confuse the two ends of an edge, nor the two faces of a thin wall. */
const SHARE_OF_EDGE = 0.05;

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
  const tolerance = {
    arithmetic,
    storage: Math.min(Math.max(storage, noise), SHARE_OF_EDGE * edgeLengths(mesh).shortest),
  };
  known.set(mesh.points, tolerance);
  return tolerance;
}
