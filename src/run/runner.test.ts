import { expect, test } from "vitest";
import { onBox } from "../../test/problems.ts";
import { boxMesh } from "../mesh/box.ts";
import { writeGmsh } from "../mesh/formats/write-gmsh.ts";
import { VfemError } from "../support/errors.ts";
import { ProblemRunner } from "./runner.ts";

// −u″ = 2 on (0, L), with u = 0 at both ends, peaks at L²/4.
const onFile = {
  ...onBox([], { equations: [{ operator: { A: 1 }, f: 2 }], boundary: [{ labels: [1, 2], dirichlet: 0 }] }),
  mesh: { type: "file", path: "rod.msh" },
};
const rod = (length) => ({
  readFile: async () => new TextEncoder().encode(writeGmsh(boxMesh({ cells: [4], max: [length] }))),
});

test("a runner keeps the mesh of a file for as long as the file's content stays the same", async () => {
  const runner = new ProblemRunner();
  const first = await runner.solve(onFile, rod(2));
  expect((await runner.solve(onFile, rod(2))).mesh).toBe(first.mesh);
  expect(Math.max(...first.fields.u)).toBeCloseTo(1, 9);
  expect(Math.max(...(await runner.solve(onFile, rod(4))).fields.u)).toBeCloseTo(4, 9);
});

test("a file that cannot be read is blamed on the mesh's path", async () => {
  for (const readFile of [undefined, () => Promise.reject(new VfemError("input", "There is no such file."))]) {
    const solving = new ProblemRunner().solve(onFile, { readFile });
    await expect(solving).rejects.toMatchObject({ details: { path: ["mesh", "path"] } });
  }
});
