import { defineConfig } from "@playwright/test";
import { findBrowser, QUIET_FLAGS, WEBGPU_FLAGS } from "./scripts/browser.js";
import { ALL } from "./test/tier.ts";

const {
  VFEM_E2E_PORT: port = "4179",
  VFEM_E2E_BUILD: build = "dist/e2e",
  VFEM_E2E_OUTPUT: outputDir = "test-results",
  /** A server that is running already. Nothing is built then. */
  VFEM_E2E_URL: running,
} = process.env;

// Served from a sub-path, so that every test also proves that the build runs from one.
const base = "/courses/fem/";
const url = running ?? `http://127.0.0.1:${port}${base}`;

export default defineConfig({
  testDir: "e2e",
  testMatch: "*.spec.ts",
  grepInvert: ALL ? undefined : /@slow/,
  outputDir,
  timeout: 120_000,
  expect: { timeout: 40_000 },
  // Software rendering takes every core that there is.
  workers: 1,
  forbidOnly: true,
  reporter: "list",
  use: {
    baseURL: url,
    viewport: { width: 1280, height: 800 },
    actionTimeout: 40_000,
    reducedMotion: "reduce",
    launchOptions: { executablePath: findBrowser(), args: [...WEBGPU_FLAGS, ...QUIET_FLAGS] },
  },
  webServer: running
    ? undefined
    : {
        command: [
          `npx vite build --outDir "${build}" --emptyOutDir --logLevel error`,
          // With a folder and a port of its own, it can run beside the preview that `npm start` serves.
          `npx vite preview --bypass-lock --outDir "${build}" --base ${base} --host 127.0.0.1 --port ${port} --strictPort`,
        ].join(" && "),
        url,
        timeout: 240_000,
      },
});
