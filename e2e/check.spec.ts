import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { embedMesh } from "../src/problem/embed-mesh.ts";
import { decodeLink, encodeLink } from "../src/problem/link.ts";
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

const ends = [{ labels: [1, 2], dirichlet: 0 }];

const onBox = (cells: number[], step: object) => ({
  version: 1,
  mesh: { type: "box", cells },
  steps: [{ solve: ["u"], boundary: ends, ...step }],
});

/** −u″ = 2, whose solution x(1 − x) is exact at the nodes and h²/4 off between them. */
const parabola = onBox([10], { equations: [{ operator: { A: 1 }, f: 2 }], exact: "x*(1-x)" });

/** The rows of a table that is up to date and complete, as text. */
const rows = (page: Page, name: string) =>
  page
    .locator(`.outcome:not([inert]):not([aria-busy="true"]) table[aria-label="${name}"] tbody tr`)
    .evaluateAll((found) => found.map((row) => [...row.children].map((cell) => cell.textContent)));

const column = async (page: Page, name: string, k: number) => (await rows(page, name)).map((row) => Number(row[k]));

const errors = async (page: Page) => (await rows(page, "Norms of the error"))[0]?.slice(1).map(Number);

const expectColumn = (page: Page, name: string, k: number, values: number[], digits: number) =>
  expect.poll(() => column(page, name, k)).toEqual(values.map((value) => expect.closeTo(value, digits)));

async function check(page: Page, problem: object, search = "") {
  await openProblem(page, problem, search);
  await tab(page, "Check");
}

test("the errors, the study and the balance of a parabola are those of theory", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await check(page, parabola);
  await expect(page.getByText("No warnings")).toBeVisible();
  const norms = [0.01 / Math.sqrt(30), Math.hypot(0.01 / Math.sqrt(30), 0.1 / Math.sqrt(3)), 0.01 / 4];
  await expect.poll(() => errors(page)).toEqual(norms.map((norm) => Number(norm.toPrecision(3))));
  // The estimate is h/√3 too, and the gradient's norm is √0.33.
  await expect(page.getByLabel("Estimated relative error")).toHaveText("10.1%");
  await expectAccessible(page);

  await topic(page, "Study");
  await choose(page, "Levels", "3");
  await button(page, "Run").click();
  await expectColumn(page, "Error by level", 0, [11, 21, 41], 9);
  await expect(page.getByRole("list", { name: /^Legend/ }).getByRole("listitem")).toHaveText([
    "H1: order 1.00",
    "theory: order 1",
    "L2: order 2.00",
    "theory: order 2",
  ]);
  await button(page, "Copy the table: Error by level").click();
  const copied = () => page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(copied).toContain("21\t0.05\t4.56e-4\t2.00\t2.89e-2\t1.00\n");
  await expectAccessible(page);

  await topic(page, "Balance");
  await expectColumn(page, "Balance of u", 2, [-1, -1, 2, 0], 9);
  await field(page, "Integrand").fill("dx(u)^2");
  await expectColumn(page, "By label", 2, [1 / 3 - 0.01 / 3, 0.81, 0.81], 5);
  await expectAccessible(page);
  await field(page, "Integrand").fill("sinn(u)");
  await expect(page.getByRole("alert")).toContainText('Did you mean "sin"?');

  await topic(page, "Solvers");
  await button(page, "Compare the solvers").click();
  await expect
    .poll(async () => (await rows(page, "Runs on CPU")).map(([name]) => name))
    .toEqual(["Multigrid CG", "Jacobi CG", "Plain CG"]);
  for (const residual of await column(page, "Runs on CPU", 2)) expect(residual).toBeLessThan(1e-8);
});

