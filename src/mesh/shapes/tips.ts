import { elementary } from "../../support/elementary.ts";
import { LEAST_ANGLE } from "../delaunay/ruppert.ts";
import type { Arrangement } from "./arrangement.ts";
import { type Curve, distance, pointOn, TURN } from "./curve.ts";

/** The part of a sharp corner, within `radius` of its apex, whose triangles are left thin. */
export interface Tip {
  apex: number;
  edges: [number, number];
  radius: number;
}

/** An edge as seen from one of its ends: `stop` turns a parameter from that end into the edge's own, and back. */
interface Arm {
  edge: number;
  curve: Curve;
  stop: (s: number) => number;
}

const reach = ({ curve, stop }: Arm, s: number) => distance(pointOn(curve, stop(0)), pointOn(curve, stop(s)));

/** The parameter from the arm's end, below `most`, of its point at this distance. */
function parameterAt(arm: Arm, radius: number, most: number): number {
  let s = most;
  for (let step = 0; step < 6; step++) s *= radius / reach(arm, s);
  return Math.min(s, most);
}

/** The pairs of neighbouring arms that are under 60° apart at this distance, with their angles. */
function acutePairs(arms: Arm[], radius: number, firstStop: (arm: Arm) => number): [Arm, Arm, number][] {
  const bearings = arms
    .map((arm) => {
      const [from, to] = [0, parameterAt(arm, radius, firstStop(arm))].map((s) => pointOn(arm.curve, arm.stop(s)));
      return { arm, angle: elementary.atan2(to[1] - from[1], to[0] - from[0]) };
    })
    .sort((p, q) => p.angle - q.angle);
  return bearings.flatMap(({ arm, angle }, k): [Arm, Arm, number][] => {
    const following = bearings[(k + 1) % bearings.length];
    const opening = following.angle - angle + (k + 1 === bearings.length ? TURN : 0);
    return opening < TURN / 6 ? [[arm, following.arm, opening]] : [];
  });
}

/**
 * Finds the sharp corners, and changes `stops` so that the pieces that meet at one are equally long. Halving them then
 * puts vertices on concentric circles, so that the two sides cannot force each other's cuts for ever.
 */
export function evenOutTips({ edges }: Arrangement, stops: number[][]): Tip[] {
  const armsAt = new Map<number, Arm[]>();
  edges.forEach(({ a, b, curve }, edge) => {
    armsAt.set(a, [...(armsAt.get(a) ?? []), { edge, curve, stop: (s) => s }]);
    armsAt.set(b, [...(armsAt.get(b) ?? []), { edge, curve, stop: (s) => 1 - s }]);
  });
  const nearIndex = (arm: Arm) => (arm.stop(0) === 0 ? 0 : stops[arm.edge].length - 1);
  // No tip takes more than a third of an edge, so those at its two ends stay apart.
  const firstStop = (arm: Arm) =>
    Math.min(1 / 3, stops[arm.edge].length ? arm.stop(stops[arm.edge][nearIndex(arm)]) : 1);

  const tips: Tip[] = [];
  for (const [apex, arms] of armsAt) {
    const radius = Math.min(...arms.map((arm) => reach(arm, firstStop(arm))));
    const pairs = acutePairs(arms, radius, firstStop);
    if (pairs.length === 0) continue;
    for (const arm of arms) {
      const s = parameterAt(arm, radius, firstStop(arm));
      const clear = stops[arm.edge].filter((t) => arm.stop(t) > 1.5 * s);
      stops[arm.edge] = [...clear, arm.stop(s)].sort((p, q) => p - q);
    }
    for (const [one, other, opening] of pairs) {
      // A wider corner can have good triangles, so its tip is only a backstop. Arcs may close in towards the apex.
      const closing = acutePairs([one, other], radius / 8, firstStop).some(([, , angle]) => angle < LEAST_ANGLE);
      tips.push({
        apex,
        edges: [one.edge, other.edge],
        radius: opening < LEAST_ANGLE || closing ? radius : radius / 8,
      });
    }
  }
  return tips;
}
