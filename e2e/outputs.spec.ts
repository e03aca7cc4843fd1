import { example } from "../test/examples.ts";
import {
  button,
  choose,
  expect,
  expectAccessible,
  field,
  openProblem,
  solved,
  status,
  tab,
  test,
  topic,
} from "./page.ts";

const strip = (page) => page.getByRole("region", { name: "Values of the outputs" });
const figure = (page, name) =>
  strip(page)
    .getByRole("button", { name: new RegExp(`^${name} `) })
    .locator("strong");
const numberOf = async (page, name) => Number((await figure(page, name).textContent()).replace("−", "-"));
const expectValue = (page, name, value, digits = 4) =>
  expect.poll(() => numberOf(page, name)).toBeCloseTo(value, digits);

/** u = q x(1 − x)/2 */
const HEATED = {
  version: 1,
  parameters: { q: { value: 8, min: 0, max: 16, step: 1 }, where: { value: 0.5, min: 0, max: 2, step: 0.25 } },
  mesh: { type: "box", cells: [4, 4] },
  steps: [
    {
      solve: ["u"],
      degree: 2,
      equations: [{ operator: { A: 1 }, f: "q" }],
      boundary: [{ labels: [1, 2], dirichlet: 0 }],
    },
  ],
};
const PROBED = { ...HEATED, outputs: { top: { value: "u", at: ["where", 0.5] }, mean: { mean: "u" } } };

test("solves a curved quadratic problem on WebGPU, with its output beside the published value", {
  tag: "@slow",
}, async ({ page }) => {
  await page.goto("./?example=nafems-le1&backend=gpu");
  await solved(page, "WebGPU");
  await expect(strip(page)).toContainText("NAFEMS: 9.27×10⁷");
  await expect(figure(page, "stress")).toHaveText(/^9\.2[4-9]\d*×10⁷$/);
  await strip(page)
    .getByRole("button", { name: /^stress/ })
    .click();
  await expect(field(page, "Expression of stress")).toHaveValue("sigma_yy");
  await expectAccessible(page);
});

for (const search of ["", "?embed"]) {
  test(`outputs follow the sliders${search && " in an embed"}, and one that fails spares the rest`, async ({
    page,
  }) => {
    await openProblem(page, PROBED, search);
    await expectValue(page, "top", 1);
    await page.getByRole("slider", { name: /^q/ }).press("End");
    await expectValue(page, "top", 2);
    await page.getByRole("slider", { name: /^where/ }).press("End");
    await expect(figure(page, "top")).toHaveText("No value");
    await expect(strip(page).getByTitle(/The point \(2, 0.5\) is outside the mesh/)).toBeVisible();
    await expectValue(page, "mean", 4 / 3);
    await solved(page);
  });
}

test("adds an output by typing a point, by a pin and from the balance, without solving again", async ({ page }) => {
  await openProblem(page, HEATED);
  const report = await status(page).textContent();
  await button(page, "Output").click();
  await expect(field(page, "x of u_1")).toBeFocused();
  await page.keyboard.type("1/4");
  await expectValue(page, "u_1", 0.75);
  await field(page, "Name of the output").fill("quarter");
  await page.keyboard.press("Enter");
  await choose(page, "Kind of quarter", "Largest value");
  await expectValue(page, "quarter", 1);

  await button(page, "Pin on the picture").click();
  await page.getByRole("application").click();
  await expect(page.getByRole("application")).toContainText("u_1");
  const [, x] = /u at \(([\d.]+),/.exec(await strip(page).getByRole("button", { name: /^u_1/ }).getAttribute("title"));
  await expectValue(page, "u_1", 4 * x * (1 - x));

  await tab(page, "Check");
  await topic(page, "Balance");
  await button(page, "Keep as an output: u through 2").click();
  await expectValue(page, "flux_2", -4);
  await expect(status(page)).toHaveText(report);
  await page.keyboard.press("Control+z");
  await expect(figure(page, "flux_2")).toHaveCount(0);
});

test("a study gives an output's limit with its error", async ({ page }) => {
  await openProblem(page, example("cook-membrane", { resolution: 6 }));
  await tab(page, "Check");
  await topic(page, "Study");
  await button(page, "Run").click();
  await expect(page.getByText(/orders are below the 3 and 2/)).toBeVisible({ timeout: 60_000 });
  await expect(page.getByRole("heading", { name: /^deflection = 23\.9[67]\d* ± 0\.0\d+$/ })).toBeVisible();
});

test("the locking warning offers quadratic elements, which mend the deflection", async ({ page }) => {
  const operator = { elasticity: { E: 1, nu: 0.499 } };
  const boundary = [
    { labels: [1], dirichlet: 0 },
    { labels: [2], robin: { g: [0, 0.001] } },
  ];
  await openProblem(page, {
    version: 1,
    mesh: { type: "box", cells: [20, 2], max: [10, 1] },
    steps: [{ solve: ["u", "v"], equations: [{ operator }], boundary }],
    outputs: { tip: { value: "v", at: [10, 0.5] } },
  });
  // P L³ (1 − ν²) / 3EI
  const beam = 4 * (1 - 0.499 ** 2);
  expect(await numberOf(page, "tip")).toBeLessThan(beam / 2);
  await button(page, "Use quadratic elements").click();
  await expect.poll(async () => Math.abs((await numberOf(page, "tip")) / beam - 1)).toBeLessThan(0.06);
  await expect(page.getByRole("combobox", { name: "Elements", exact: true })).toHaveValue("2");
  await expect(button(page, "Use quadratic elements")).toHaveCount(0);
});
