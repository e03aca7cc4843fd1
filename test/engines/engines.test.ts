import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { chromium } from "@playwright/test";
import sirv from "sirv";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { findBrowser, QUIET_FLAGS } from "../../scripts/browser.js";
import { slidingPoisson } from "../../src/benchmark/problems.ts";
import * as vfem from "../../src/index.ts";
import { EXAMPLES, example } from "../examples.ts";
import { findFirefox, scratchFolder } from "../external.ts";
import { bundle } from "./bundle.ts";
import { findLavapipe, reportFromFirefox } from "./firefox.ts";
import { fingerprints } from "./tasks.js";

const scratch = scratchFolder();
const firefox = findFirefox();

const everyFunction =
  "sin(x)+cos(y)+tan(x/3)+asin(x/3)+acos(y/3)+atan2(y,x+2)+sinh(x)+cosh(y)+tanh(x)+asinh(y)+exp(x)+log(3+y)+log10(3+x)+cbrt(y)+(3+x)^1.3+erf(x)+hypot(x,y)";
const ellipse = { shape: "ellipse", radii: [1, "1/e"], rotation: 25 };
const problems = {
  ...Object.fromEntries(EXAMPLES.map((name) => [name, example(name)])),
  "convection-2d": example("convection-2d", { resolution: 64 }),
  adapted: JSON.parse(readFileSync("test/fixtures/version-1/adapted.json", "utf8")),
  sized: { mesh: { type: "shapes", shapes: [ellipse], size: `0.003*(${everyFunction})`, refine: 1 } },
  mapped: { mesh: { type: "box", cells: [20, 20], map: ["x", "y", everyFunction], refine: 1 } },
  sphere: { mesh: { type: "sphere", refine: 1 } },
};

/** One for each method, and the one whose assembly is the longest for a node. */
const GALLERY = {
  ...Object.fromEntries(
    ["poisson-4d-mixed", "full-operator-2d", "helmholtz-2d", "cook-membrane"].map((name) => [name, example(name)]),
  ),
  sliding: slidingPoisson([40, 40], 1),
};

const pageFor = (task, file) => `<script type="module">
  import * as vfem from "./vfem.js";
  import { ${task} } from "./tasks.js";
  const problems = await (await fetch("${file}")).json();
  const found = await ${task}(vfem, problems).catch((error) => ({ [String(error)]: {} }));
  await fetch("report", { method: "POST", body: JSON.stringify(found) });
</script>`;

describe("every engine makes the same meshes", () => {
  const server = createServer();
  const url = () => `http://127.0.0.1:${server.address().port}/`;
  const report = async () => (await once(server, "report"))[0];
  let inNode = {};

  beforeAll(async () => {
    await bundle(scratch("site"));
    writeFileSync(scratch("site/index.html"), pageFor("fingerprints", "problems.json"));
    writeFileSync(scratch("site/gallery.json"), JSON.stringify(GALLERY));
    writeFileSync(scratch("site/problems.json"), JSON.stringify(problems));
    const files = sirv(scratch("site"), { dev: true });
    server.on("request", async (request, response) => {
      if (request.url !== "/report") return files(request, response);
      server.emit("report", await json(request));
      response.end();
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    inNode = await fingerprints(vfem, problems);
  });
  afterAll(() => server.close());

  it("and Node makes those that it made with its own functions", () => {
    expect([inNode["convection-2d"].nodes, inNode.adapted.nodes]).toEqual([3596, 3984]);
  });

  it("Chromium", async () => {
    const browser = await chromium.launch({ executablePath: findBrowser(), args: QUIET_FLAGS });
    try {
      const [found] = await Promise.all([report(), (await browser.newPage()).goto(url())]);
      expect(found).toEqual(inNode);
    } finally {
      await browser.close();
    }
  });

  it.runIf(firefox)("Firefox", async () => {
    expect(await reportFromFirefox(server, scratch("profile"), { command: [firefox, "--headless"] })).toEqual(inNode);
  });

  const driver = findLavapipe();
  it.runIf(firefox && driver)(
    "and Firefox's WebGPU, with another compiler and another driver, solves as the CPU does",
    async () => {
      writeFileSync(scratch("site/index.html"), pageFor("solveOnWebGpu", "gallery.json"));
      const flags =
        "dom.webgpu.enabled dom.webgpu.workers.enabled gfx.webgpu.ignore-blocklist gfx.webgpu.force-enabled";
      const found = await reportFromFirefox(server, scratch("webgpu-profile"), {
        command: ["xvfb-run", "--auto-servernum", firefox],
        preferences: Object.fromEntries(flags.split(" ").map((flag) => [flag, true])),
        env: { VK_ICD_FILENAMES: driver },
      });
      expect(Object.keys(found)).toEqual(Object.keys(GALLERY));
      for (const [name, { solved, previewed }] of Object.entries(found)) {
        expect(solved, name).toMatchObject({ backend: "gpu", notes: [] });
        expect(solved.difference, name).toBeLessThan(1e-8);
        if (!previewed) continue;
        expect(previewed, name).toMatchObject({ backend: "gpu", notes: [], waits: 1 });
        expect(previewed.difference, name).toBeLessThan(1e-3);
      }
      expect(found.sliding.previewed).toBeDefined();
    },
    240_000,
  );
});
