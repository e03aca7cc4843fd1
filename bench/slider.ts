import { readFileSync } from "node:fs";
import { type Browser, chromium, type Page } from "@playwright/test";
// @ts-expect-error: the scripts are plain JavaScript
import { findBrowser, QUIET_FLAGS, WEBGPU_FLAGS } from "../scripts/browser.js";
import { encodeLink } from "../src/problem/link.ts";
import { currentPage, pageOfCommit, scriptTime, serving } from "./page.ts";
import { atMost, type Row } from "./row.ts";

const BASELINE = "2463017";
const RESOLUTIONS = [60, 400];
const MOVES = 20;
const STEPS = 4;
/** Long enough for the checks and the saving that follow a solve. */
const AFTERMATH_MS = 1500;

/** Moves V notch by notch, each time as soon as the colour bar and the canvas show the one before. */
function drag(page: Page, notches: number[]): Promise<void> {
  return page.getByRole("slider", { name: "V", exact: true }).evaluate(async (slider, notches) => {
    const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value")?.set;
    const bar = document.querySelector(".viewer-bar") as Element;
    for (const notch of notches) {
      const shown = new Promise<void>((resolve) => {
        const observer = new MutationObserver(() => {
          if (!bar.textContent?.includes(`max ${1 + notch / 2}min`)) return;
          observer.disconnect();
          resolve();
        });
        observer.observe(bar, { subtree: true, characterData: true, childList: true });
      });
      setValue?.call(slider, notch);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await shown;
      await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    }
  }, notches);
}

async function settle(page: Page): Promise<void> {
  await page.getByRole("status", { name: "Solver status" }).getByText("Solved on").waitFor();
  await page.waitForTimeout(AFTERMATH_MS);
}

const notchesFrom = (first: number, count: number) => Array.from({ length: count }, (_, k) => first + k);

/** Script for a move within a drag, with its share of what follows the drag; and for a lone move with all that follows. */
async function costs(browser: Browser, address: string, resolution: number) {
  const problem = JSON.parse(readFileSync("public/examples/condenser.json", "utf8"));
  problem.parameters.resolution.value = resolution;
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(300_000);
  await page.goto(`${address}?backend=cpu#${encodeLink(problem)}`);
  await settle(page);
  await drag(page, notchesFrom(10, STEPS));
  await settle(page);
  const dragging = await scriptTime(browser, page, async () => {
    await drag(page, notchesFrom(16, MOVES));
    await settle(page);
  });
  const stepping = await scriptTime(browser, page, async () => {
    for (const notch of notchesFrom(40, STEPS)) {
      await drag(page, [notch]);
      await settle(page);
    }
  });
  await page.close();
  return { move: dragging / MOVES, step: stepping / STEPS };
}

/** The main thread's script for a move of the condenser's V, against the same in the page of an earlier commit. */
export async function sliderBench(): Promise<Row[]> {
  let baseline: string;
  try {
    baseline = pageOfCommit(BASELINE);
  } catch {
    return [{ measure: "Script for a move of a slider", value: `not measured: commit ${BASELINE} could not be built` }];
  }
  const current = currentPage();
  const browser = await chromium.launch({ executablePath: findBrowser(), args: [...WEBGPU_FLAGS, ...QUIET_FLAGS] });
  const rows: Row[] = [];
  try {
    for (const resolution of RESOLUTIONS) {
      const before = await serving(baseline, (address) => costs(browser, address, resolution));
      const now = await serving(current, (address) => costs(browser, address, resolution));
      const both = (kind: keyof typeof now) => `${now[kind].toFixed(1)} ms over ${before[kind].toFixed(1)} ms`;
      const where = `the condenser's V at resolution ${resolution}, over commit ${BASELINE}'s`;
      rows.push(atMost(`Main thread's script for one move of ${where}`, now.move / before.move, 0.25, both("move")), {
        measure: "The same for a lone move, with its verification, checks and saving",
        value: `${(now.step / before.step).toFixed(2)} (${both("step")})`,
      });
    }
  } finally {
    await browser.close();
  }
  return rows;
}
