import { readFileSync } from "node:fs";
import { afterEach, expect, it, vi } from "vitest";
import { nodeCount, simplexCount } from "../mesh/mesh.ts";
import { bisect } from "../mesh/refine/bisect.ts";
import { withEngineMath } from "../support/elementary.ts";
import { adaptedRound } from "./adapted.ts";
import { buildMesh } from "./build-mesh.ts";
import { scopeOf } from "./scope.ts";

/** An engine whose sine is off in its last bits. */
function useAnotherEngine() {
  const { sin } = Math;
  vi.spyOn(Math, "sin").mockImplementation((x) => sin(x) * (1 + 2 * Number.EPSILON));
}

afterEach(() => vi.restoreAllMocks());

const disk = { type: "shapes", shapes: [{ shape: "disk", radius: 1 }], size: 0.2 };

it("opens a problem that Node adapted with its own functions in any engine", async () => {
  const problem = JSON.parse(readFileSync("test/fixtures/version-1/adapted.json", "utf8"));
  useAnotherEngine();
  const mesh = await buildMesh(problem.mesh, { scope: scopeOf(problem) });
  expect([nodeCount(mesh), mesh.notes]).toEqual([3984, []]);
});

it("repeats an engine's own rounds there bit for bit, and portable ones after them", async () => {
  useAnotherEngine();
  const start = await withEngineMath(() => buildMesh(disk));
  expect(start.points).not.toEqual((await buildMesh(disk)).points);
  const once = await withEngineMath(() => bisect(start, [0, 5]).mesh);
  const { portable: _, ...own } = adaptedRound(simplexCount(start), [0, 5]);
  const adapted = [own, adaptedRound(simplexCount(once), [1, 2])];
  expect((await buildMesh({ ...disk, adapted })).points).toEqual(bisect(once, [1, 2]).mesh.points);
});

it("repeats portable rounds whatever the engine", async () => {
  const start = await buildMesh(disk);
  const expected = bisect(start, [3]).mesh;
  useAnotherEngine();
  const mesh = await buildMesh({ ...disk, adapted: [adaptedRound(simplexCount(start), [3])] });
  expect(mesh.points).toEqual(expected.points);
});
