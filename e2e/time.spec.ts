import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { ALL_FORMATS, BufferSource, Input } from "mediabunny";
import { encodeLink } from "../src/problem/link.ts";
import { readJson, savedProblem } from "./numbers.ts";
import { button, expect, expectAccessible, field, openProblem, solved, status, test } from "./page.ts";
import { drag, pane, placesOn, readout } from "./viewer-page.ts";

test.use({ viewport: { width: 900, height: 640 } });

/** u = exp(−k π² t) sin(π x) */
const cooling = (time = { to: 0.2, frames: 20 }) => ({
  version: 1,
  title: "Rod",
  parameters: { k: { value: 1, min: 1, max: 2, step: 1 } },
  mesh: { type: "box", cells: [12, 1] },
  steps: [
    {
      solve: ["u"],
      degree: 2,
      initial: "sin(pi*x)",
      time,
      equations: [{ dt: 1, operator: { A: "k" } }],
      boundary: [{ labels: [1, 2], dirichlet: 0 }],
    },
  ],
  outputs: { middle: { value: "u", at: [0.5, 0.5] }, outside: { value: "u", at: [5, 5] } },
});

const decay = (kt) => Math.exp(-(Math.PI ** 2) * kt);
const timeLine = (page) => page.getByRole("slider", { name: "Time" });
const now = async (page) => Number(await timeLine(page).getAttribute("aria-valuetext"));
const output = async (page) => Number(await page.locator(".output strong").first().innerText());

async function exported(page, format) {
  const [download] = await Promise.all([
    page.waitForEvent("download", { timeout: 0 }),
    page.getByRole("button", { name: format }).click(),
  ]);
  return readFileSync(await download.path());
}

test("a run is played, scrubbed and stepped under one colour bar, follows a slider, and is exported", async ({
  page,
}) => {
  await openProblem(page, cooling());
  // With reduced motion it waits at its last instant.
  await expect(page.locator(".viewer-caption")).toHaveText("t = 0.2");
  expect(await output(page)).toBeCloseTo(decay(0.2), 3);
  await expect(page.getByRole("region", { name: "Values of the outputs" })).toContainText("outsideNo value");
  const ticks = page.locator(".viewer-tick");
  await expect(ticks.last()).toHaveText("1");
  await expect(page.getByRole("img", { name: /^middle against time, from 0\.13\d+ to 1$/ })).toBeVisible();
  await expectAccessible(page);

  await timeLine(page).fill("5");
  await expect.poll(() => output(page)).toBeCloseTo(decay(0.05), 3);
  await expect(page.locator(".viewer-bar")).toContainText("max 0.61");
  await expect(ticks.last()).toHaveText("1");
  for (const key of [".", ".", ",", "ArrowRight"]) await page.keyboard.press(key);
  expect(await now(page)).toBe(0.07);

  await page.getByRole("slider", { name: "k", exact: true }).press("End");
  await expect.poll(() => output(page)).toBeCloseTo(decay(2 * 0.07), 3);
  await solved(page);
  expect(await now(page)).toBe(0.07);

  await page.getByRole("combobox", { name: "Show" }).selectOption({ label: "∂u/∂t" });
  await pane(page).hover({
    position: await page.locator("canvas").evaluate((c) => ({ x: c.clientWidth / 2, y: c.clientHeight / 2 })),
  });
  const { value, point } = await readout(page);
  expect(value / (-2 * Math.PI ** 2 * decay(0.14) * Math.sin(Math.PI * point[0]))).toBeCloseTo(1, 1);

  await button(page, "Export").click();
  const rows = String(await exported(page, /^History/))
    .trim()
    .split("\n");
  expect([rows[0], rows.length]).toEqual(["t,middle", 22]);
  expect(Number(rows[11].split(",")[1])).toBeCloseTo(decay(0.2), 3);
  const files = unzipSync(await exported(page, /^PVD/));
  expect(Object.keys(files)).toHaveLength(22);
  expect(strFromU8(files["rod.pvd"])).toMatch(/timestep="0.2".*rod-0020.vtu/);
  const video = new Input({ source: new BufferSource(await exported(page, /^Video/)), formats: ALL_FORMATS });
  expect((await (await video.getPrimaryVideoTrack()).computePacketStats()).packetCount).toBe(21);
  await page.keyboard.press("Escape");

  await pane(page).press(">");
  await expect(page.getByRole("combobox", { name: "Speed" })).toHaveValue("2");
  await pane(page).press(" ");
  await expect(button(page, "Pause")).toBeVisible();
  await expect.poll(() => now(page)).toBe(0.2);
  await expect(button(page, "Play")).toBeVisible();
});

