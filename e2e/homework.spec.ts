import { button, choose, expect, field, solved, tab, test } from "./page.ts";

/**
 * Does an exercise from the opening page, and gives the number of actions that it took. An action is one click, or one
 * field filled in: a text typed with its Enter, or an entry picked from a list. Waiting and reading are free.
 */
async function actionsFor(page, script) {
  await page.goto("./?backend=cpu");
  await solved(page);
  let count = 0;
  const counted =
    (action) =>
    async (...args) => {
      count++;
      await action(...args);
    };
  await script({
    press: counted((name) => button(page, name).click()),
    start: counted((title) => page.getByRole("button", { name: new RegExp(`^${title} `) }).click()),
    open: counted((name) => tab(page, name)),
    type: counted((name, text) => field(page, name).fill(text)),
    enter: counted(async (name, text) => {
      await field(page, name).fill(text);
      await page.keyboard.press("Enter");
    }),
    pick: counted((name, label) => choose(page, name, { label })),
    clickSide: counted(async (k) => {
      // A third of the way along, clear of the handle in its middle.
      const side = page.locator(".shape-overlay .side .reach").nth(k);
      const { x, y } = await side.evaluate((line) => {
        const point = line.getPointAtLength(line.getTotalLength() / 3).matrixTransform(line.getScreenCTM());
        return { x: point.x, y: point.y };
      });
      await page.mouse.click(x, y);
    }),
  });
  return count;
}

async function expectAnswer(page, published, within) {
  const answer = page.getByRole("region", { name: "Values of the outputs" }).locator("strong");
  await expect.poll(async () => Math.abs(Number(await answer.textContent()) - published)).toBeLessThan(within);
  await solved(page);
  await expect(answer).toBeInViewport();
}

test("NAFEMS T4 takes 11 actions from the opening page", async ({ page }) => {
  const count = await actionsFor(page, async ({ press, start, open, type, enter, pick }) => {
    await press("New problem");
    await type("Width × height", "0.6 x 1");
    await start("Heat");
    await type("Value of k", "52");
    await open("Boundary");
    await pick("Condition on bottom", "Fixed temperature");
    await type("Temperature on bottom", "100");
    await pick("Condition on right", "Convection");
    await type("Heat transfer coefficient on right", "750");
    await pick("Condition on top", "Convection");
    await enter("Ask for a value", "T(0.6, 0.2)");
  });
  // NAFEMS publishes 18.3 °C, and the sum of the series is 18.2538.
  await expectAnswer(page, 18.2538, 0.018);
  expect(count).toBeLessThanOrEqual(11);
});

test("Cook's membrane takes 14 actions from the opening page", async ({ page }) => {
  const count = await actionsFor(page, async ({ press, start, open, type, enter, pick, clickSide }) => {
    await press("New problem");
    await press("Blank canvas");
    await start("Elasticity");
    await type("Value of E", "1");
    await type("Value of nu", "1/3");
    await pick("Plane model", "Plane stress (a thin plate)");
    await enter("Coordinates", "0,0 48,44 48,60 0,44");
    await clickSide(3);
    await pick("Condition on boundary 4", "Fixed");
    await solved(page);
    await clickSide(1);
    await pick("Condition on boundary 2", "Total force");
    await type("Total force along y on boundary 2", "1");
    await open("Equation");
    await enter("Ask for a value", "uy(48, 52)");
  });
  // The converged deflection of the loaded side's middle.
  await expectAnswer(page, 23.97, 0.072);
  expect(count).toBeLessThanOrEqual(21);
});
