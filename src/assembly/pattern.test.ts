import { expect, it } from "vitest";
import { boxMesh } from "../index.ts";
import { nodeCount } from "../mesh/mesh.ts";
import { nodesOfSimplices, quadraticMesh } from "../mesh/quadratic/quadratic.ts";
import { shapeElement } from "../space/support.ts";
import { patternOf } from "./pattern.ts";

/** Its hub comes last, and so has far more neighbours with lower numbers than its table holds. A tie crosses it. */
function fan(rim) {
  const triangles = Uint32Array.from(Array.from({ length: rim }, (_, k) => [k, (k + 1) % rim, rim + 1]).flat());
  const simplices = [new Uint32Array(), Uint32Array.of(3, rim / 2), triangles];
  return { dim: 2, d: 2, points: new Float64Array(2 * (rim + 2)), simplices };
}

it.each([
  ["a line", boxMesh({ cells: [5] })],
  ["a 4D box", boxMesh({ cells: [2, 3, 2, 2] })],
  ["quadratic tetrahedra", quadraticMesh(boxMesh({ cells: [3, 2, 2] }))],
  ["a fan with a tie and an unused node", fan(300)],
])("lists in order each node and those that share a simplex with it, in %s", (_, mesh) => {
  const rows = Array.from({ length: nodeCount(mesh) }, (_, i) => new Set([i]));
  for (let k = 1; k <= mesh.d; k++) {
    const [nodes, { size }] = [nodesOfSimplices(mesh, k), shapeElement(mesh, k)];
    for (const [c, i] of nodes.entries()) for (const j of nodes.subarray(c - (c % size)).slice(0, size)) rows[i].add(j);
  }
  const { start, columns } = patternOf(mesh);
  const found = rows.map((_, i) => [...columns.subarray(start[i], start[i + 1])]);
  expect(found).toEqual(rows.map((row) => [...row].sort((a, b) => a - b)));
});
