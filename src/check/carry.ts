import { type Mesh, nodeCount, simplexCount } from "../mesh/mesh.ts";
import { interpolate } from "../mesh/refine/interpolate.ts";
import type { Refinement } from "../mesh/refine/subdivision.ts";
import { Field } from "../space/field.ts";
import { Inverter } from "../space/locate.ts";
import { nodesOf } from "../space/support.ts";

/**
 * Fields at the nodes of a refinement of their mesh. A quadratic one is read at each node's true place: the children of a
 * curved cell are not its exact pieces, and ignoring that would cost half an order.
 */
export function carry(
  coarse: Mesh,
  fields: Float64Array[],
  fine: Mesh,
  { parents, firstChild }: Refinement,
): Float64Array[] {
  if (!coarse.quadratic) return fields.map((field) => interpolate(field, parents));
  const { d, dim } = coarse;
  const members = new Uint32Array(nodeCount(fine));
  const lambda = new Float64Array(members.length * (d + 1));
  const placed = new Uint8Array(members.length);
  const inverter = new Inverter(coarse, d);
  for (let cell = 0; cell < simplexCount(coarse); cell++) {
    const valued = !nodesOf(coarse, d, cell).some((node) => Number.isNaN(fields[0][node]));
    for (let child = firstChild[cell]; child < firstChild[cell + 1]; child++) {
      for (const node of nodesOf(fine, d, child)) {
        if (placed[node]) continue;
        inverter.approach(cell, fine.points.subarray(node * dim, (node + 1) * dim), false);
        lambda.set(inverter.lambda, node * (d + 1));
        members[node] = cell;
        placed[node] = Number(valued);
      }
    }
  }
  return fields.map((values) => new Field(coarse, values).at({ dimension: d, members, each: 1, lambda }));
}
