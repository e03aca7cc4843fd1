import { readFileSync } from "node:fs";
import { boxMesh } from "../src/mesh/box.ts";
import { writeGmsh } from "../src/mesh/formats/write-gmsh.ts";
import { adaptedRound } from "../src/problem/adapted.ts";
import { expectCase, expectSolution, nodalValues, RAMP, readJson, savedProblem } from "./numbers.ts";
import { button, choose, drop, expect, field, menu, openProblem, solved, status, tab, test } from "./page.ts";

async function dragBy(page, name, dx, dy) {
  const { x, y, width, height } = await button(page, name).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 4 });
  await page.mouse.up();
}

test("a shape is added, dragged, resized and deleted on the picture", async ({ page }) => {
  await openProblem(page, RAMP);
  await tab(page, "Mesh");
  await choose(page, "Kind of mesh", "shapes");
  await field(page, "Cell size").fill("0.1");
  await solved(page);
  await button(page, "Draw a disk").click();
  await field(page, "Coordinates").fill("0.5, 0.5, 0.1");
  await page.keyboard.press("Enter");
  await solved(page);
  const unit = (await page.locator(".shape-overlay .trace").first().boundingBox()).width;
  await dragBy(page, "Move disk 5", -0.2 * unit, -0.1 * unit);
  await dragBy(page, "Radius of disk 5", 0.06 * unit, 0);
  const number = async (name) => Number(await field(page, name).inputValue());
  const [cx, cy, radius] = [await number("Centre, x"), await number("Centre, y"), await number("Radius")];
  expect([cx, cy, radius]).toEqual([0.3, 0.6, 0.16].map((value) => expect.closeTo(value, 2)));
  const nearest = Math.min(...(await nodalValues(page)).map(({ x, y }) => Math.hypot(x - cx, y - cy)));
  expect(nearest).toBeCloseTo(radius, 9);

  await button(page, "Move disk 5").press("ArrowUp");
  expect(await number("Centre, y")).toBeGreaterThan(cy);
  await tab(page, "Boundary");
  await choose(page, "Condition on boundary 5", "dirichlet");
  await tab(page, "Mesh");
  await button(page, "Move disk 5").press("Delete");
  await expect(page.getByText(/no label 5/)).toBeVisible();
  await expectSolution(page, { u: ({ x }) => x });
});

test("an inclusion takes coefficients of its own, at any resolution and extruded", async ({ page }) => {
  const shapes = [
    { shape: "rectangle", min: [0, 0], max: [1, 1], sides: [1, 2, 3, 4] },
    { shape: "rectangle", min: [0.5, 0], max: [1, 1], role: "inclusion", region: 2, label: 5 },
  ];
  await openProblem(page, { ...RAMP, mesh: { type: "shapes", shapes, size: 0.2 } });
  await button(page, "Other coefficients in a region").click();
  await page.getByRole("group", { name: "Equation 2" }).getByRole("textbox", { name: "Diffusion A" }).fill("3");
  await field(page, "Convection c, y").first().fill("1");
  const layered = { u: ({ x }) => (x < 0.5 ? 1.5 * x : 0.5 + 0.5 * x) };
  const coarse = await expectSolution(page, layered);
  await tab(page, "Mesh");
  const slider = page.getByRole("slider", { name: "Resolution" });
  await slider.fill(String(Number(await slider.inputValue()) + 8));
  await expect(field(page, "Cell size")).toHaveValue("0.1");
  expect((await expectSolution(page, layered)).length).toBeGreaterThan(2.5 * coarse.length);
  await page.getByRole("checkbox", { name: /Extrude/ }).click();
  await field(page, "Extrude to z").fill("0.3");
  expect(Math.max(...(await expectSolution(page, layered)).map(({ z }) => z))).toBeCloseTo(0.3, 12);
});