test("a run with no end takes paint, and a slider acts on it without starting it again", async ({ page }) => {
  const problem = readJson("test/fixtures/version-1/view-of-a-run.json");
  await page.goto(`./?backend=cpu#${encodeLink(problem)}`);
  await expect(status(page)).toContainText("Paused on CPU");
  const at = await placesOn(page);
  await drag(page, at(0.3, 0.5), at(0.7, 0.5));
  await expect(page.locator(".viewer-bar")).toContainText("max 3");
  await page.mouse.move(...at(0.5, 0.9));
  await expect.poll(async () => (await readout(page)).value).toBe(0);
  // On average the brush paints out to three quarters of its radius.
  const reach = 0.75 * 0.25 * Math.SQRT1_2;
  await expect.poll(async () => (await output(page)) / (3 * (0.8 * reach + Math.PI * reach ** 2))).toBeGreaterThan(0.9);

  await button(page, "Play").click();
  await expect.poll(() => now(page)).toBeGreaterThan(0.3);
  await page.getByRole("slider", { name: "k", exact: true }).press("Home");
  const moved = await now(page);
  await expect.poll(() => now(page)).toBeGreaterThan(moved + 0.3);
  await button(page, "Pause").click();
  // The walls keep the heat in, and with k = 0 it stays where it is.
  expect((await output(page)) / (3 * (0.8 * reach + Math.PI * reach ** 2))).toBeCloseTo(1, 0);
  const bar = await page.locator(".viewer-bar").textContent();
  expect(bar).toMatch(/max [12]\./);
  const paused = await now(page);
  for (let step = 0; step < 5; step++) {
    await button(page, "Next frame").click();
    await expect.poll(() => now(page)).toBeCloseTo(paused + 0.01 * (step + 1), 6);
  }
  await expect(page.locator(".viewer-bar")).toHaveText(bar);
  expect((await savedProblem(page)).view).toEqual(problem.view);

  await button(page, "Restart").click();
  await expect.poll(() => output(page)).toBe(0);
});

test("a blow-up keeps its frames, and says when and why", async ({ page }) => {
  // u = 1/(1 − t)
  const step = {
    solve: ["u"],
    initial: 1,
    time: { to: 2, frames: 20, tolerance: 1e-2 },
    equations: [{ pde: "dt(u) = lap(u) + u^2" }],
  };
  await page.goto(
    `./#${encodeLink({ version: 1, mesh: { type: "box", cells: [2, 2] }, steps: [step], outputs: { top: { max: "u" } } })}`,
  );
  await expect(page.getByRole("alert")).toContainText(/at t = (0\.9|1).*The frames so far are kept/);
  await expect(status(page)).toHaveText("Stopped before the end");
  await timeLine(page).fill("5");
  await expect.poll(() => output(page)).toBeCloseTo(2, 1);
});

test("one control takes a typed equation from steady to in time, with the sign that diffuses", async ({ page }) => {
  const { steps, ...rest } = cooling();
  await openProblem(page, { ...rest, steps: [{ ...steps[0], time: undefined, equations: [{ pde: "k*lap(u) = 0" }] }] });
  await expect(page.getByRole("region", { name: "Player" })).toBeHidden();
  await button(page, "In time").click();
  await expect(field(page, "End of the run")).toHaveValue("0.1");
  await expect(field(page, "Typed equation")).toHaveValue("k*lap(u) = 0 + dt(u)");
  await expect(page.getByRole("region", { name: "Typeset equation" })).toContainText("at t = 0");
  await expect.poll(() => output(page)).toBeCloseTo(decay(0.1), 3);
  await field(page, "End of the run").fill("0.05");
  await button(page, "Steady").click();
  await expect(page.getByRole("region", { name: "Player" })).toBeHidden();
  await button(page, "In time").click();
  await expect(field(page, "End of the run")).toHaveValue("0.05");
});

test("an embed plays by itself, but not off screen or in a hidden tab", async ({ page, baseURL }) => {
  await page.emulateMedia({ reducedMotion: "no-preference" });
  const address = `${baseURL}?embed=1&backend=cpu#${encodeLink(cooling({ interval: 0.001 }))}`;
  const body = `<link rel="icon" href="data:,"><iframe src="${address}" width="300" height="300" style="margin-bottom: 200vh"></iframe>`;
  await page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto("course.html");
  const frame = page.frameLocator("iframe");
  const advance = async () => {
    const before = await now(frame);
    await page.waitForTimeout(400);
    return (await now(frame)) - before;
  };
  const hide = (hidden) =>
    frame.locator("body").evaluate((_, value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, hidden);
  await expect.poll(advance).toBeGreaterThan(0);
  await page.evaluate(() => scrollTo(0, 600));
  await expect(frame.locator("canvas")).toHaveCount(0);
  expect(await advance()).toBe(0);
  await page.evaluate(() => scrollTo(0, 0));
  await expect.poll(advance).toBeGreaterThan(0);
  await hide(true);
  expect(await advance()).toBe(0);
  await hide(false);
  await expect.poll(advance).toBeGreaterThan(0);
});
