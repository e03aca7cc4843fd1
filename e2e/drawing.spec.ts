import { encodeLink } from "../src/problem/link.ts";
import { expectSolution, nodalValues, RAMP, savedProblem } from "./numbers.ts";
import { button, choose, expect, expectAccessible, field, openProblem, solved, status, tab, test } from "./page.ts";

/** Whatever is drawn, its sides hold u = x, and so does the solution. */
const steps = [{ solve: ["u"], equations: [{ operator: { A: 1 } }], boundary: [{ labels: [1], dirichlet: "x" }] }];
const BLANK = { version: 1, mesh: { type: "shapes", shapes: [], size: 0.2 }, steps };
const SQUARE = {
  shape: "polygon",
  points: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
};

async function openBlank(page, problem = BLANK) {
  await page.goto(`./?backend=cpu#${encodeLink(problem)}`);
  await expect(status(page)).toHaveText("Nothing is drawn yet");
}

/** Where a point of the canvas is on the screen, by the numbers along its x axis and the axes' crossing. */
async function onCanvas(page) {
  const { x, y } = await page.locator(".paper-sheet").boundingBox();
  const [x0, y0] = /^M(\S+) .*M0 (\S+)H/
    .exec(await page.locator(".rulers .axes").getAttribute("d"))
    .slice(1)
    .map(Number);
  const last = page.locator('.rulers text[text-anchor="middle"]').last();
  const scale = (Number(await last.getAttribute("x")) - x0) / Number(await last.textContent());
  return (a, b): [number, number] => [x + x0 + scale * a, y + y0 - scale * b];
}

/** The same for the picture of a domain that spans the unit square. */
async function onPicture(page) {
  await solved(page);
  const trace = page.locator(".shape-overlay .trace").first();
  const { x, y, height } = await trace.evaluate((element) => {
    const [own, frame] = [element.getBBox(), element.ownerSVGElement.getBoundingClientRect()];
    return { x: frame.x + own.x, y: frame.y + own.y, height: own.height };
  });
  return (a, b): [number, number] => [x + height * a, y + height * (1 - b)];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

/** The card of the side before stays until this one has a label of its own, which takes a mesh. */
async function pickByKey(page, name) {
  await button(page, name).press("Enter");
  await expect(page.getByRole("heading", { name })).toBeVisible();
}

const shapesOf = async (page) => (await savedProblem(page)).mesh.shapes;

test("a polygon is clicked out on a blank canvas, and a hole dragged out of it", async ({ page }) => {
  await openBlank(page);
  let at = await onCanvas(page);
  await expect(page.getByRole("alert")).toBeHidden();
  await expectAccessible(page);
  await page.mouse.click(...at(0.5, 0.5));
  await page.keyboard.press("Escape");
  for (const [x, y] of [
    [0.01, -0.01],
    [1.01, 0],
    [2, 1],
  ])
    await page.mouse.click(...at(x, y));
  await page.keyboard.press("Control+z");
  await page.mouse.click(...at(2, 0));
  await button(page, "Undo").click();
  await page.keyboard.type("1, 1\n");
  await page.mouse.click(...at(0, 0.99));
  await page.mouse.click(...at(0.01, 0.01));
  await expectSolution(page, { u: ({ x }) => x });

  await button(page, "Draw a disk").click();
  at = await onCanvas(page);
  await drag(page, at(0.401, 0.5), at(0.6, 0.5));
  const nodes = await nodalValues(page);
  expect(Math.min(...nodes.map(({ x, y }) => Math.hypot(x - 0.4, y - 0.5)))).toBeCloseTo(0.2, 12);
  expect(await shapesOf(page)).toMatchObject([SQUARE, { role: "hole", center: [0.4, 0.5], radius: 0.2 }]);
  await button(page, "Undo").click();
  await button(page, "Undo").click();
  await expect(status(page)).toHaveText("Nothing is drawn yet");
});

test("a clicked side takes a condition alone, and the others keep theirs through corners and bends", async ({
  page,
}) => {
  const square = { ...BLANK, mesh: { ...BLANK.mesh, shapes: [SQUARE] } };
  await openProblem(page, square, "?backend=cpu");
  await tab(page, "Mesh");
  const at = await onPicture(page);
  await page.mouse.click(...at(0.3, 0));
  await expect(field(page, "Value of u on boundary 2")).toHaveValue("x");
  await page.keyboard.press("Escape");
  expect(await savedProblem(page)).toEqual(square);

  // The flux of u = x is 1 through the right side, and through no other.
  await page.mouse.click(...at(1, 0.3));
  await choose(page, "Condition on boundary 2", "neumann");
  await field(page, "Flux of u on boundary 2").fill("1");
  await expectSolution(page, { u: ({ x }) => x });
  await expectAccessible(page);
  await page.mouse.dblclick(...at(1, 0.7));
  await expect(field(page, "Corner 3, y")).toHaveValue("0.7");
  await drag(page, at(0, 0.5), at(0.21, 0.5));
  const nodes = await expectSolution(page, { u: ({ x }) => x });
  // A quarter of a circle over a chord of 1 has the radius √½.
  expect(Math.min(...nodes.map(({ x, y }) => Math.hypot(x + 0.5, y - 0.5)))).toBeCloseTo(Math.SQRT1_2, 12);
  await button(page, "Corner 3 of path 1").press("Delete");
  await expectSolution(page, { u: ({ x }) => x });
  expect(await shapesOf(page)).toMatchObject([{ sides: [null, 2, null, null] }]);
});

test("an extrusion keeps its height and its caps' conditions while it is off", async ({ page }) => {
  const boundary = [
    { labels: ["z-min cap"], dirichlet: 0 },
    { labels: [2001], dirichlet: 3 },
  ];
  const mesh = { type: "shapes", shapes: [SQUARE], size: 0.5, extrude: { to: 1.5 } };
  await openProblem(page, { version: 1, mesh, steps: [{ ...steps[0], boundary }] }, "?backend=cpu");
  await tab(page, "Mesh");
  const extrude = page.getByRole("checkbox", { name: /Extrude/ });
  await extrude.click();
  await expect(status(page)).toHaveText(/^Solved.* 9 unknowns/);
  await extrude.click();
  await expectSolution(page, { u: ({ z }) => 2 * z });
  await choose(page, "Kind of mesh", "box");
  await expect(status(page)).toHaveText(/^Solved.* 1,681 unknowns/);
  await choose(page, "Kind of mesh", "shapes");
  await expectSolution(page, { u: ({ z }) => 2 * z });
  await field(page, "Cell size").fill("-1");
  await expect(page.getByRole("tabpanel").getByText(/\d nodes|^Nodes$/)).toHaveCount(0);
});

test("sides are picked outside the Mesh tab, joined, and bent to a radius, by keys too", { tag: "@slow" }, async ({
  page,
}) => {
  await openProblem(page, { ...BLANK, mesh: { ...BLANK.mesh, shapes: [SQUARE] } }, "?backend=cpu");
  await tab(page, "Mesh");
  const at = await onPicture(page);
  await tab(page, "Equation");
  await page.mouse.click(...at(0.3, 0));
  await choose(page, "Condition on boundary 2", "neumann");
  await field(page, "Flux of u on boundary 2").fill("0");
  await solved(page);
  await tab(page, "Mesh");
  await pickByKey(page, "Side 3 of polygon 1");
  await choose(page, "Sides with the same condition", "2");
  await expectSolution(page, { u: ({ x }) => x });
  await pickByKey(page, "Side 2 of polygon 1");
  await field(page, "Radius of the side").fill("0.5");
  await page.keyboard.press("Enter");
  const nodes = await expectSolution(page, { u: ({ x }) => x });
  expect(Math.max(...nodes.map(({ x, y }) => (x > 1 ? Math.hypot(x - 1, y - 0.5) : 0)))).toBeCloseTo(0.5, 12);
  await button(page, "Side 4 of path 1").press("Shift+Enter");
  await expect(page.getByRole("option", { name: "1 other side" })).toBeAttached();
  expect(await shapesOf(page)).toMatchObject([{ sides: [2, 3, 2, 3] }]);
});

test("a pasted table of any scale gets cells that suit it", { tag: "@slow" }, async ({ page }) => {
  await openBlank(page, { ...BLANK, mesh: { type: "shapes", shapes: [] } });
  await field(page, "Coordinates").evaluate((input) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", "0\t0\n48\t44\n48\t60\n0\t44\n");
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  });
  await button(page, "Add").click();
  const nodes = await expectSolution(page, { u: ({ x }) => x });
  expect(Math.max(...nodes.map(({ y }) => y))).toBe(60);
  expect(nodes.length).toBeLessThan(1000);
});

