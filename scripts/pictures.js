// Renders the gallery's thumbnails and the README's picture with the playground itself.
// npm run pictures -- [NAME…]: every picture by default, or the thumbnails of the examples named.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";
import { build } from "vite";
import { findBrowser, QUIET_FLAGS, WEBGPU_FLAGS } from "./browser.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const examples = join(root, "public/examples");
const README_EXAMPLE = "electrostatics";
/** The instant that the thumbnail of a run shows, where that is not its end. A run with no end needs one. */
const INSTANTS = { "heat-sink": 60, "turing-sphere": 25, "vortex-street": 1.5 };
/** Never contacted: every request is answered from the build. */
const ORIGIN = "http://localhost";

const all = readdirSync(examples).flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []);
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no example "${unknown}". The gallery has ${all.join(", ")}.`);
  process.exit(1);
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
  for (const name of asked.length > 0 ? asked : all) {
    writeFileSync(join(examples, `${name}.webp`), await open(small, `embed=1&example=${name}`));
    console.log(`public/examples/${name}.webp`);
  }

  if (asked.length === 0) {
    const large = await newPage({ width: 1280, height: 780 }, 1.5);
    await open(large, `example=${README_EXAMPLE}`);
    mkdirSync(join(root, "docs/images"), { recursive: true });
    await large.screenshot({ path: join(root, "docs/images/playground.png") });
    console.log("docs/images/playground.png");
  }
} finally {
  await browser.close();
  rmSync(site, { recursive: true, force: true });
}
