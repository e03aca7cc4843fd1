import { type Mesh, nodeCount, range } from "../mesh.ts";
import { PointTree } from "../point-tree.ts";
import { squaredDistance } from "./scales.ts";

/** For each node the first of the ascending `nodes` that coincides with it, or itself. Both must be within `reach`. */
export function firstTwins(mesh: Mesh, nodes: Uint32Array, reach: Float64Array): Uint32Array {
  const { points, dim } = mesh;
  const tree = new PointTree(points, dim, nodes);
  const first = range(0, nodeCount(mesh));
  const min = new Float64Array(dim);
  const max = new Float64Array(dim);
  let node = 0;
  const claim = (other: number) => {
    if (other <= node || first[other] !== other) return;
    const near = Math.min(reach[node], reach[other]);
    if (squaredDistance(mesh, node, other) <= near * near) first[other] = node;
  };
  for (node of nodes) {
    if (first[node] !== node) continue;
    for (let k = 0; k < dim; k++) {
      min[k] = points[node * dim + k] - reach[node];
      max[k] = points[node * dim + k] + reach[node];
    }
    tree.search(min, max, claim);
  }
  return first;
}
