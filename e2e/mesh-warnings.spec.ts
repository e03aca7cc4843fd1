import { writeGmsh } from "../src/mesh/formats/write-gmsh.ts";
import { buildMesh } from "../src/problem/build-mesh.ts";
import { RING } from "../test/defective-meshes.ts";
import { expectSolution, readJson, savedProblem } from "./numbers.ts";
import { drop, expect, openProblem, solved, tab, test } from "./page.ts";
import { placesOn } from "./viewer-page.ts";

test("an open seam is marked on the picture, and the checkbox joins it", async ({ page }) => {
  await openProblem(page, { ...readJson("test/fixtures/version-1/joined-ring.json"), mesh: RING });
  const at = await placesOn(page);
  const mark = page.locator('[data-defect="seam"]');
  await expect(mark).toContainText("Open seam");
  // The seam starts at (1, 0), in a picture of [-2, 2]².
  const ring = await mark.locator("circle").first().boundingBox();
  const [x, y] = at(0.75, 0.5);
  expect(Math.hypot(ring.x + ring.width / 2 - x, ring.y + ring.height / 2 - y)).toBeLessThan(4);

  await tab(page, "Mesh");
  await page.getByRole("checkbox", { name: "Join nodes that coincide" }).check();
  await expect(mark).toHaveCount(0);
  await solved(page);
  await expectSolution(page, { u: ({ y }) => y });
  expect((await savedProblem(page)).mesh.join).toBe(true);
});

test("a problem whose mesh file is handed over still joins its seam", { tag: "@slow" }, async ({ page }) => {
  const ring = readJson("test/fixtures/version-1/joined-ring.json");
  await openProblem(page, { ...ring, title: "Open", mesh: RING }, "?backend=cpu");
  const problem = { ...ring, title: "Joined", mesh: { type: "file", path: "ring.msh", join: true } };
  await drop(page, { "ring.json": JSON.stringify(problem), "ring.msh": writeGmsh(await buildMesh(RING)) });
  await expect(page).toHaveTitle(/^Joined/);
  await expectSolution(page, { u: ({ y }) => y });
});
