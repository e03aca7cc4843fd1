import { readFileSync } from "node:fs";
import { decodeLink } from "../src/problem/link.ts";
import { expectSolution, RAMP, readJson } from "./numbers.ts";
import { button, downloaded, drop, expect, field, openProblem, test } from "./page.ts";

const titleOf = (name: string) => readJson(`public/examples/${name}.json`).title;

test("the gallery is searched by word, subject and kind", async ({ page }) => {
  await openProblem(page, RAMP, "?backend=cpu");
  await button(page, "Examples").click();
  const cards = page.locator(".example");
  for (const name of ["Flow", "In time"]) await page.getByRole("search").getByRole("button", { name }).click();
  await expect(cards).toHaveText([titleOf("vortex-street")]);
  await page.getByRole("searchbox").fill("drums");
  await button(page, "Show all the examples").click();
  await page.getByRole("searchbox").fill("reaction 1d");
  await expect(cards).toHaveText([titleOf("poisson-1d")]);
  await cards.click();
  await expect(page).toHaveURL(/example=poisson-1d/);
});

test("saved problems go into one file, and come back without replacing any", async ({ page }) => {
  await page.addInitScript(() => {
    window.asked = 0;
    if (navigator.storage) navigator.storage.persist = async () => ++window.asked > 1;
  });
  await openProblem(page, RAMP, "?backend=cpu");
  expect(await page.evaluate(() => window.asked)).toBe(0);
  await field(page, "Title").fill("Rampe für Übung 2");
  await expect.poll(() => page.evaluate(() => window.asked)).toBe(1);
  await button(page, "Examples").click();
  const keeping = page.getByRole("status", { name: "Where your problems are kept" });
  await expect(keeping).toContainText(/in this browser.*did not agree.*Safari/);
  await button(page, "Ask the browser again").click();
  await expect(keeping).toContainText("has agreed");

  // The fixture has another problem of the same title. One with a large mesh is stored in two places.
  const large = { ...RAMP, title: "Large", mesh: { type: "embedded", data: "A".repeat(300_000) } };
  const fixture = readFileSync("test/fixtures/version-1/saved-problems.json", "utf8");
  await drop(page, { "old.json": fixture, "more.json": JSON.stringify({ problems: [large, { title: "Torn" }] }) });
  const mine = page.getByRole("region", { name: "Your problems" });
  await expect(mine.getByRole("alert")).toHaveText(/^Added 3 problems.\s+Not added: Problem 2, "Torn"/);
  const saveAll = () => downloaded(page, () => button(page, "Save all as one file").click());
  const file = await saveAll();
  const { problems } = JSON.parse(file);
  expect(problems.map(({ problem }) => problem)).toEqual(
    expect.arrayContaining([large, { ...RAMP, title: "Rampe für Übung 2" }]),
  );
  expect(problems).toHaveLength(4);

  await page.evaluate(() => localStorage.clear());
  await drop(page, { "all.json": file });
  await expect(mine.getByRole("alert")).toHaveText("Added 3 problems. You had 1 other already.");
  expect(JSON.parse(await saveAll()).problems.map(({ problem }) => problem)).toEqual(
    expect.arrayContaining(problems.map(({ problem }) => problem)),
  );
  await mine.getByRole("button", { name: /^Rampe für Übung 2 (?!Open now)/ }).click();
  await expectSolution(page, { u: ({ x }) => 2.5 * x });
});

test("a reload that has lost its history entry's state still shows the last edit @slow", async ({ page }) => {
  await openProblem(page, RAMP, "?backend=cpu");
  // As when the address changes while the reload is under way: the old address stays, without its state.
  await page.evaluate(() => {
    history.replaceState(null, "");
    history.replaceState = () => {};
  });
  await field(page, "Title").fill("Last words");
  await page.reload();
  await expect(field(page, "Title")).toHaveValue("Last words");
  expect((await decodeLink(new URL(page.url()).hash)).title).toBe("Last words");
});
