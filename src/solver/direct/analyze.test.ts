import Delaunator from "delaunator";
import { expect, it } from "vitest";
import { fromEntries, gridMesh, randomNumbers } from "../../../test/matrices.ts";
import { pacer } from "../../support/pacer.ts";
import { analyze } from "./analyze.ts";

const NODES = 128 * 128;
/** The leading term of the fill that George's dissection leaves on a square grid of n nodes: 31/8 n log₂ n. */
const GEORGE = (31 / 8) * NODES * Math.log2(NODES);

function scattered(place) {
  const random = randomNumbers(4);
  const points = new Float64Array(Array.from({ length: NODES }, () => place(random(), random())).flat());
  return { dim: 2, points, cells: new Delaunator(points).triangles };
}

function patternOf({ points, cells }) {
  const following = (k) => cells[k % 3 === 2 ? k - 2 : k + 1];
  return fromEntries(
    points.length / 2,
    Array.from(cells, (node, k) => [node, following(k), 1]),
  );
}

const polar = (radius, turn) => [radius * Math.cos(2 * Math.PI * turn), radius * Math.sin(2 * Math.PI * turn)];

it.each([
  ["a grid", () => gridMesh([127, 127])],
  ["an unstructured mesh", () => scattered((a, b) => [a, b])],
  ["a mesh graded towards a point", () => scattered((a, b) => polar(1e-4 ** a, b))],
  ["a mesh graded towards a side", () => scattered((a, b) => [a, b ** 4])],
])("fills %s less than George's bound, with good, useless or no coordinates", async (_, build) => {
  const mesh = build();
  const pattern = patternOf(mesh);
  const random = randomNumbers(5);
  const useless = [() => 0, () => NaN, random].map((value) => ({ dim: 2, points: mesh.points.map(value) }));
  for (const coordinates of [mesh, undefined, ...useless]) {
    const { tree } = await analyze({ ...pattern, columns: pattern.columns.slice() }, 1, coordinates, pacer());
    expect(new Set(tree.order).size).toBe(NODES);
    expect(tree.symmetric.entries).toBeLessThan(GEORGE);
  }
});

it.each([
  ["a binary tree", (i) => i >> 1],
  ["a star", () => 0],
])("fills %s in proportion to its size", async (_, parent) => {
  const pattern = fromEntries(
    NODES,
    Array.from({ length: NODES - 1 }, (_, i) => [i + 1, parent(i), 1]),
  );
  const { tree } = await analyze(pattern, 1, undefined, pacer());
  expect(tree.symmetric.entries).toBeLessThan(8 * NODES);
});

it("analyzes a pattern once for each block size in turn", async () => {
  const pattern = patternOf(gridMesh([9, 9]));
  const first = await analyze(pattern, 1, undefined, pacer());
  expect(await analyze({ ...pattern }, 1, undefined, pacer())).toBe(first);
  expect((await analyze(pattern, 2, undefined, pacer())).blockSize).toBe(2);
});

it("rejects a pattern that is not symmetric", async () => {
  const pattern = { start: new Uint32Array([0, 2, 3]), columns: new Uint32Array([0, 1, 1]) };
  await expect(analyze(pattern, 1, undefined, pacer())).rejects.toThrow(/not structurally symmetric/);
});
