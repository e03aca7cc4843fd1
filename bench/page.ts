import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join, resolve } from "node:path";
import type { Browser, Page } from "@playwright/test";
import sirv from "sirv";

const PAGES = resolve("dist/bench-pages");

function build(source: string, outDir: string): void {
  const vite = resolve("node_modules/vite/bin/vite.js");
  const flags = ["--outDir", outDir, "--emptyOutDir", "--logLevel", "error"];
  execFileSync(process.execPath, [vite, "build", ...flags], { cwd: source });
}

/** Builds the page as it stands, and gives its folder. */
export function currentPage(): string {
  const folder = join(PAGES, "current");
  build(".", folder);
  return folder;
}

/** Builds the page of an earlier commit with today's packages, once. Throws where git does not have the commit. */
export function pageOfCommit(commit: string): string {
  const [folder, source] = [join(PAGES, commit), join(PAGES, "source")];
  if (existsSync(folder)) return folder;
  const archive = execFileSync("git", ["archive", commit], { maxBuffer: 2 ** 28, stdio: "pipe" });
  rmSync(source, { recursive: true, force: true });
  mkdirSync(source, { recursive: true });
  execFileSync("tar", ["-x", "-C", source], { input: archive });
  symlinkSync(resolve("node_modules"), join(source, "node_modules"), "junction");
  build(source, "built");
  renameSync(join(source, "built"), folder);
  rmSync(source, { recursive: true });
  return folder;
}

/** Serves a folder on the loopback address while `use` runs. */
export async function serving<T>(folder: string, use: (address: string) => Promise<T>): Promise<T> {
  const server = createServer(sirv(folder));
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  try {
    return await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Start and length on the thread's own clock, in microseconds. */
  tts?: number;
  tdur?: number;
}

const SCRIPT = ["FunctionCall", "RunMicrotasks", "EvaluateScript"];

/**
 * Milliseconds of processor time that the page's main thread spends in script while `work` runs. It is read from a
 * trace, since Chromium's own ScriptDuration need not count microtasks, where React does much of its work.
 */
export async function scriptTime(browser: Browser, page: Page, work: () => Promise<unknown>): Promise<number> {
  await browser.startTracing(page, { categories: ["devtools.timeline", "v8.execute"] });
  await page.evaluate(() => console.timeStamp("main thread"));
  await work();
  const events: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const main = events.find(({ name }) => name === "TimeStamp");
  if (!main) throw new Error("The trace does not show the page's main thread.");
  const spans = events
    .filter(({ name, pid, tid }) => pid === main.pid && tid === main.tid && SCRIPT.includes(name))
    .map(({ tts = 0, tdur = 0 }) => [tts, tts + tdur])
    .sort((a, b) => a[0] - b[0]);
  let [total, reached] = [0, 0];
  for (const [start, end] of spans) {
    total += Math.max(0, end - Math.max(start, reached));
    reached = Math.max(reached, end);
  }
  return total / 1000;
}
