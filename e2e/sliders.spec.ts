import { button, expect, openProblem, solved, status, tab, test } from "./page.ts";
import { drawn, painting, placesOn } from "./viewer-page.ts";

const ramp = (view = {}) => ({
  version: 1,
  parameters: { k: { value: 1, min: 1, max: 9, step: 1 } },
  mesh: { type: "box", cells: [6, 6] },
  steps: [
    {
      solve: ["u"],
      equations: [{ operator: { A: 1 } }],
      boundary: [
        { labels: [1], dirichlet: 0 },
        { labels: [2], dirichlet: "k" },
      ],
    },
  ],
  solver: { method: "cg" },
  view,
});

const slider = (page) => page.getByRole("slider", { name: "k", exact: true });

test("a slider in motion gives previews by one upload each, and all else waits until it rests", async ({ page }) => {
  await page.addInitScript(() => {
    window.uploads = [];
    for (const name of ["bufferData", "bufferSubData", "texImage2D", "texSubImage2D"]) {
      const original = WebGL2RenderingContext.prototype[name];
      WebGL2RenderingContext.prototype[name] = function (...args) {
        window.uploads.push(name);
        return original.apply(this, args);
      };
    }
  });
  await page.clock.install();
  await openProblem(page, ramp({ contours: true }), "?backend=cpu");
  await placesOn(page);
  await tab(page, "Text");
  const text = page.getByRole("tabpanel").getByRole("textbox");
  const saved = () => page.evaluate(() => Object.keys(localStorage).length);
  // From here the hand rests only when the test lets time pass.
  await page.clock.pauseAt(Date.now() + 60_000);
  for (const k of [2, 3, 4]) {
    await page.evaluate(() => window.uploads.splice(0));
    await slider(page).press("ArrowRight");
    await expect(page.locator(".viewer-bar")).toContainText(`max ${k}`);
    await page.clock.runFor(150);
    expect(await page.evaluate(() => window.uploads)).toEqual(["bufferSubData"]);
    await expect(status(page)).toHaveText("Preview, not yet verified");
  }
  await expect(page.locator(".viewer-caption")).toHaveText("Preview");
  await expect(text).toContainText(/"value": 1,/);
  expect(await saved()).toBe(0);
  await button(page, "Export").dispatchEvent("click");
  await expect(page.getByRole("button", { name: "CSV" })).toBeDisabled();

  await page.clock.resume();
  await solved(page);
  await expect(page.locator(".viewer-caption")).toBeHidden();
  await expect(page.getByRole("button", { name: "CSV" })).toBeEnabled();
  await expect(text).toContainText(/"value": 4,/);
  await expect.poll(saved).toBe(1);

  // The page goes while the slider is still moving.
  await page.clock.pauseAt(Date.now() + 600_000);
  await slider(page).press("End");
  await page.reload();
  await page.clock.resume();
  await expect(slider(page)).toHaveAttribute("aria-valuetext", "9");
});

for (const [how, log, levels] of [
  ["drawn by the shader", false, [20, 40, 60, 80]],
  ["traced, on a logarithmic scale", true, [2, 5, 10, 20, 50]],
]) {
  test(`contours lie at their levels when ${how}`, async ({ page }) => {
    const view = { contours: log ? 6 : 5, log, axes: false, palette: "gray", range: [1, 100] };
    await openProblem(page, painting("1 + 99*x", { cells: [3, 2] }, view));
    await placesOn(page);
    const { width } = (await drawn(page)).box;
    const row = Array.from({ length: width }, (_, k) => [(k + 0.5) / width, 0.4]);
    const grey = (await drawn(page, row)).colours.map(([red]) => red);
    // A line stands out from the mean of the colours on its two sides.
    const sharpness = grey.map((own, k) => Math.abs(own - (grey[k - 2] + grey[k + 2]) / 2) || 0);
    const inside = (k) => k > 3 && k < width - 4;
    const peaks = row.filter(
      (_, k) => inside(k) && sharpness[k] > 25 && sharpness[k] === Math.max(...sharpness.slice(k - 3, k + 4)),
    );
    const found = peaks.map(([x]) => 1 + 99 * x).filter((u, k, all) => k === 0 || u - all[k - 1] > 0.5);
    expect(found.map(Math.round)).toEqual(levels);
  });
}

test("the status line says why a backend was taken, and switches in one click", async ({ page }) => {
  await openProblem(page, ramp());
  await solved(page, "CPU");
  await expect(button(page, "Why CPU?")).toHaveAttribute("title", /software/);
  await button(page, "Use WebGPU").click();
  await solved(page, "WebGPU");
  await expect(button(page, "Undo")).toBeDisabled();
  await button(page, "Automatic").click();
  await solved(page, "CPU");
  expect(page.url()).not.toContain("backend=");
});
