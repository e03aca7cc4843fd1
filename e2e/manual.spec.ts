import type { Page } from "@playwright/test";
import { EXERCISES } from "../test/exercises.ts";
import { button, choose, expect, expectAccessible, field, menu, solved, test } from "./page.ts";

async function followed(page: Page, name: string): Promise<Page> {
  const [opened] = await Promise.all([page.waitForEvent("popup"), page.getByRole("link", { name }).first().click()]);
  return opened;
}

async function outputOf(page: Page, name: string): Promise<number> {
  await solved(page);
  const figure = page.getByRole("button", { name: new RegExp(`^${name} `) }).and(page.locator("[data-stale=false]"));
  const text = await figure.locator("strong").textContent();
  return Number(text.replace("×10", "e").normalize("NFKC").replaceAll("−", "-"));
}

test("Help leads to the manual, whose benchmarks open with their known values", async ({ page }) => {
  await page.goto("./?example=poisson-1d");
  await menu(page, "Help");
  const links = page.getByRole("navigation", { name: "Manual" }).getByRole("link");
  await expect(links).toHaveText([/^Tutorial/, /^Exercises/, /^Benchmarks/, /^Manual/]);
  for (const link of await links.all()) {
    const response = await page.request.get(await link.getAttribute("href"));
    expect(await response.text()).toContain("· vfem manual</title>");
  }
  const benchmarks = await followed(page, "Benchmarks");
  await expect(benchmarks.getByRole("heading", { level: 1 })).toHaveText("Benchmarks");
  await expectAccessible(benchmarks);
  const playground = await followed(benchmarks, "A bar that radiates");
  expect(await outputOf(playground, "end")).toBeCloseTo(927.008, 3);
  await expect(playground.getByText("NAFEMS T2, by its equation: 927.008")).toBeVisible();
});

for (const { link, check } of EXERCISES) {
  test(`the exercise "${link}" has the teacher's answer @slow`, async ({ page: manual }) => {
    await manual.goto("manual/exercises.html");
    const page = await followed(manual, link);
    await check({
      async read(output, sliders = {}) {
        for (const [name, value] of Object.entries(sliders)) await field(page, `Value of ${name}`).fill(String(value));
        return outputOf(page, output);
      },
      chooseQuadratic: () => choose(page, "Elements", "2"),
      stabilise: () => button(page, "Stabilise with SUPG").first().click(),
    });
  });
}
