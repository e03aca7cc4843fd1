import { encodeLink } from "../src/problem/link.ts";
import { button, expect, openProblem, test } from "./page.ts";
import { drawn, painting, pane } from "./viewer-page.ts";

const FRAMES = 20;
const problem = painting("x", { cells: [1, 1] });

test("twenty embeds on one page all draw, since only those on the screen hold a canvas", async ({ page, baseURL }) => {
  const evictions = [];
  page.on("console", (message) => /Too many active WebGL/.test(message.text()) && evictions.push(message.text()));
  const frame = `<iframe src="${baseURL}?embed=1#${encodeLink(problem)}" width="240" height="220"></iframe>`;
  await page.setViewportSize({ width: 1280, height: 240 });
  const grid = "margin: 0; display: grid; grid: auto / repeat(5, 1fr); row-gap: 100px";
  const body = `<link rel="icon" href="data:,"><body style="${grid}">${frame.repeat(FRAMES)}`;
  await page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto("course.html");
  const frames = Array.from({ length: FRAMES }, (_, k) => page.frameLocator("iframe").nth(k));
  const holders = async () => {
    const counts = await Promise.all(frames.map((one) => one.locator("canvas").count()));
    return [...counts.keys()].filter((k) => counts[k] > 0);
  };
  for (const one of frames) await expect(one.getByRole("status")).toContainText("Solved");
  for (const first of [0, 5, 10, 15, 0]) {
    await page.locator("iframe").nth(first).scrollIntoViewIfNeeded();
    const row = [0, 1, 2, 3, 4].map((k) => first + k);
    await expect.poll(holders).toEqual(row);
    for (const k of row) await expect.poll(async () => (await drawn(frames[k])).hues).toBeGreaterThan(5);
  }
  expect(evictions).toEqual([]);
});

test("a picture that keeps losing its context blames the browser, not the mesh, and can be drawn again", async ({
  page,
}) => {
  await openProblem(page, problem);
  for (let loss = 0; loss < 4; loss++) {
    await expect.poll(async () => (await drawn(page)).hues).toBeGreaterThan(5);
    const canvas = await page.locator("canvas").elementHandle();
    await canvas.evaluate((own) => own.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
    await expect.poll(() => canvas.evaluate((own) => own.isConnected)).toBe(false);
  }
  await expect(pane(page)).toContainText("The browser keeps taking WebGL away from this picture.");
  await button(page, "Draw again").click();
  await expect.poll(async () => (await drawn(page)).hues).toBeGreaterThan(5);
});
