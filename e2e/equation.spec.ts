import { expectSolution, RAMP, savedProblem } from "./numbers.ts";
import { button, choose, expect, field, openProblem, solved, status, tab, test } from "./page.ts";

const typeset = (page, within = "") =>
  page.getByRole("region", { name: "Typeset equation" }).locator(`${within} annotation`);

test("a mistake stands at its field over the last good picture, and an unknown name becomes a slider", async ({
  page,
}) => {
  await openProblem(page, RAMP);
  const source = field(page, "Source f");
  await source.fill("2x");
  await expect(source).toHaveAccessibleDescription(/Did you mean "2\*x"/);
  await expect(status(page)).toHaveText(/^Not solved/);
  await expect(page.getByRole("region", { name: "This picture is out of date" })).toBeVisible();
  await expect(page.locator(".picture canvas").first()).toHaveCSS("opacity", "0.4");

  await source.fill("1/x");
  await expect(source).toHaveAccessibleDescription(/\(0, 0\)/);

  // u = x solves −Δu + q ∂u/∂x = q.
  await source.fill("q");
  await button(page, "Add a slider for q").click();
  await field(page, "Convection c, x").fill("q");
  await expect(typeset(page, "mark")).toHaveText(["{}+ q\\,\\partial_{x} u"]);
  await page.getByRole("slider", { name: "q" }).press("End");
  await expect(field(page, "Value of q")).toHaveValue("10");
  await expectSolution(page, { u: ({ x }) => x });

  await button(page, "Weak form").click();
  await expect(typeset(page).nth(2)).toHaveText("{}= \\int_{\\Omega} q\\,v");
});

test("undo and redo walk through the edits, a typed word at a time", async ({ page }) => {
  await openProblem(page, RAMP);
  await tab(page, "Boundary");
  const right = field(page, "Value of u on boundary 2");
  await right.selectText();
  await right.pressSequentially("250");
  await field(page, "Value of u on boundary 1").fill("50");
  await page.keyboard.press("ControlOrMeta+z");
  await expectSolution(page, { u: ({ x }) => 250 * x }, 1e-5);
  await button(page, "Undo").click();
  await expect(right).toHaveValue("1");
  await expect(button(page, "Undo")).toBeDisabled();
  await page.keyboard.press("ControlOrMeta+Shift+z");
  await button(page, "Redo").click();
  await expectSolution(page, { u: ({ x }) => 50 + 200 * x }, 1e-5);
});

test("a full matrix, a second field and further steps are built in the forms", async ({ page }) => {
  await openProblem(page, RAMP);
  await button(page, "A is a full matrix").click();
  await field(page, "Diffusion A, yy").fill("5");
  await button(page, "Add a field").click();
  // The second equation becomes −Δv + v − u = 0, which v = u = x solves.
  await page.getByRole("button", { name: "Operator of equation 2 on u:" }).click();
  await field(page, "Reaction a0").fill("-1");
  await page.getByRole("button", { name: "Operator of equation 2 on v:" }).click();
  await field(page, "Reaction a0").fill("1");
  await button(page, "Derived field").click();
  await field(page, "Name of field 1").fill("slope");
  await field(page, "Name of field 1").press("Enter");
  await button(page, "Another equation").click();
  await field(page, "Reaction a0").fill("1");
  await field(page, "Source f").fill("2*slope");
  await page.getByRole("checkbox", { name: /SUPG/ }).check();
  await tab(page, "Boundary");
  for (const label of [1, 2]) await field(page, `Value of w on boundary ${label}`).fill("2");
  await expectSolution(page, { u: ({ x }) => x, v: ({ x }) => x, slope: () => 1, Gy: () => 0, w: () => 2 }, 1e-6);

  const { steps } = await savedProblem(page);
  expect(steps[0].equations[0].operator[0][0].A).toEqual([
    [1, 0],
    [0, 5],
  ]);
  expect(steps[2].stabilization).toBe("supg");
  await tab(page, "Equation");
  await page.getByRole("button", { name: /^Step 2/ }).click();
  await button(page, "Remove step 2").click();
  await expect(field(page, "Source f")).toHaveAccessibleDescription(/Unknown name "slope"/);
});

test("a new elastic square stretches by Hooke's law, in plane stress and by Lamé's constants", async ({ page }) => {
  await openProblem(page, RAMP);
  await button(page, "New problem").click();
  await button(page, "The current mesh").click();
  await page.getByRole("button", { name: /^Elasticity/ }).click();
  await field(page, "Value of E").fill("1000");
  await choose(page, "Plane model", "stress");
  await tab(page, "Boundary");
  for (const label of [1, 3]) await choose(page, `Condition on boundary ${label}`, "roller");
  await choose(page, "Condition on boundary 2", "traction");
  await field(page, "Traction along x on boundary 2").fill("100");
  const hooke = { ux: ({ x }) => 0.1 * x, uy: ({ y }) => -0.03 * y };
  await expectSolution(page, hooke);
  await tab(page, "Equation");
  await choose(page, "Kind of operator", "lame");
  await expect(field(page, "Shear modulus μ")).toHaveValue("E/(2*(1+nu))");
  await solved(page);
  await expectSolution(page, hooke);
});
