import type { Browser, Page } from "@playwright/test";
import { expectSolution, nodalValues } from "./numbers.ts";
import { button, choose, expect, field, solved, tab } from "./page.ts";

/** A newcomer's first minute: change a coefficient and a condition, share, and have someone else open the link. */
export async function firstMinute(page: Page, browser: Browser, search: string, backend: string) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto(`./${search}`);
  await solved(page, backend);
  await expect(field(page, "Title")).toHaveValue("Condenser");
  await field(page, "Value of resolution").fill("20");

  // −Δu + 2u = 2x with u = x on every boundary is solved by u = x.
  await button(page, "More terms").click();
  await field(page, "Reaction a0").fill("2");
  await field(page, "Charge density").fill("2*x");
  await tab(page, "Boundary");
  await choose(page, "Condition on casing", "potential");
  for (const label of ["casing", "left plate", "right plate"]) await field(page, `Potential on ${label}`).fill("x");
  await solved(page, backend);
  const mine = await expectSolution(page, { u: ({ x }) => x });

  await button(page, "Share").click();
  await expect(button(page, "Copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link.length).toBeLessThan(2000);

  const context = await browser.newContext();
  const theirs = await context.newPage();
  await theirs.goto(link.replace("#", `${search}#`));
  await solved(theirs, backend);
  await expect(field(theirs, "Charge density")).toHaveValue("2*x");
  const received = await nodalValues(theirs);
  expect(received.map(({ x, y }) => [x, y])).toEqual(mine.map(({ x, y }) => [x, y]));
  expect(Math.max(...received.map(({ u }, k) => Math.abs(u - mine[k].u)))).toBeLessThan(1e-7);
  await context.close();
}