test("a manufactured solution fills in the data, and a study of the old problem is marked as old", async ({ page }) => {
  await check(page, onBox([8, 8], { equations: [{ operator: { A: "1+x" }, f: 1 }] }));
  await topic(page, "Study");
  await button(page, "Run").click();
  await expect(page.getByText("The orders are as high as theory gives")).toBeVisible();
  await topic(page, "Error");
  await field(page, "Exact solution").fill("x+2*y");
  await solved(page);
  await button(page, "Manufacture the data").click();
  // Linear elements hold a linear solution exactly.
  await expect.poll(() => errors(page)).toEqual([0, 0, 0].map((zero) => expect.closeTo(zero, 9)));
  await topic(page, "Balance");
  await expectColumn(page, "Balance of u", 2, [-1, 2, -3, 3, -1, 0], 9);
  await topic(page, "Study");
  await expect(page.getByText("The problem has changed since this was run.")).toBeVisible();
});

test("adapting the L-shaped corner reaches N^−1/2, survives a reload, and can be undone", { tag: "@slow" }, async ({
  page,
}) => {
  await page.goto("./?example=l-shape");
  await solved(page);
  const unknowns = async () => Number(/([\d,]+) unknowns/.exec(await status(page).innerText())?.[1].replace(",", ""));
  const first = await unknowns();
  await tab(page, "Check");
  await topic(page, "Adapt");
  await button(page, "One round").click();
  await expect.poll(unknowns).toBeGreaterThan(first);
  await button(page, "Undo").click();
  await expect.poll(unknowns).toBe(first);

  await field(page, "Budget of nodes").fill("6000");
  await button(page, "Refine to").click();
  await expect.poll(unknowns).toBeGreaterThan(5800);
  const adapted = await unknowns();
  expect(adapted).toBeLessThanOrEqual(6000);
  await expect(page.getByText("The error falls as")).toHaveText(/N−0\.(4[7-9]|5[0-3])\./);
  await expectAccessible(page);

  await button(page, "Show the indicator").click();
  await expect
    .poll(async () => (await decodeLink(new URL(page.url()).hash.slice(1))).view?.show)
    .toBe("Error indicator");
  await page.reload();
  await expect.poll(unknowns).toBe(adapted);
  await expect(page.locator(".viewer svg").getByText("Error indicator")).toBeVisible();
});

test("a Péclet warning shows under the picture, and its button makes the nodes exact on WebGPU", async ({ page }) => {
  await openProblem(page, onBox([10], { equations: [{ operator: { A: 0.01, c: [1] }, f: 1 }] }), "?backend=gpu");
  await expect(page.getByText("The cell Péclet number is 5 everywhere")).toBeVisible();
  await button(page, "Stabilise with SUPG").click();
  await tab(page, "Check");
  await expect(page.getByText("No warnings")).toBeVisible();
  await solved(page, "WebGPU");
  // The nodes have u = x up to 0.9 and then 0, to within e⁻¹⁰.
  await topic(page, "Balance");
  await expect.poll(async () => (await column(page, "By label", 2))[0]).toBeCloseTo(0.45, 4);
});

test("a long study can be stopped, and the page solves on", async ({ page }) => {
  await check(page, onBox([24, 24], { equations: [{ operator: { A: 1 }, f: 1 }] }));
  await topic(page, "Study");
  await choose(page, "Levels", "7");
  await button(page, "Run").click();
  await expect(page.getByText("Solving the next level")).toBeVisible();
  await page.getByRole("tabpanel").getByRole("button", { name: "Stop" }).click();
  await topic(page, "Balance");
  await expectColumn(page, "Balance of u", 2, [-0.5, -0.5, 0, 0, 1, 0], 6);
});

test("the FreeFEM download holds the script, the mesh and the nodal values", async ({ page }) => {
  await check(page, { ...onBox([2, 1], { equations: [{ operator: { A: 1 }, f: 2 }] }), title: "Strip" });
  await topic(page, "FreeFEM");
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download for FreeFEM").click()]);
  const files = unzipSync(readFileSync(await download.path()));
  expect(Object.keys(files)).toEqual(["strip.edp", "strip-freefem.msh", "strip-vfem.txt"]);
  await expect(field(page, "The script")).toHaveValue(strFromU8(files["strip.edp"]));
  const values = strFromU8(files["strip-vfem.txt"]).trim().split("\n").map(Number);
  expect(values).toEqual([0, 0.25, 0, 0, 0.25, 0].map((value) => expect.closeTo(value, 9)));
  await expectAccessible(page);
});

