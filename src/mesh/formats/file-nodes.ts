import { indices } from "../../support/numbers.ts";
import type { Mesh } from "../mesh.ts";
import { determinants } from "../orientation.ts";
import { nodeBetween } from "../quadratic/edges.ts";
import { nodesOfSimplices } from "../quadratic/quadratic.ts";
import type { EdgeOrder } from "./edge-nodes.ts";

/**
 * The nodes of all k-simplices in the order of a file format, `size` for each. With `upright`, cells that fill the space
 * all have a positive orientation, since other programs take the others for inverted ones.
 */
export function fileNodes(mesh: Mesh, k: number, orders: EdgeOrder[], upright: boolean) {
  const places = [...indices(k + 1).map((a) => [a, a]), ...(mesh.quadratic ? orders[k] : [])];
  const mirror = (a: number) => (a < 2 ? 1 - a : a);
  const plain = places.map(([a, b]) => nodeBetween(k, a, b));
  const mirrored = places.map(([a, b]) => nodeBetween(k, mirror(a), mirror(b)));
  const determinant = upright && k === mesh.dim ? determinants(mesh.points, k, mesh.simplices[k]) : undefined;
  const own = nodesOfSimplices(mesh, k);
  const size = places.length;
  const nodes = new Int32Array(own.length);
  for (let first = 0; first < nodes.length; first += size) {
    const order = determinant && determinant(first / size) < 0 ? mirrored : plain;
    for (let i = 0; i < size; i++) nodes[first + i] = own[first + order[i]];
  }
  return { nodes, size };
}
