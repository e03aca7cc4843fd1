import { bounds } from "../mesh/mesh.ts";
import type { LinearSystem } from "./system.ts";

type Geometry = LinearSystem["geometry"];

/** Measured for Poisson's equation on squares: Jacobi-CG's iterations for a factor of ten, for each node along a side. */
const RATE_PER_NODE = 0.35;

const shapes = new WeakMap<Geometry, { along: number; slenderness: number }>();

/** The nodes along the mesh's longest side, and that side over the shortest, if it filled its bounding box evenly. */
function shapeOf(geometry: Geometry) {
  const { points, dim, d } = geometry;
  const { min, max } = bounds(geometry);
  const sides = max
    .map((high, k) => high - min[k])
    .sort((a, b) => b - a)
    .slice(0, Math.max(1, d));
  const filled = sides.reduce((share, side) => share * (side / sides[0]), 1);
  return {
    along: (points.length / dim / filled) ** (1 / sides.length),
    slenderness: sides[0] / sides[sides.length - 1],
  };
}

/** A guess at Jacobi-CG's iterations for a factor of ten. A system may bend, which is slower the more slender it is. */
export function jacobiRate(geometry: Geometry, m: number): number {
  const shape = shapes.get(geometry) ?? shapeOf(geometry);
  shapes.set(geometry, shape);
  return RATE_PER_NODE * shape.along * (m === 1 ? 1 : 3 * shape.slenderness) || 1;
}
