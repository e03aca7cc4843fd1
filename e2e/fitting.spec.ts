import { expectSolution, RAMP, readJson, SLIDING_RAMP } from "./numbers.ts";
import { expect, field, openProblem, test } from "./page.ts";
import { placesOn } from "./viewer-page.ts";

test.use({ viewport: { width: 390, height: 700 } });

const isWhole = (input: HTMLElement) => input.scrollWidth <= input.clientWidth;

test("a slider takes a ratio, and shows a large number whole", async ({ page }) => {
  await openProblem(page, SLIDING_RAMP, "?backend=cpu");
  const value = field(page, "Value of k");
  await value.fill("1/3");
  await expectSolution(page, { u: ({ x }) => x / 3 });
  await expect(value).toHaveValue("1/3");
  await value.fill("-123.456e9");
  await value.blur();
  await expect(value).toHaveValue("-1.235e11");
  expect(await value.evaluate(isWhole)).toBe(true);
});

test("a large magnification is shown whole, and its caption is clear of the picture", { tag: "@slow" }, async ({
  page,
}) => {
  const cook = readJson("public/examples/cook-membrane.json");
  const parameters = { ...cook.parameters, resolution: 2 };
  await openProblem(page, { ...cook, parameters, view: { ...cook.view, scale: 5e10 } }, "?backend=cpu");
  const scale = field(page, "Displacement ×, as a number");
  await expect(scale).toHaveValue("5e10");
  expect(await scale.evaluate(isWhole)).toBe(true);
  await expect(page.locator(".viewer-caption")).toHaveText("displacement × 5×10¹⁰");
  const caption = await page.locator(".viewer-caption").boundingBox();
  expect(caption.y + caption.height).toBeLessThanOrEqual((await page.locator(".viewer-pane").boundingBox()).y);
});

test("a long equation is neither cut off nor scrolled", async ({ page }) => {
  const sum = "1 + x + x^2 + x^3 + x^4 + y + y^2 + y^3 + y^4 + x*y";
  const pde = `-div((${sum} + exp(x*y) + cos(x))*grad(u)) = sqrt(${sum}) + 1/(${sum})`;
  await openProblem(page, { ...RAMP, steps: [{ ...RAMP.steps[0], equations: [{ pde }] }] }, "?backend=cpu");
  const lines = page.getByRole("region", { name: "Typeset equation" });
  await expect(lines.locator(".katex").first()).toBeVisible();
  await page.evaluate(() => document.fonts.ready);
  const hidden = (box: HTMLElement) => [box.scrollWidth - box.clientWidth, box.scrollHeight - box.clientHeight];
  await expect.poll(() => lines.evaluate(hidden)).toEqual([0, 0]);
});

test("a line plot leaves the domain room, and keeps its axis", async ({ page }) => {
  const line = [
    [0, 0],
    [1, 1],
  ];
  await openProblem(page, { ...SLIDING_RAMP, view: { line } }, "?backend=cpu");
  const at = await placesOn(page);
  expect(at(1, 0)[0] - at(0, 0)[0]).toBeGreaterThan(150);
  await expect(page.locator(".viewer-plot").getByText("distance")).toBeInViewport({ ratio: 1 });
});
