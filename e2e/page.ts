import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type BrowserContext, test as base, expect, type Page } from "@playwright/test";
import { encodeLink } from "../src/problem/link.ts";

export { expect };

/** Collects console errors, uncaught exceptions and requests to other hosts, from every page of a context. */
function watch(context: BrowserContext, baseURL: string): string[] {
  const faults: string[] = [];
  context.on("console", (message) => message.type() === "error" && faults.push(`console: ${message.text()}`));
  context.on("weberror", (error) => faults.push(`uncaught: ${error.error().stack}`));
  context.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith(baseURL) && !/^(blob|data):/.test(url)) faults.push(`request: ${url}`);
  });
  return faults;
}

/** A test that also fails on anything that `watch` collects. */
export const test = base.extend<{ faults: string[] }>({
  faults: [
    async ({ context, baseURL }, use) => {
      const faults = watch(context, baseURL as string);
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

export const status = (page: Page) => page.getByRole("status", { name: "Solver status" });

/** Waits until the picture is that of the current problem. */
export const solved = (page: Page, backend = "") =>
  expect(status(page)).toHaveText(new RegExp(`^Solved on ${backend}`));

/** Opens a problem by its link, and waits for the solution. `search` is such as "?backend=gpu". */
export async function openProblem(page: Page, problem, search = "") {
  await page.goto("about:blank");
  await page.goto(`./${search}#${encodeLink(problem)}`);
  await solved(page);
}

export const tab = (page: Page, name: string) => page.getByRole("tab", { name }).click();

export const field = (page: Page, name: string) => page.getByRole("textbox", { name, exact: true });

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

export async function menu(page: Page, item: string) {
  await page.getByRole("banner").getByRole("button", { name: "More", exact: true }).click();
  await page.locator("#main-menu").getByRole("button", { name: item }).click();
}

/** The text of the file that `action` downloads. */
export async function downloaded(page: Page, action: () => Promise<unknown>): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFileSync(await download.path(), "utf8");
}

/** Drops files on the page. */
export async function drop(page: Page, files: Record<string, string | Buffer>) {
  const encoded = Object.entries(files).map(([name, data]) => [name, Buffer.from(data).toString("base64")]);
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, data] of files) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))], name));
    }
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
}

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** Fails on any violation that axe rates serious or critical. */
export async function expectAccessible(page: Page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(AXE);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const serious = violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`));
  expect(serious).toEqual([]);
}

export const choose = (page: Page, name: string, value: string) =>
  page.getByRole("combobox", { name, exact: true }).selectOption(value);

/** Opens a part of the Check tab. */
export const topic = (page: Page, name: string) =>
  page.getByRole("group", { name: "Checks" }).getByRole("button", { name }).click();
