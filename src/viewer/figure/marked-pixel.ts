import { type Camera, toPixel } from "../geometry/camera.ts";
import type { Domain } from "../geometry/domain.ts";
import { memo } from "../geometry/memo.ts";
import { inSpace } from "../geometry/vectors.ts";

const nearestNode = memo(({ space }: Domain, point: number[]) => {
  const [x, y, z] = inSpace(point);
  let nearest = 0;
  let least = Infinity;
  for (let at = 0; at < space.length; at += 3) {
    const square = (space[at] - x) ** 2 + (space[at + 1] - y) ** 2 + (space[at + 2] - z) ** 2;
    if (square >= least) continue;
    least = square;
    nearest = at / 3;
  }
  return nearest;
});

/** Where to mark a point of the domain. It moves with the node nearest to it when `nodes` are deformed or raised. */
export function markedPixel(domain: Domain, point: number[], nodes: Float64Array, camera: Camera): [number, number] {
  const at = 3 * nearestNode(domain, point);
  const moved = inSpace(point).map((own, k) => own + nodes[at + k] - domain.space[at + k]);
  return toPixel(camera, moved);
}
