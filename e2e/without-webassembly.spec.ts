import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, test } from "@playwright/test";
import { solved } from "./page.ts";

/** Serves the page under test with this policy on every file, a worker's script included, and lists what was asked for. */
async function serveWith(policy: string, baseURL: string) {
  const asked: string[] = [];
  const server = createServer(async ({ url = "/" }, response) => {
    asked.push(url);
    const upstream = await fetch(`${baseURL}${url.slice(1)}`);
    const type = upstream.headers.get("content-type") ?? "text/plain";
    response.writeHead(upstream.status, { "content-type": type, "content-security-policy": policy });
    response.end(Buffer.from(await upstream.arrayBuffer()));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, asked, close };
}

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