test("a region is drawn on a box, and on the section of an extrusion", { tag: "@slow" }, async ({ page }) => {
  await openProblem(page, { ...RAMP, mesh: { type: "box", cells: [4, 4], extrude: { to: 0.5 } } }, "?backend=cpu");
  await tab(page, "Mesh");
  await button(page, "Draw a rectangle").click();
  await choose(page, "Role of the new shape", "inclusion");
  await field(page, "Coordinates").fill("0.3,0.3 0.7,0.7");
  await page.keyboard.press("Enter");
  await solved(page);
  await button(page, "Edit the section").click();
  const at = await onCanvas(page);
  await drag(page, at(0.7, 0.7), at(0.8, 0.9));
  await button(page, "Done").click();
  const nodes = await expectSolution(page, { u: ({ x }) => x });
  expect(nodes.some(({ x, y, z }) => x === 0.8 && y === 0.9 && z === 0.5)).toBe(true);
});

test("the warning of a thin film starts the drawing of a region", { tag: "@slow" }, async ({ page }) => {
  const equations = [{ operator: { A: "abs(x + 0.3*y - 0.63) < 5e-6 ? 1e-5 : 1" } }];
  await openProblem(page, { ...RAMP, steps: [{ ...RAMP.steps[0], data: "quadrature", equations }] }, "?backend=cpu");
  await button(page, "Draw a region").click();
  await field(page, "Coordinates").fill("0.2,0.2 0.4,0.4");
  await page.keyboard.press("Enter");
  await solved(page);
  expect(await shapesOf(page)).toMatchObject([{ sides: [1, 2, 3, 4] }, { role: "inclusion", max: [0.4, 0.4] }]);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true });
  test("a polygon is tapped out", { tag: "@slow" }, async ({ page }) => {
    await openBlank(page);
    const at = await onCanvas(page);
    for (const [x, y] of [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ])
      await page.touchscreen.tap(...at(x, y));
    await button(page, "Finish").tap();
    await page.touchscreen.tap(...(await onPicture(page))(1, 0.25));
    await field(page, "Value of u on boundary 2").fill("1");
    await expectSolution(page, { u: ({ x }) => x });
    expect(await shapesOf(page)).toMatchObject([SQUARE]);
  });
});
