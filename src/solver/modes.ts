import { bounds } from "../mesh/mesh.ts";
import type { LinearSystem } from "./system.ts";

/** Two axes. */
type Plane = [number, number];

/** The motions that may cost no energy: a constant in each component, then the rotations of a displacement. */
export class Modes {
  readonly count: number;
  /** That of each rotation. */
  readonly planes: Plane[] = [];
  readonly centre: number[];
  readonly radius: number;
  private readonly m: number;
  private readonly points: Float64Array;
  private readonly displacement: number[];

  constructor({ matrix, geometry, traits: { displacement } }: LinearSystem) {
    // Only rotations need a centre and a radius.
    const { min, max } = displacement.length > 1 ? bounds(geometry) : { min: [0], max: [1] };
    this.m = matrix.width;
    this.points = geometry.points;
    this.displacement = displacement;
    this.centre = min.map((low, k) => (low + max[k]) / 2);
    this.radius = Math.hypot(...min.map((low, k) => max[k] - low)) / 2;
    for (let p = 0; p < displacement.length; p++)
      for (let q = p + 1; q < displacement.length; q++) this.planes.push([p, q]);
    this.count = this.m + this.planes.length;
  }

  /** Writes component `a` of every mode at a node to `out`, from `offset` on. */
  at(node: number, a: number, out: Float64Array, offset = 0): void {
    const { m, planes, points, centre, radius, displacement } = this;
    const first = node * centre.length;
    for (let b = 0; b < m; b++) out[offset + b] = a === b ? 1 : 0;
    for (let k = 0; k < planes.length; k++) {
      const p = planes[k][0];
      const q = planes[k][1];
      let arm = 0;
      if (a === displacement[p]) arm = centre[q] - points[first + q];
      if (a === displacement[q]) arm = points[first + p] - centre[p];
      out[offset + m + k] = arm / radius;
    }
  }
}

/** Σ_j K_ij (z_j − z_i) in row `a` of a node for the rotation z in a plane, or 0 if that is only rounding. */
export function rotationForce(
  { matrix, geometry, traits }: LinearSystem,
  node: number,
  a: number,
  [p, q]: Plane,
): number {
  const { start, columns, values, width: m } = matrix;
  const { points, dim } = geometry;
  let force = 0;
  let size = 0;
  for (let e = start[node]; e < start[node + 1]; e++) {
    const row = (e * m + a) * m;
    const first = values[row + traits.displacement[q]] * (points[columns[e] * dim + p] - points[node * dim + p]);
    const second = values[row + traits.displacement[p]] * (points[columns[e] * dim + q] - points[node * dim + q]);
    force += first - second;
    size += Math.abs(first) + Math.abs(second);
  }
  return Math.abs(force) > 1e-9 * size ? force : 0;
}
