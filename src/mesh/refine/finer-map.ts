import type { MapGeometry } from "../mesh.ts";
import { interpolate } from "./interpolate.ts";

/** Squared lengths that agree to this share are those of one edge, seen from both sides of a seam. */
const SAME_LENGTH = 1e-6;

/** The middles of the shortest ways between two nodes, each given by all its points in the box. */
function middlesOf(from: number[][], to: number[][], steps: number[]): number[][] {
  let least = Infinity;
  let middles: number[][] = [];
  for (const a of from) {
    for (const b of to) {
      let square = 0;
      for (let k = 0; k < steps.length; k++) {
        const cells = (a[k] - b[k]) / steps[k];
        square += cells * cells;
      }
      if (square > least * (1 + SAME_LENGTH)) continue;
      if (square < least * (1 - SAME_LENGTH)) middles = [];
      least = Math.min(least, square);
      middles.push(a.map((x, k) => (x + b[k]) / 2));
    }
  }
  return middles;
}

/**
 * A mapped box's geometry for the nodes that halve edges, with `parents` as in a `Refinement`. An edge that ends on a
 * seam is halved on its own side of it, and not the long way round.
 */
export function finerMap(geometry: MapGeometry, parents: Uint32Array, d: number): MapGeometry {
  const { reference: coarse, seam } = geometry;
  if (!seam) return { ...geometry, reference: interpolate(coarse, parents, d) };

  const sources = new Map<number, number[][]>();
  for (let node = 0; 2 * node < parents.length; node++) {
    const kept = parents[2 * node] === parents[2 * node + 1] && seam.sources.get(parents[2 * node]);
    if (kept) sources.set(node, kept);
  }
  const isOld = (parent: number) => parent * d < coarse.length;
  const onSeam = (parent: number) => (isOld(parent) ? seam.sources : sources).get(parent);
  const reference = interpolate(coarse, parents, d, (fine, node) => {
    if (!onSeam(parents[2 * node]) && !onSeam(parents[2 * node + 1])) return;
    const [from, to] = [parents[2 * node], parents[2 * node + 1]].map(
      (parent) => onSeam(parent) ?? [[...(isOld(parent) ? coarse : fine).subarray(parent * d, (parent + 1) * d)]],
    );
    const middles = middlesOf(from, to, seam.steps);
    fine.set(middles[0], node * d);
    if (middles.length > 1) sources.set(node, middles);
  });
  return { ...geometry, reference, seam: { ...seam, sources } };
}
