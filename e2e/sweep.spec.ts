import { readJson } from "./numbers.ts";
import { button, downloaded, expect, expectAccessible, field, openProblem, solved, test } from "./page.ts";

const BRATU = readJson("public/examples/bratu.json");

/** The peak of Bratu's solution on the unit disk, which exists up to k = 2. */
const peak = (k: number) => 2 * Math.log(1 + (4 - k - Math.sqrt(16 - 8 * k)) / k);

const progress = (page) => page.getByRole("status", { name: "Sweep status" });

async function rows(page): Promise<string[][]> {
  const all = await page
    .getByRole("table", { name: /^Outputs against/ })
    .locator("tbody tr")
    .all();
  return Promise.all(all.map((row) => row.getByRole("cell").allTextContents()));
}

async function enter(page, name: string, text: string) {
  await field(page, name).fill(text);
  await field(page, name).press("Enter");
}

test("one click plots Bratu's curve up to its fold, and a click on the curve moves the slider", async ({ page }) => {
  const parameters = { k: { value: 0.3, min: 0.3, max: 2.3, step: 0.5 }, resolution: 4 };
  await openProblem(page, { ...BRATU, parameters, view: undefined }, "?backend=cpu");
  await button(page, "Sweep k").click();
  await expect(progress(page)).toHaveText("4 of 5 values solved on CPU");
  await expect(page.getByRole("list", { name: "Remarks on the sweep" })).toHaveText(/^Not solved, at k = 2.3. Newton/);

  const plot = page.getByRole("slider", { name: "peak against k" });
  const { x, y } = await plot.locator(".sweep-point").nth(2).boundingBox();
  await page.mouse.click(x + 8, y);
  await expect(field(page, "Value of k")).toHaveValue("1.3");
  await plot.press("ArrowRight");
  await expect(field(page, "Value of k")).toHaveValue("1.8");
  await solved(page);
  expect(Number(await page.locator(".output strong").textContent())).toBeCloseTo(peak(1.8), 2);
  await expectAccessible(page);

  await button(page, "Table of the sweep").click();
  const table = await rows(page);
  expect(table.map(([k]) => k)).toEqual(["0.3", "0.8", "1.3", "1.8", "2.3"]);
  for (const [k, value] of table.slice(0, 4)) expect(Number(value)).toBeCloseTo(peak(Number(k)), 2);
  expect(table[4]).toEqual(["2.3", "", expect.stringMatching(/^Not solved/)]);
  const csv = await downloaded(page, () => page.getByRole("button", { name: /^Save as CSV/ }).click());
  expect(csv).toMatch(/^k,peak\n0.3,0.079\d+\n.*\n2.3,\n$/s);

  await enter(page, "Value of resolution", "5");
  await expect(progress(page)).toHaveText(/^Out of date/);
  await expect(page.locator(".sweep-table")).toHaveAttribute("inert");
  await button(page, "Undo").click();
  await expect(progress(page)).toHaveText(/^4 of 5/);
});

test("a problem with no outputs is swept over a range of the user's, and Stop keeps what there is @slow", async ({
  page,
}) => {
  // u = q x (1 − x) / 2k, whose largest value is q / 8k.
  const problem = {
    version: 1,
    parameters: { k: { value: 1, min: 0.01, max: 100, scale: "log" }, q: 8 },
    mesh: { type: "box", cells: [2000] },
    steps: [
      { solve: ["u"], equations: [{ operator: { A: "k" }, f: "q" }], boundary: [{ labels: [1, 2], dirichlet: 0 }] },
    ],
  };
  await openProblem(page, problem, "?backend=cpu");
  await button(page, "Sweep k").click();
  await button(page, "Range of the sweep").click();
  await enter(page, "Number of values", "500");
  await expect(progress(page)).toHaveText(/^Solving ([2-9]|\d\d+) of 500/);
  await button(page, "Stop the sweep").click();
  await expect(progress(page)).toHaveText(/^Stopped after \d+ of 500/);
  await expect(page.getByRole("slider", { name: "max_u against k" })).toContainText("0.01");

  await enter(page, "Sweep to", "1");
  await enter(page, "Number of values", "3");
  await expect(progress(page)).toHaveText("3 values solved on CPU");
  await enter(page, "Value of q", "16");
  await button(page, "Sweep again").click();
  await expect(progress(page)).toHaveText("3 values solved on CPU");
  await page.getByRole("checkbox", { name: "Logarithmic outputs" }).check();
  await button(page, "mean_u").click();
  await expect(page.getByRole("slider", { name: /against k/ })).toHaveCount(2);
  // On logarithmic axes, 1/k is a straight line.
  const dots = page.getByRole("slider", { name: "max_u against k" }).locator(".sweep-point");
  const [high, middle, low] = await dots.evaluateAll((all) => all.map((dot) => dot.cy.baseVal.value));
  expect(middle - high).toBeCloseTo(low - middle, 2);

  await button(page, "Table of the sweep").click();
  const largest = async () => (await rows(page)).map(([k, most]) => [k, Number(most)]);
  expect(await largest()).toEqual([0.01, 0.1, 1].map((k) => [String(k), expect.closeTo(2 / k, 4)]));
  await page.getByRole("checkbox", { name: "Logarithmic in k" }).uncheck();
  await expect.poll(largest).toEqual([0.01, 0.51, 1].map((k) => [String(k), expect.closeTo(2 / k, 4)]));
});

test("a value that kills the worker is a gap, and the rest of a sweep in time goes on @slow", async ({ page }) => {
  // u = k t, until t = 2. At k = 2 the run has so many steps that it is still going when its worker is closed.
  const problem = {
    version: 1,
    parameters: { k: { value: 1, min: 1, max: 3, step: 1 } },
    mesh: { type: "box", cells: [2] },
    steps: [{ solve: ["u"], equations: [{ pde: "dt(u) = k" }], time: { to: 2, steps: "k == 2 ? 1e7 : 2", frames: 2 } }],
    outputs: { last: { mean: "u" } },
  };
  await openProblem(page, problem, "?backend=cpu");
  const [worker] = await Promise.all([page.waitForEvent("worker"), button(page, "Sweep k").click()]);
  await expect(progress(page)).toHaveText(/^Solving 2 of 3/);
  await worker.evaluate(() => void setTimeout(close));
  await expect(progress(page)).toHaveText("2 of 3 values solved on CPU");
  await button(page, "Table of the sweep").click();
  expect(await rows(page)).toEqual([
    ["1", "2", ""],
    ["2", "", expect.stringMatching(/The solver stopped/)],
    ["3", "6", ""],
  ]);
});
