import { encodeLink } from "../src/problem/link.ts";
import { readJson } from "./numbers.ts";
import { button, expect, status, test } from "./page.ts";
import { drag, placesOn } from "./viewer-page.ts";

test.use({ viewport: { width: 900, height: 640 } });

test("a run with no end steps on WebGPU, and spreads the paint without losing any", async ({ page }) => {
  const problem = readJson("test/fixtures/version-1/view-of-a-run.json");
  const heat = async () => Number(await page.locator(".output strong").first().innerText());
  const now = async () => Number(await page.getByRole("slider", { name: "Time" }).getAttribute("aria-valuetext"));
  await page.goto(`./?backend=gpu#${encodeLink(problem)}`);
  await expect(status(page)).toContainText("Paused on WebGPU");
  const at = await placesOn(page);
  await drag(page, at(0.3, 0.5), at(0.7, 0.5));
  await expect(page.locator(".viewer-bar")).toContainText("max 3");
  await button(page, "Next frame").click();
  await expect.poll(now).toBeGreaterThan(0);
  const painted = await heat();
  expect(painted).toBeGreaterThan(0.3);

  await button(page, "Play").click();
  await expect.poll(now).toBeGreaterThan(0.3);
  await button(page, "Pause").click();
  await expect(page.locator(".viewer-bar")).toContainText(/max [12]\./);
  expect(await heat()).toBeCloseTo(painted, 3);
  await expect(status(page)).toContainText("Paused on WebGPU");
});