test("a dropped mesh is solved on, and travels in the saved file and in the link", { tag: "@slow" }, async ({
  page,
}) => {
  await openProblem(page, {
    ...readJson("test/cases/condenser.json"),
    mesh: readJson("public/examples/condenser.json").mesh,
    parameters: { gap: 2, resolution: 12 },
  });
  await drop(page, { "condenser.msh": readFileSync("test/meshes/condenser.msh") });
  await expect(status(page)).toContainText("1,047 unknowns");
  await expectCase(page, "condenser");
  const file = await savedProblem(page);
  await button(page, "Share").click();
  const link = await field(page, "Link").inputValue();

  await openProblem(page, RAMP);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), menu(page, "Open a problem or a mesh")]);
  await chooser.setFiles({
    name: "saved.json",
    mimeType: "application/json",
    buffer: Buffer.from(JSON.stringify(file)),
  });
  await expect(status(page)).toContainText("1,047 unknowns");
  await page.goto("about:blank");
  await page.goto(link);
  await expectCase(page, "condenser");
});

test("a mesh with other labels offers a new problem on it", async ({ page }) => {
  await openProblem(page, RAMP);
  await drop(page, { "sphere.msh": readFileSync("test/meshes/sphere-surface.msh") });
  await button(page, "New problem on this mesh").click();
  await page.getByRole("button", { name: /^Diffusion/ }).click();
  await expect(field(page, "Title")).toHaveValue("Diffusion");
  // On the unit sphere −Δx = 2x, so −Δu + u = x gives x/3, to the accuracy of the mesh.
  await expectSolution(page, { u: ({ x }) => x / 3 }, 0.005);
});

test("a mesh too large for a link is offered as a file, and survives a reload", async ({ page }) => {
  await openProblem(page, RAMP);
  await drop(page, { "convection-3d.json": readFileSync("test/cases/convection-3d.json") });
  await expect(page.getByRole("dialog", { name: "This problem needs its mesh" })).toContainText("cylinder-holes.msh");
  await drop(page, { "cylinder-holes.msh": readFileSync("test/meshes/cylinder-holes.msh") });
  await expect(page.getByRole("dialog")).toBeHidden();
  await button(page, "Share").click();
  await expect(page.getByRole("dialog")).toContainText("too large for a link");
  await expect(button(page, "Save the problem file")).toBeVisible();
  await page.waitForFunction(() => localStorage.length > 0);
  await page.reload();
  await expectCase(page, "convection-3d");
});

test("a file that cannot be read says why, and leaves the problem alone", async ({ page }) => {
  await openProblem(page, RAMP);
  const files = {
    "cut.msh": [readFileSync("test/meshes/condenser.msh").subarray(0, 5000), /line \d+/i],
    "part.geo": ["Point(1) = {0, 0, 0};\n", /gmsh/],
    "bad.json": ['{"version": 1,\n "mesh" {}}', /Line 2/],
  };
  for (const [name, [data, reason]] of Object.entries(files)) {
    await drop(page, { [name]: data });
    await expect(page.getByRole("dialog", { name })).toContainText(reason);
    await button(page, "Close").click();
  }
  expect(await savedProblem(page)).toEqual(RAMP);
});

test("a problem that was adapted on a mesh file opens with its refinement", async ({ page }) => {
  const boundary = [{ labels: [1], dirichlet: 0 }];
  const steps = [{ solve: ["u"], equations: [{ operator: { A: 1 }, f: 1 }], boundary }];
  // Halving one of the diagonals adds one node to the nine.
  const mesh = { type: "file", path: "square.msh", adapted: [adaptedRound(8, [0])] };
  await openProblem(page, { version: 1, mesh: { type: "box", cells: [1, 1] }, steps });
  await drop(page, {
    "adapted.json": JSON.stringify({ version: 1, mesh, steps }),
    "square.msh": writeGmsh(boxMesh({ cells: [2, 2] })),
  });
  await expect(status(page)).toHaveText(/^Solved.* 10 unknowns/);
});
