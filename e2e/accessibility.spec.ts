import { RAMP, readJson } from "./numbers.ts";
import { button, expect, expectAccessible, field, menu, openProblem, solved, tab, test } from "./page.ts";

const coupled = readJson("public/examples/coupled-condenser.json");
const problem = { ...coupled, parameters: { ...coupled.parameters, resolution: { value: 12, min: 10, max: 40 } } };

const SETTINGS = {
  "a light desktop": { colorScheme: "light", viewport: { width: 1280, height: 800 } },
  "a dark phone": { colorScheme: "dark", viewport: { width: 390, height: 800 }, hasTouch: true },
};

for (const [name, options] of Object.entries(SETTINGS)) {
  test.describe(`on ${name}`, () => {
    test.use(options);

    test("every tab and dialog fits the screen and has no serious violation", async ({ page }) => {
      const check = async () => {
        await expectAccessible(page);
        const overflowing = await page
          .locator("html, .top-bar, .tabs, .panel, .parameters, .notice, .modal-body")
          .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.className));
        expect(overflowing).toEqual([]);
      };
      await openProblem(page, problem);
      await button(page, "Settings of resolution").click();
      await field(page, "Diffusion A").fill("kappa");
      await expect(page.getByRole("region", { name: "This picture is out of date" })).toBeVisible();
      await check();
      await button(page, "Undo").click();
      await solved(page);
      for (const title of ["Boundary", "Solver", "Text", "Mesh"]) {
        await tab(page, title);
        if (title === "Mesh") await button(page, "left plate").click();
        await check();
      }
      for (const open of [
        () => button(page, "Examples").click(),
        () => button(page, "Share").click(),
        () => menu(page, "Help"),
      ]) {
        await open();
        await check();
        await page.keyboard.press("Escape");
      }
      await (options.hasTouch ? menu(page, "New problem") : button(page, "New problem").click());
      await check();
    });
  });
}

test("a condition is changed and the link shared with the keyboard alone", async ({ page }) => {
  await openProblem(page, RAMP);
  const tabTo = async (target) => {
    for (let k = 0; k < 30 && !(await target.evaluate((element) => element === document.activeElement)); k++) {
      await page.keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
  };
  await tabTo(button(page, "Share"));
  await page.keyboard.press("Enter");
  await expect(field(page, "Link")).toHaveValue(/#v1\./);
  await page.keyboard.press("Escape");
  await expect(button(page, "Share")).toBeFocused();
  await tabTo(page.getByRole("tab", { name: "Equation" }));
  await page.keyboard.press("ArrowRight");
  await tabTo(field(page, "Value of u on boundary 2"));
  await page.keyboard.type("42");
  await expect(page.getByText("max 42")).toBeVisible();
});
