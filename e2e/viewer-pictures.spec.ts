import { readdirSync, readFileSync } from "node:fs";
import { interpolateViridis } from "d3-scale-chromatic";
import { ALL } from "../test/tier.ts";
import { button, expect, openProblem, solved, test } from "./page.ts";
import { drawn, painting, pane, placesOn, readout } from "./viewer-page.ts";

const EXAMPLES = readdirSync("public/examples").flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []);
/** One of each kind of picture, for the usual run. */
const SOME =
  /^(poisson-1d|poisson-4d|condenser|elasticity-3d|sphere-surface|cylinder-flow|heat-sink|two-drums|pressure-vessel|scattering|unit-cell)/;
const BLANK = [0xd3, 0xd7, 0xde];
const viridis = (t) => [1, 3, 5].map((at) => Number.parseInt(interpolateViridis(t).slice(at, at + 2), 16));

/** Waits until the colours at fractions of the way across the picture are within a few levels of these. */
async function expectColours(page, expected: [number, number[]][]) {
  const worst = async () => {
    const { colours } = await drawn(
      page,
      expected.map(([x]) => [x, 0.4]),
    );
    return Math.max(...colours.flatMap((rgb, i) => [0, 1, 2].map((k) => Math.abs(rgb[k] - expected[i][1][k]))));
  };
  await expect.poll(worst).toBeLessThanOrEqual(4);
}

test("gallery problems open on their own views, with a field drawn", async ({ page }) => {
  test.setTimeout(600_000);
  expect(EXAMPLES.length).toBeGreaterThanOrEqual(21);
  for (const name of EXAMPLES) {
    await test.step(name, async () => {
      expect((await page.request.get(`examples/${name}.webp`)).headers()["content-type"]).toBe("image/webp");
      if (!ALL && !SOME.test(name)) return;
      await page.goto(`./?example=${name}&backend=cpu`);
      const { steps } = JSON.parse(readFileSync(`public/examples/${name}.json`, "utf8"));
      const inTime = steps.some((step) => step.time);
      // A run may start from rest and take minutes, so it is played only until it has something to show.
      await (inTime ? button(page, "Play").click() : solved(page));
      if (name === "poisson-1d") await expect(page.locator(".viewer-curve")).toHaveAttribute("d", /^M(.+?L){20}/);
      else {
        await placesOn(page);
        await expect.poll(async () => (await drawn(page)).hues, { timeout: 120_000 }).toBeGreaterThan(12);
        expect(await pane(page).locator(".viewer-tick").count()).toBeGreaterThan(1);
      }
      await expect(page.locator(".viewer-note")).toHaveCount(0);
    });
  }
});

test("colours come from the interpolated value, at any size of value or coordinate", async ({ page }) => {
  const across = [0.1, 0.5, 0.8].map((x) => [x, viridis(x)]);
  // On two triangles, a blend of the corners' colours would give brown in the middle, not teal.
  await openProblem(page, painting("1e-9*x", { cells: [1, 1] }));
  await expectColours(page, across);
  const site = { cells: [1, 1], min: [500_000, 5_400_000], max: [500_001, 5_400_001] };
  await openProblem(page, painting("310+1e-4*(x-500000)", site));
  await expectColours(page, across);
  await expect(page.locator(".viewer-tick").nth(1)).toHaveText(/^310\.0000\d$/);

  await openProblem(page, painting("1+99*x", { cells: [1, 1] }, { log: true }));
  await expectColours(
    page,
    [0.3, 0.7].map((x) => [x, viridis(Math.log10(1 + 99 * x) / 2)]),
  );
  await openProblem(page, painting("x", { cells: [1, 1] }, { range: [0.5, 2.5] }));
  await expectColours(page, [
    [0.2, viridis(0)],
    [0.9, viridis(0.2)],
  ]);
  await openProblem(page, painting("7", { cells: [3, 3] }));
  await expectColours(page, [
    [0.1, viridis(0.5)],
    [0.9, viridis(0.5)],
  ]);
  await expect(page.locator(".viewer-tick")).toHaveText(["7"]);
});

