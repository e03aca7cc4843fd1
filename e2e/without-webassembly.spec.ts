import { expect, test } from "@playwright/test";
import { solved } from "./page.ts";
import { serveWith } from "./policy.ts";

const NOTE = /WebAssembly is not available here.*'wasm-unsafe-eval'/;
const AS_JAVASCRIPT = /\/(dense|sparse)-[^/]*\.js$/;

test("a policy that forbids WebAssembly leaves both solvers working, with a note", async ({ page, baseURL }) => {
  const { url, asked, close } = await serveWith("script-src 'self'", baseURL as string);
  try {
    for (const [example, kernels] of [
      ["poisson-2d-mixed", "dense"],
      ["poisson-3d-mixed", "sparse"],
    ]) {
      await page.goto(`${url}?example=${example}&backend=cpu`);
      await solved(page, "CPU");
      await expect(page.getByRole("button", { name: NOTE })).toBeVisible();
      expect(asked.map((path) => AS_JAVASCRIPT.exec(path)?.[1])).toContain(kernels);
    }
  } finally {
    close();
  }
});

test("with 'wasm-unsafe-eval' there is no note, and no JavaScript kernels are loaded", async ({ page, baseURL }) => {
  const { url, asked, close } = await serveWith("script-src 'self' 'wasm-unsafe-eval'", baseURL as string);
  try {
    await page.goto(`${url}?example=poisson-2d-mixed&backend=cpu`);
    await solved(page, "CPU");
    await expect(page.getByRole("button", { name: NOTE })).toHaveCount(0);
    expect(asked.filter((path) => AS_JAVASCRIPT.test(path))).toEqual([]);
  } finally {
    close();
  }
});
