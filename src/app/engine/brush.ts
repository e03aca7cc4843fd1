import type { Mesh } from "../../mesh/mesh.ts";
import { clamp } from "../../support/numbers.ts";

/** A straight stretch of the brush's way. */
export interface Stroke {
  field: string;
  value: number;
  radius: number;
  from: number[];
  to: number[];
}

/** Out to this share of its radius the brush gives its value in full. Beyond, it fades: a jump would make waves ring. */
const CORE = 0.5;

function distancesTo({ from, to }: Stroke, { points, dim }: Pick<Mesh, "points" | "dim">): Float64Array {
  const way = to.map((x, k) => x - from[k]);
  const length = way.reduce((sum, x) => sum + x * x, 0);
  const distances = new Float64Array(points.length / dim);
  for (let node = 0; node < distances.length; node++) {
    let along = 0;
    for (let k = 0; k < dim; k++) along += (points[node * dim + k] - from[k]) * way[k];
    const share = length > 0 ? clamp(along / length, 0, 1) : 0;
    let squared = 0;
    for (let k = 0; k < dim; k++) squared += (points[node * dim + k] - from[k] - share * way[k]) ** 2;
    distances[node] = Math.sqrt(squared);
  }
  return distances;
}

/** Paints into nodal values. On a mesh too coarse for the brush it widens, so that the nearest node always takes paint. */
export function paint(values: Float64Array, mesh: Pick<Mesh, "points" | "dim">, stroke: Stroke): void {
  const distances = distancesTo(stroke, mesh);
  const nearest = distances.reduce((least, distance) => Math.min(least, distance));
  const radius = Math.max(stroke.radius, nearest / CORE);
  for (let node = 0; node < values.length; node++) {
    if (distances[node] >= radius) continue;
    const depth = Math.min(1, (1 - distances[node] / radius) / (1 - CORE));
    values[node] += (stroke.value - values[node]) * depth * depth * (3 - 2 * depth);
  }
}
