import { elementary } from "../../support/elementary.ts";
import type { Pace } from "../../support/pacer.ts";
import { leastSineSquared } from "./triangle.ts";
import { next, previous, type Triangulation } from "./triangulation.ts";

const ROUNDS = 6;

/** Above 40°, a move may lower the least angle for the sake of even lengths. */
const GOOD = elementary.sin((40 * Math.PI) / 180) ** 2;

/** The squared sine of the least angle round a vertex, were it at (x, y). */
function starQuality(mesh: Triangulation, vertex: number, x: number, y: number): number {
  const { xy, corners } = mesh;
  const first = mesh.leaving[vertex];
  let least = 1;
  let edge = first;
  do {
    const a = 2 * corners[next(edge)];
    const b = 2 * corners[previous(edge)];
    least = Math.min(least, leastSineSquared(xy[a] - x, xy[a + 1] - y, xy[b] - x, xy[b + 1] - y));
    edge = mesh.turn(edge);
  } while (edge !== first);
  return least;
}

/** Moves a vertex towards the mean of its neighbours, if that is worth it and spoils no angle. */
function relax(mesh: Triangulation, vertex: number): boolean {
  const { xy, corners } = mesh;
  const x = xy[2 * vertex];
  const y = xy[2 * vertex + 1];
  const first = mesh.leaving[vertex];
  let dx = 0;
  let dy = 0;
  let spread = 0;
  let count = 0;
  let edge = first;
  do {
    const ux = xy[2 * corners[next(edge)]] - x;
    const uy = xy[2 * corners[next(edge)] + 1] - y;
    dx += ux;
    dy += uy;
    spread += ux * ux + uy * uy;
    count++;
    edge = mesh.turn(edge);
  } while (edge !== first);
  if (dx * dx + dy * dy < 1e-4 * spread * count) return false;
  const needed = Math.min(GOOD, starQuality(mesh, vertex, x, y));
  for (let step = 1 / count; step > 0.2 / count; step /= 2) {
    if (!(starQuality(mesh, vertex, x + step * dx, y + step * dy) >= needed)) continue;
    xy[2 * vertex] = x + step * dx;
    xy[2 * vertex + 1] = y + step * dy;
    return true;
  }
  return false;
}

/** Laplacian smoothing of the vertices that are not `fixed`, with Delaunay flips. No angle under 40° gets smaller. */
export async function smooth(mesh: Triangulation, fixed: Uint8Array, pace: Pace): Promise<void> {
  const { corners, twins } = mesh;
  const unsettled = new Uint8Array(mesh.vertices).fill(1);
  for (let round = 1; round <= ROUNDS; round++) {
    const moved = new Uint8Array(mesh.vertices);
    for (let vertex = 0; vertex < mesh.vertices; vertex++) {
      if (unsettled[vertex] && !fixed[vertex] && relax(mesh, vertex)) moved[vertex] = 1;
    }
    unsettled.set(moved);
    for (let edge = 0; edge < 3 * mesh.triangles; edge++) {
      if (!moved[corners[edge]]) continue;
      unsettled[corners[next(edge)]] = 1;
      if (edge < twins[edge] || !moved[corners[next(edge)]]) mesh.legalize(edge);
      mesh.legalize(next(edge));
    }
    await pace();
  }
}
