import type { Page } from "@playwright/test";
import { embedMesh } from "../src/problem/embed-mesh.ts";
import { encodeLink } from "../src/problem/link.ts";
import { RAMP, readJson } from "./numbers.ts";
import { button, expect, expectAccessible, field, openProblem, solved, tab, test } from "./page.ts";

/** The cell Péclet number is 0.05 / k. */
const LAYER = {
  version: 1,
  parameters: { k: 1 },
  mesh: { type: "box", cells: [10] },
  steps: [
    {
      solve: ["u"],
      equations: [{ operator: { A: "k", c: [1] }, f: 1 }],
      boundary: [{ labels: [1, 2], dirichlet: 0 }],
    },
  ],
  outputs: { peak: { value: "u", at: [0.9] } },
};

const region = (page: Page, name: string) => page.getByRole("region", { name });

const boxOf = (page: Page, selector: string) => page.locator(selector).boundingBox();

const apart = (a, b) =>
  a.y + a.height <= b.y + 1 || b.y + b.height <= a.y + 1 || a.x + a.width <= b.x + 1 || b.x + b.width <= a.x + 1;

for (const [place, viewport, search] of [
  ["on a desktop", { width: 1280, height: 800 }, ""],
  ["on a phone", { width: 390, height: 700 }, ""],
  ["in an embed", { width: 600, height: 400 }, "?embed=1"],
] as const) {
  test(`${place}, no notice covers the picture or moves it`, async ({ page }) => {
    await page.setViewportSize(viewport);
    await openProblem(page, LAYER, search);
    const picture = await boxOf(page, ".viewer-pane");
    const expectClear = async (notice) => {
      await expect(notice).toBeInViewport({ ratio: 1 });
      expect(apart(await notice.boundingBox(), picture)).toBe(true);
      expect(await boxOf(page, ".viewer-pane")).toEqual(picture);
    };
    await field(page, "Value of k").fill("1/100");
    const warning = region(page, "Convection outruns the mesh");
    await expect(warning).toContainText("number is 5 everywhere");
    await expectClear(warning);

    await button(page, "Dismiss").click();
    await expect(warning).toBeHidden();
    await page.getByRole("button", { name: "1 warning: Convection" }).click();
    await expect(page.getByRole("dialog")).toContainText("SUPG damps them");
    await page.keyboard.press("Escape");

    if (!search) {
      await button(page, "Pin another probe").click();
      await expectClear(page.locator(".toast"));
    }
    await field(page, "Value of k").fill("1/");
    await expectClear(region(page, "This picture is out of date"));
  });
}

test("a failed solve shows the warning that names its cause, whose remedy mends it", async ({ page }) => {
  const cavity = readJson("public/examples/cavity.json");
  const first = { solve: ["w"], equations: [{ operator: { a0: 1 }, f: 1 }] };
  const parameters = { ...cavity.parameters, resolution: 4, Re: 1 };
  const steps = [first, { ...cavity.steps[0], degree: 1, ramp: undefined }];
  await page.goto(`./?backend=cpu#${encodeLink({ ...cavity, parameters, steps })}`);
  await expect(region(page, "Not solved")).toContainText("singular");
  await page.getByRole("button", { name: "1 warning: These elements are not stable" }).click();
  await expectAccessible(page);
  await button(page, "Use Taylor-Hood elements").click();
  await solved(page);
});

test("how a sound file was read is a note, and no warning", async ({ page }) => {
  const square = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n";
  const mesh = embedMesh(new TextEncoder().encode(square), "square.obj");
  await openProblem(page, { ...RAMP, mesh, steps: [{ solve: ["u"], equations: [{ operator: { a0: 1 }, f: 1 }] }] });
  await expect(page.locator(".status-notes")).toHaveAttribute("title", /Split 1 \w+ into triangles/);
  await tab(page, "Check");
  await expect(page.getByText("No warnings")).toBeVisible();
  await expect(region(page, "Check the mesh")).toBeHidden();
});

test("Check says why it has nothing to show while the problem is wrong", { tag: "@slow" }, async ({ page }) => {
  await page.goto(`./#${encodeLink({ ...RAMP, steps: [{ ...RAMP.steps[0], equations: [{ f: "1 +" }] }] })}`);
  await tab(page, "Check");
  await expect(page.getByText("There is nothing to check until the problem is solved.")).toBeVisible();
  await expect(page.getByText("Working…")).toBeHidden();
});

test("in 1D a pinned output is marked on the curve", { tag: "@slow" }, async ({ page }) => {
  await openProblem(page, { ...LAYER, parameters: { k: 0.01 } });
  // The wiggle at x = 0.9 is the curve's highest point.
  const [mark, curve] = [await boxOf(page, '[data-pin="peak"] circle'), await boxOf(page, ".viewer-curve")];
  expect(Math.abs(mark.y + mark.height / 2 - curve.y)).toBeLessThan(6);
});