const conducting = (cells: number[], equation: object, left: number) => ({
  ...onBox(cells, {
    equations: [equation],
    boundary: [{ labels: [1], dirichlet: left }, ...(left ? [{ labels: [2], dirichlet: 0 }] : [])],
  }),
  outputs: { heat: { flux: "u", labels: [1] } },
});

const SOURCE = "exp(-((x-0.52)^2+(y-0.47)^2)/(2*0.01^2))/(2*pi*0.01^2)";

for (const [remedy, problem, size, heat] of [
  ["Use quadrature", conducting([4], { operator: { A: "x < 0.5 ? 1 : 10" } }, 100), "59% too large", /181\.8/],
  [
    "Fit the mesh to it",
    conducting([10, 4], { operator: { A: "abs(x-0.53) < 0.005 ? 0.01 : 1" } }, 199),
    "but the mesh counts 1,",
    /heat\D*100\b/,
  ],
  ["Refine there", conducting([20, 20], { operator: { A: 1 }, f: SOURCE }, 0), "counts 0.0853", /[-−](1\b|0\.99)/],
] as const) {
  test(`"${remedy}" mends unresolved data in one click, which one undo takes back`, async ({ page }) => {
    await openProblem(page, problem);
    const warning = page.getByRole("region", { name: "The mesh does not resolve" });
    await expect(warning).toContainText(size);
    await button(page, remedy).click();
    await expect(page.locator(".output-strip")).toContainText(heat);
    await tab(page, "Check");
    await expect(page.getByText("No warnings")).toContainText("does not prove the answer right");
    await expect(warning).toBeHidden();
    await page.keyboard.press("Control+z");
    await expect(warning).toContainText(size);
  });
}

test("the mesh's notes are a warning, in an embed too, and stand in the card of a failure", async ({ page }) => {
  const mesh = embedMesh(readFileSync("test/fixtures/meshes/no-groups.msh"), "no-groups.msh");
  const problem = {
    ...onBox([], { equations: [{ operator: { A: 1 }, f: 1 }], boundary: [{ labels: [2], dirichlet: 0 }] }),
    mesh,
  };
  const warning = page.getByRole("region", { name: "Check the mesh" });
  await openProblem(page, problem, "?embed=1");
  await expect(warning).toContainText("Mesh.SaveAll");
  await check(page, problem);
  await expect(warning).toContainText("Mesh.SaveAll");
  await expect(page.getByLabel("Estimated relative error")).toBeVisible();
  await expect(page.locator(".warning-card")).toContainText("Mesh.SaveAll");
  await expect(page.getByText("No warnings")).toBeHidden();
  await expectAccessible(page);

  const steps = [{ ...problem.steps[0], boundary: [{ labels: ["L"], dirichlet: 0 }] }];
  await page.goto("about:blank");
  await page.goto(`./#${encodeLink({ ...problem, steps })}`);
  await expect(page.getByRole("region", { name: "Not solved" })).toContainText(/label "L".*Mesh\.SaveAll/);
});

test("one click joins the seam of a ring, whose solution is then u = y", async ({ page }) => {
  const ring = JSON.parse(readFileSync("test/fixtures/version-1/joined-ring.json", "utf8"));
  const outputs = { worst: { max: "abs(u-y) < 1e-6 ? 0 : 7" } };
  await check(page, { ...ring, mesh: { ...ring.mesh, join: undefined }, outputs });
  await expect(page.locator(".output-strip")).toContainText(/worst\D*7/);
  await page.getByRole("region", { name: "Check the mesh" }).getByRole("button", { name: "Join the nodes" }).click();
  await expect(page.locator(".output-strip")).toContainText(/worst\D*0/);
  await expect(page.getByText("No warnings")).toBeVisible();
});
