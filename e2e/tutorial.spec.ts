// Plays docs/tutorial.md, section by section.
import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { knownOutputs } from "../scripts/manual/benchmark-rows.js";
import { saveScreenshot } from "../scripts/manual/screenshot.js";
import { button, choose, expect, field, solved, status, tab, test, topic } from "./page.ts";

/** Set by `npm run pictures`. */
const PICTURES = process.env.VFEM_PICTURES === "1";
const TUTORIAL = readFileSync("docs/tutorial.md", "utf8");
/** The sum of the problem's Fourier series. */
const { value: EXACT, within } = knownOutputs("nafems-t4").corner;
const SIDES = ["bottom", "right", "top", "left"];

/** A third of the way along, clear of the handle in its middle. */
async function clickSide(page: Page, side: string) {
  await solved(page);
  const line = page.locator(".shape-overlay .side .reach").nth(SIDES.indexOf(side));
  const [x, y] = await line.evaluate((path: SVGPathElement) => {
    const { x, y } = path.getPointAtLength(path.getTotalLength() / 3).matrixTransform(path.getScreenCTM());
    return [x, y];
  });
  await page.mouse.click(x, y);
}

const answerOn = (page: Page) => page.getByRole("button", { name: /^T_1 \d/ }).locator("strong");

test.use({
  viewport: { width: 1120, height: 720 },
  deviceScaleFactor: PICTURES ? 1.25 : 1,
  permissions: ["clipboard-read", "clipboard-write"],
});
if (PICTURES) test.setTimeout(600_000);

test("the tutorial leads from a blank page to a checked and shared answer", async ({ page }) => {
  const picture = async (name: string) => {
    expect(TUTORIAL).toContain(`(images/tutorial-${name}.webp)`);
    if (PICTURES) await saveScreenshot(page, `tutorial-${name}`);
  };

  await test.step("Start a problem", async () => {
    await page.goto("./?backend=cpu");
    await button(page, "New problem").click();
    await button(page, "Blank canvas").click();
    await picture("new");
    await page.getByRole("button", { name: /^Heat / }).click();
    await expect(status(page)).toHaveText("Nothing is drawn yet");
  });

  await test.step("Draw the plate", async () => {
    await field(page, "Coordinates").fill("0.6 x 1");
    await picture("canvas");
    await page.keyboard.press("Enter");
    await solved(page);
    await field(page, "Value of k").fill("52");
  });

  await test.step("Say what happens at each side", async () => {
    await clickSide(page, "bottom");
    await choose(page, "Condition on bottom", "Fixed temperature");
    await field(page, "Temperature on bottom").fill("100");
    await clickSide(page, "right");
    await choose(page, "Condition on right", "Convection");
    await field(page, "Heat transfer coefficient on right").fill("750");
    await solved(page);
    await page.keyboard.down("Shift");
    await clickSide(page, "top");
    await page.keyboard.up("Shift");
    await expect(field(page, "Heat transfer coefficient on right and top")).toHaveValue("750");
    await solved(page);
    await picture("sides");
  });

  const answer = await test.step("Ask for the number", async () => {
    await tab(page, "Equation");
    await field(page, "Ask for a value").fill("T(0.6, 0.2)");
    await page.keyboard.press("Enter");
    const shown = await answerOn(page).textContent();
    expect(Math.abs(Number(shown) - EXACT)).toBeLessThan(within);
    expect(TUTORIAL).toContain(`**${shown}**`);
    await solved(page);
    await picture("answer");
    return shown;
  });

  await test.step("Check it", async () => {
    await tab(page, "Check");
    await topic(page, "Balance");
    await expect(page.getByRole("row", { name: /left Insulated 0/ })).toBeVisible();
    await expect(page.getByRole("row", { name: /bottom Fixed temperature 103\d\d\b/ })).toBeVisible();
    await expect(page.getByRole("row", { name: /right and top Convection [-−]103\d\d\b/ })).toBeVisible();
    await topic(page, "Study");
    await button(page, "Run").click();
    await expect(page.getByRole("row", { name: /^Order \d/ })).toBeVisible();
    await expect(button(page, "Run")).toBeVisible();
    const found = await page.getByText(/^T_1 = .* ± /).textContent();
    const [limit, error] = found.slice("T_1 = ".length).split(" ± ").map(Number);
    expect(Math.abs(limit - EXACT)).toBeLessThan(error);
    expect(TUTORIAL).toContain(found);
    await picture("study");
  });

  await test.step("Try other materials", async () => {
    await button(page, "Sweep k").click();
    await expect(page.getByRole("status", { name: "Sweep status" })).toHaveText(/^21 values solved/);
    await picture("sweep");
    const plot = page.getByRole("slider", { name: "T_1 against k" });
    const { x, y } = await plot.locator(".sweep-point").last().boundingBox();
    await page.mouse.click(x, y);
    await expect(field(page, "Value of k")).toHaveValue("500");
    await expect(answerOn(page)).toHaveText(/^6\d\./);
    await field(page, "Value of k").fill("52");
    await expect(answerOn(page)).toHaveText(answer);
  });

  await test.step("Share it", async () => {
    await field(page, "Title").fill("A cooled plate");
    await button(page, "Share").click();
    await expect(button(page, "Copied")).toBeVisible();
    const link = await page.evaluate(() => navigator.clipboard.readText());
    // Whoever gets the link has none of this browser's saved work.
    const stranger = await page.context().browser().newPage();
    await stranger.goto(link);
    await expect(field(stranger, "Title")).toHaveValue("A cooled plate");
    await expect(answerOn(stranger)).toHaveText(answer);
    await stranger.close();
  });
});
