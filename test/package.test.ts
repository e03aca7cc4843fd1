import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import Ajv from "ajv/dist/2020.js";
import { build, preview } from "vite";
import { beforeAll, describe, expect, it } from "vitest";
import { findBrowser, QUIET_FLAGS, WEBGPU_FLAGS } from "../scripts/browser.js";
import { root } from "../scripts/commands.js";
import { scratchFolder } from "./external.ts";
import { ALL } from "./tier.ts";

const scratch = scratchFolder();
// Variables that npm and vitest set would leak into the installs and their builds.
const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^(npm_|NODE_ENV$|VITEST)/.test(key)));
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 26 });

const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const blocks = (language) =>
  pages.flatMap((page) =>
    [...readFileSync(join(root, page), "utf8").matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(
      ([, code], k) => ({ page, k, code }),
    ),
  );
/** What a sample's comments say that it prints. */
const promised = (code) => [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line);
const condenser = blocks("js").find(({ page }) => page === "docs/library.md").code;

function install(name, spec) {
  mkdirSync(scratch(name));
  writeFileSync(join(scratch(name), "package.json"), '{"type": "module", "private": true}');
  run(scratch(name), "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", spec);
  cpSync(join(root, "public/examples"), join(scratch(name), "public/examples"), { recursive: true });
}

beforeAll(() => {
  const [{ filename }] = JSON.parse(
    run(root, "npm", "pack", "--json", "--foreground-scripts=false", "--pack-destination", scratch("")),
  );
  install("tarball", scratch(filename));
  if (!ALL) return;

  // The working tree as a repository of its own, so that changes not yet committed are tested too.
  const files = run(root, "git", "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n");
  for (const file of files.filter((file) => existsSync(join(root, file))))
    cpSync(join(root, file), join(scratch("repository"), file));
  const git = (...args) =>
    run(scratch("repository"), "git", "-c", "user.name=test", "-c", "user.email=test@example.org", ...args);
  git("init");
  git("add", ".");
  git("commit", "--no-gpg-sign", "-m", "Snapshot");
  install("git", `git+${pathToFileURL(scratch("repository"))}`);
}, 600_000);

function runSample(folder, code) {
  writeFileSync(join(folder, "sample.js"), code);
  return run(folder, process.execPath, "sample.js").trim().split("\n");
}

describe.each(ALL ? ["tarball", "git"] : ["tarball"])("installed from a %s", (name) => {
  const folder = scratch(name);

  it("brings neither React nor three.js", () => {
    const installed = readdirSync(join(folder, "node_modules"));
    expect(installed).toContain("vfem");
    expect(installed.filter((name) => /react|three/.test(name))).toEqual([]);
  });

  it("solves the condenser in Node", () => expect(runSample(folder, condenser)).toEqual(["12 true"]));

  it("solves on the command line", () => {
    const { fields, steps } = JSON.parse(
      run(folder, "npx", "--no-install", "vfem", "solve", "public/examples/condenser.json", "--backend", "gpu"),
    );
    expect([Math.min(...fields.u), Math.max(...fields.u), steps[0].backend]).toEqual([-12, 12, "gpu"]);
  });

  it("serves the playground on loopback", async () => {
    const server = spawn(process.execPath, [join(folder, "node_modules/vfem/bin/vfem.js"), "serve", "--port", "0"]);
    try {
      const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(server.stdout, "data")));
      const [, script] = /src="\.\/(assets\/.*?\.js)"/.exec(await (await fetch(url)).text());
      expect((await fetch(url + script)).headers.get("content-type")).toMatch(/javascript/);
      expect((await (await fetch(`${url}examples/condenser.json`)).json()).version).toBe(1);
      expect((await fetch(`${url}..%2f..%2fpackage.json`)).status).toBe(404);
    } finally {
      server.kill();
    }
  });
});

describe("the installed package", () => {
  const folder = scratch("tarball");

  it.each(blocks("js"))("runs sample $k of $page, which prints what its comments say", ({ code }) => {
    expect(promised(code)).not.toEqual([]);
    expect(runSample(folder, code)).toEqual(promised(code));
  });

  it("solves on WebGPU from the library, and lets Node end", () => {
    const code = condenser
      .replace("solve()", 'solve({ backend: "gpu" })')
      .replace("report.residual < 1e-10", "report.backend");
    expect(runSample(folder, code)).toEqual(["12 gpu"]);
  });

  it("solves the condenser on WebGPU in a Vite app", async () => {
    writeFileSync(join(folder, "index.html"), '<script type="module" src="./main.js"></script>');
    writeFileSync(
      join(folder, "main.js"),
      `${condenser.replace("solve()", 'solve({ backend: "gpu" })')}\ndocument.title = [normMax(mesh, fields[0]), report.backend];`,
    );
    const config = { root: folder, configFile: false, logLevel: "error" };
    await build(config);
    const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
    const browser = await chromium.launch({ executablePath: findBrowser(), args: [...WEBGPU_FLAGS, ...QUIET_FLAGS] });
    try {
      const page = await browser.newPage();
      await page.goto(server.resolvedUrls.local[0]);
      await expect.poll(() => page.title(), { timeout: 100_000 }).toBe("12,gpu");
    } finally {
      await browser.close();
      await server.close();
    }
  });

  it("has types that accept the sample and refuse a mistake", () => {
    const typed = condenser
      .replace("(label, x) =>", "(label: number, x: number): Shape =>")
      .replace("const shapes =", "const shapes: Shape[] =");
    const shape = 'type Shape = Extract<import("vfem").MeshSpec, { type: "shapes" }>["shapes"][number];';
    writeFileSync(
      join(folder, "typed.ts"),
      `${typed}\n${shape}\n// @ts-expect-error\nbvp.solve({ backend: "tpu" });\n`,
    );
    const flags = ["--ignoreConfig", "--strict", "--noEmit", "--module", "nodenext", "--target", "es2023"];
    expect(run(folder, process.execPath, join(root, "node_modules/typescript/bin/tsc"), ...flags, "typed.ts")).toBe("");
  });

  it("has a JSON Schema that accepts the gallery and refuses a misspelt key", () => {
    const read = (path) => JSON.parse(readFileSync(join(folder, path), "utf8"));
    const accepts = new Ajv({ strict: false }).compile(read("node_modules/vfem/dist/problem.schema.json"));
    const gallery = readdirSync(join(folder, "public/examples")).filter((file) => file.endsWith(".json"));
    expect(gallery.filter((file) => !accepts(read(`public/examples/${file}`)))).toEqual([]);
    expect(accepts({ ...read("public/examples/condenser.json"), titel: "" })).toBe(false);
  });

  it.each(blocks("json").filter(({ code }) => code.includes('"steps"')))("solves problem $k of $page", ({ code }) => {
    writeFileSync(join(folder, "problem.json"), code);
    const { steps } = JSON.parse(run(folder, "npx", "--no-install", "vfem", "solve", "problem.json"));
    expect(steps.at(-1).residual).toBeLessThan(1e-6);
  });
});
