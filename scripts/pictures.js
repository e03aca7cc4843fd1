// Renders the gallery's thumbnails and the manual's pictures with the playground itself.
// npm run pictures -- [NAME…]: every picture by default, or those named: an example, "readme" or "tutorial".
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { chromium } from "@playwright/test";
import { build } from "vite";
import { findBrowser, QUIET_FLAGS, WEBGPU_FLAGS } from "./browser.js";
import { fail, root, run } from "./commands.js";
import { saveScreenshot } from "./manual/screenshot.js";

const examples = join(root, "public/examples");
const README = { example: "radiating-fin", swept: "thickness" };
/** The instant that the thumbnail of a run shows, where that is not its end. A run with no end needs one. */
const INSTANTS = { "heat-sink": 60, "turing-sphere": 25, "vortex-street": 1.5 };
/** Never contacted: every request is answered from the build. */
const ORIGIN = "http://localhost";

const all = readdirSync(examples).flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []);
const pictures = [...all, "readme", "tutorial"];
const asked = process.argv.length > 2 ? process.argv.slice(2) : pictures;
const unknown = asked.find((name) => !pictures.includes(name));
if (unknown) fail(`There is no picture "${unknown}". There are ${pictures.join(", ")}.`);

// The test that plays the tutorial takes its pictures, so they show what the test has checked.
if (asked.includes("tutorial")) {
  run("npx", ["playwright", "test", "tutorial.spec"], { env: { ...process.env, VFEM_PICTURES: "1" } });
  if (asked.length === 1) process.exit(0);
}

/** Runs in the page: what is drawn, cropped, in the middle of a transparent 480×320 picture. */
async function thumbnail() {
  let source = document.querySelector(".viewer-stage canvas");
  if (!source) {
    const graph = new XMLSerializer().serializeToString(document.querySelector(".viewer-curve").ownerSVGElement);
    source = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(graph)}` });
    await source.decode();
  }
  const { width, height } = source;
  const whole = new OffscreenCanvas(width, height).getContext("2d");
  whole.drawImage(source, 0, 0);
  const { data } = whole.getImageData(0, 0, width, height);
  let [left, right, top, bottom] = [width, 0, height, 0];
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (data[4 * pixel + 3] === 0) continue;
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x + 1), Math.min(top, y), Math.max(bottom, y + 1)];
  }
  if (right === 0) return undefined;
  const canvas = Object.assign(document.createElement("canvas"), { width: 480, height: 320 });
  const context = Object.assign(canvas.getContext("2d"), { imageSmoothingQuality: "high" });
  const [w, h] = [right - left, bottom - top];
  const scale = Math.min(448 / w, 300 / h);
  context.drawImage(whole.canvas, left, top, w, h, 240 - (scale * w) / 2, 160 - (scale * h) / 2, scale * w, scale * h);
  return canvas.toDataURL("image/webp", 0.8).split(",")[1];
}

/** The step with its run cut short at an instant, in steps of the same length. */
function endingAt(step, to) {
  if (!step.time || to === undefined) return step;
  const { steps, tolerance, scheme } = step.time;
  return { ...step, time: { to, steps: steps && Math.round((steps * to) / step.time.to), tolerance, scheme } };
}

async function open(page, search) {
  await page.goto(`${ORIGIN}/?backend=cpu&${search}`);
  await page
    .getByRole("status", { name: "Solver status" })
    .filter({ hasText: /^Solved/ })
    .waitFor({ state: "attached" });
  for (let picture; ; ) {
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    await page.locator(".viewer-stage canvas, .viewer-curve").first().waitFor();
    // The picture is finished once two in a row are the same.
    const next = await page.evaluate(thumbnail);
    if (next && next === picture) return Buffer.from(next, "base64");
    picture = next;
  }
}

const site = mkdtempSync(join(tmpdir(), "vfem-pictures-"));
const browser = await chromium.launch({ executablePath: findBrowser(), args: [...WEBGPU_FLAGS, ...QUIET_FLAGS] });
try {
  await build({ root, logLevel: "error", build: { outDir: site, emptyOutDir: true } });
  const newPage = async (viewport, deviceScaleFactor) => {
    // With reduced motion, a run shows its last instant and a mode stands still.
    const look = { colorScheme: "light", reducedMotion: "reduce" };
    const context = await browser.newContext({ viewport, deviceScaleFactor, ...look });
    context.setDefaultTimeout(900_000);
    await context.route("**/*", (route) => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill({ path: join(site, pathname === "/" ? "index.html" : pathname) }).catch(() => route.abort());
    });
    return context.newPage();
  };

  const small = await newPage({ width: 640, height: 520 }, 1.5);
  await small.route("**/examples/*.json", (route) => {
    const { pathname } = new URL(route.request().url());
    const problem = JSON.parse(readFileSync(join(site, pathname), "utf8"));
    const steps = problem.steps.map((step) => endingAt(step, INSTANTS[basename(pathname, ".json")]));
    return route.fulfill({ json: { ...problem, steps, view: { ...problem.view, axes: false, beside: undefined } } });
  });
  for (const name of all.filter((name) => asked.includes(name))) {
    writeFileSync(join(examples, `${name}.webp`), await open(small, `embed=1&example=${name}`));
    console.log(`public/examples/${name}.webp`);
  }

  if (asked.includes("readme")) {
    const large = await newPage({ width: 1280, height: 820 }, 1.5);
    await open(large, `example=${README.example}`);
    await large.getByRole("button", { name: `Sweep ${README.swept}` }).click();
    await large
      .getByRole("status", { name: "Sweep status" })
      .filter({ hasText: /^\d+ values solved/ })
      .waitFor();
    await saveScreenshot(large, "playground");
  }
} finally {
  await browser.close();
  rmSync(site, { recursive: true, force: true });
}
