import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { chromium } from "@playwright/test";
import sirv from "sirv";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { findBrowser, QUIET_FLAGS } from "../../scripts/browser.js";
import * as vfem from "../../src/index.ts";
import { EXAMPLES, example } from "../examples.ts";
import { findFirefox, scratchFolder } from "../external.ts";
import { bundle } from "./bundle.ts";
import { fingerprints } from "./fingerprints.js";

const scratch = scratchFolder();
const firefox = findFirefox();

const everyFunction =
  "sin(x)+cos(y)+tan(x/3)+asin(x/3)+acos(y/3)+atan2(y,x+2)+sinh(x)+cosh(y)+tanh(x)+asinh(y)+exp(x)+log(3+y)+log10(3+x)+cbrt(y)+(3+x)^1.3+erf(x)+hypot(x,y)";
const ellipse = { shape: "ellipse", radii: [1, "1/e"], rotation: 25 };
const problems = {
  ...Object.fromEntries(EXAMPLES.map((name) => [name, example(name)])),
  adapted: JSON.parse(readFileSync("test/fixtures/version-1/adapted.json", "utf8")),
  sized: { mesh: { type: "shapes", shapes: [ellipse], size: `0.003*(${everyFunction})`, refine: 1 } },
  mapped: { mesh: { type: "box", cells: [20, 20], map: ["x", "y", everyFunction], refine: 1 } },
  sphere: { mesh: { type: "sphere", refine: 1 } },
};

const PAGE = `<script type="module">
  import * as vfem from "./vfem.js";
  import { fingerprints } from "./fingerprints.js";
  const problems = await (await fetch("problems.json")).json();
  const found = await fingerprints(vfem, problems).catch((error) => ({ error: String(error) }));
  await fetch("report", { method: "POST", body: JSON.stringify(found) });
</script>`;

/** With these, Firefox shows no first-run page, and sends whatever it would ask of other hosts to the test's own server. */
const firefoxPreferences = (port) => ({
  "datareporting.policy.dataSubmissionEnabled": false,
  "browser.aboutwelcome.enabled": false,
  "network.dns.disabled": true,
  "network.proxy.type": 1,
  "network.proxy.failover_direct": false,
  ...{ "network.proxy.http": "127.0.0.1", "network.proxy.http_port": port },
  ...{ "network.proxy.ssl": "127.0.0.1", "network.proxy.ssl_port": port },
});

describe("every engine makes the same meshes", () => {
  const server = createServer();
  const url = () => `http://127.0.0.1:${server.address().port}/`;
  const report = async () => (await once(server, "report"))[0];
  let inNode = {};

  beforeAll(async () => {
    await bundle(scratch("site"));
    writeFileSync(scratch("site/index.html"), PAGE);
    writeFileSync(scratch("site/problems.json"), JSON.stringify(problems));
    const files = sirv(scratch("site"));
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
    const profile = scratch("profile");
    mkdirSync(profile);
    const lines = Object.entries(firefoxPreferences(server.address().port)).map(
      ([key, value]) => `user_pref("${key}", ${JSON.stringify(value)});`,
    );
    writeFileSync(`${profile}/user.js`, lines.join("\n"));
    const env = { ...process.env, HOME: profile };
    const browser = spawn(firefox, ["--headless", "--no-remote", "--profile", profile, url()], {
      stdio: "ignore",
      env,
    });
    const exit = once(browser, "exit");
    try {
      expect(await Promise.race([report(), exit])).toEqual(inNode);
    } finally {
      browser.kill();
      await exit;
    }
  });
});