test("what has no value is grey, and a field on a boundary or a curve is drawn there", async ({ page }) => {
  const halves = painting("x", { cells: [2, 2], labels: [{ label: 2, dimension: 2, where: "x > 0.5" }] });
  halves.steps[0].equations[0].regions = [2];
  await openProblem(page, halves);
  await expectColours(page, [
    [0.25, BLANK],
    [0.75, viridis(0.5)],
  ]);

  const rim = painting("x", { cells: [2, 2] });
  rim.steps[0].equations[0].dimension = 1;
  await openProblem(page, rim);
  await expectColours(page, [
    [0.1, BLANK],
    [0.9, BLANK],
    [0.994, viridis(1)],
  ]);

  await openProblem(page, painting("z", { cells: [99], max: [12], map: ["cos(x)", "sin(x)", "x/4"] }));
  await expect.poll(async () => (await drawn(page)).hues).toBeGreaterThan(12);
});

test("a view that no longer fits falls back and says so", async ({ page }) => {
  const view = {
    show: "T",
    cut: {},
    slice: [3],
    line: [
      [0, 0, 0],
      [1, 1, 1],
    ],
    inspect: { node: 999 },
    hide: [1],
  };
  await openProblem(page, painting("x", { cells: [1, 1] }, { ...view, edges: false }));
  await expect(page.locator(".viewer-note")).toHaveText(/^Showing u in place of "T"/);
  await expectColours(page, [[0.5, viridis(0.5)]]);
  await expect(page.getByRole("img", { name: "u runs from 0 to 1 along the line." })).toBeVisible();
});

test("a lost WebGL context is replaced, with the same picture", async ({ page }) => {
  await openProblem(page, painting("x", { cells: [1, 1] }));
  await expectColours(page, [[0.5, viridis(0.5)]]);
  const lost = await page.locator("canvas").elementHandle();
  await lost.evaluate((canvas) => canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
  await expect.poll(() => lost.evaluate((canvas) => canvas.isConnected)).toBe(false);
  await expectColours(page, [[0.5, viridis(0.5)]]);
});

test("without WebGL the page says so, and the probe still reads values", async ({ page }) => {
  await page.addInitScript(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await openProblem(page, painting("7", { cells: [1, 1] }));
  await expect(pane(page)).toContainText("This browser has no WebGL 2");
  await pane(page).hover();
  expect((await readout(page)).value).toBe(7);
});

test("a new solution sends only its values, nothing is drawn at rest, and old cuts are freed", async ({ page }) => {
  await page.addInitScript(() => {
    const tally = { buffers: 0, textures: 0, sent: [], draws: 0 };
    const watch = (name, note) => {
      const original = WebGL2RenderingContext.prototype[name];
      WebGL2RenderingContext.prototype[name] = function (...args) {
        note(args);
        return original.apply(this, args);
      };
    };
    watch("createBuffer", () => tally.buffers++);
    watch("deleteBuffer", () => tally.buffers--);
    watch("createTexture", () => tally.textures++);
    watch("deleteTexture", () => tally.textures--);
    watch("bufferData", ([, data]) => tally.sent.push(data.byteLength));
    watch("bufferSubData", ([, , data]) => tally.sent.push(data.byteLength));
    watch("drawElements", () => tally.draws++);
    window.tally = tally;
  });
  const afterFrames = () =>
    page.evaluate(async () => {
      for (let frame = 0; frame < 6; frame++) await new Promise(requestAnimationFrame);
      return { ...window.tally, sent: window.tally.sent.splice(0) };
    });
  const parameters = { k: { value: 1, min: 1, max: 3, step: 1 } };
  await openProblem(page, painting("k*x", { cells: [8, 8, 8] }, {}, { parameters }));
  await placesOn(page);
  const first = await afterFrames();
  expect((await afterFrames()).draws).toBe(first.draws);

  await page.getByRole("slider", { name: "k", exact: true }).press("ArrowRight");
  await expect(page.locator(".viewer-bar")).toContainText("max 2");
  // Two floats for each of the surface's nodes: for the preview, and for the verified answer if that has come too.
  const values = 8 * (9 ** 3 - 7 ** 3);
  expect([[values], [values, values]]).toContainEqual((await afterFrames()).sent);

  await page.getByRole("button", { name: "Display" }).click();
  await page.getByRole("checkbox", { name: "Cutting plane" }).check();
  const cut = await afterFrames();
  for (let step = 0; step < 5; step++) await page.getByRole("slider", { name: "Cut" }).press("ArrowUp");
  await page.getByRole("slider", { name: "k", exact: true }).press("ArrowRight");
  await expect(page.locator(".viewer-bar")).toContainText("max 3");
  const moved = await afterFrames();
  expect(moved.sent.length).toBeGreaterThan(5);
  expect([moved.buffers, moved.textures]).toEqual([cut.buffers, cut.textures]);
});
