import { readJson } from "./numbers.ts";
import { button, expect, expectAccessible, field, openProblem, test } from "./page.ts";
import { drawn, turnOn } from "./viewer-page.ts";

test.use({ viewport: { width: 900, height: 640 } });

/** Of the rectangle 1.5 × 1, by the numbers of half waves along its sides. */
const FREQUENCIES = [
  [1, 1],
  [2, 1],
  [1, 2],
  [3, 1],
].map(([m, n]) => Math.hypot(m / 1.5, n) / 2);

test("a mode is picked from the spectrum, shows its nodal line, vibrates and sounds", async ({ page }) => {
  await page.addInitScript(() => {
    window.tones = [];
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function (when) {
      window.tones.push(this.frequency.value);
      start.call(this, when);
    };
  });
  await openProblem(page, readJson("test/fixtures/version-1/view-of-modes.json"));
  const modes = page.getByRole("radiogroup", { name: "Mode" }).getByRole("radio");
  await expect(modes.nth(2)).toBeChecked();
  for (const [k, frequency] of FREQUENCIES.entries()) {
    const label = await modes.nth(k).getAttribute("aria-label");
    expect(Number(/f = (.*)/.exec(label)[1])).toBeCloseTo(frequency, 2);
  }
  await expectAccessible(page);

  const colours = async (...places) => (await drawn(page, places)).colours;
  const signs = async (...places) =>
    (await colours(...places)).map(([red, , blue]) => Math.sign(Math.trunc((red - blue) / 60)));
  const product = async (...places) => (await signs(...places)).reduce((a, b) => a * b);
  const [lowLeft, lowRight, highLeft] = [
    [0.25, 0.25],
    [0.75, 0.25],
    [0.25, 0.75],
  ];
  await expect.poll(() => product(lowLeft, highLeft)).toBe(-1);
  await modes.nth(1).check();
  await expect(page.locator(".viewer-caption")).toContainText("mode 2");
  await expect.poll(() => product(lowLeft, lowRight)).toBe(-1);
  expect(await product(lowLeft, highLeft)).toBe(1);
  const middle = async () => (await colours([0.5, 0.4]))[0][1];
  expect(await middle()).toBeGreaterThan(200);
  await turnOn(page, "Display", "Nodal lines");
  await expect.poll(middle).toBeLessThan(120);

  const [atRest] = await signs(lowLeft);
  await button(page, "Play").click();
  await expect.poll(() => signs(lowLeft), { intervals: [130] }).toEqual([-atRest]);
  await button(page, "Pause").click();
  await expect.poll(() => signs(lowLeft)).toEqual([atRest]);

  expect(await page.evaluate(() => window.tones)).toEqual([]);
  await button(page, "Hear the drum").click();
  const tones = await page.evaluate(() => window.tones);
  expect(tones).toHaveLength(4);
  for (const [k, tone] of tones.entries()) expect(tone / 220).toBeCloseTo(FREQUENCIES[k] / FREQUENCIES[0], 2);

  await field(page, "Number of modes").fill("1");
  await expect(modes).toHaveCount(1);
  await expect(page.locator(".viewer-caption")).toContainText("mode 1");
  await button(page, "Steady").click();
  await expect(modes).toHaveCount(0);
  await button(page, "Modes").click();
  await expect(modes).toHaveCount(1);
});
