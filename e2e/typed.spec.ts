import { button, choose, expect, expectAccessible, field, openProblem, solved, status, tab, test } from "./page.ts";

const ROD = {
  version: 1,
  mesh: { type: "box", cells: [40] },
  steps: [
    {
      solve: ["u"],
      degree: 2,
      equations: [{ operator: { A: 1 }, f: 8 }],
      boundary: [{ labels: [1, 2], dirichlet: 0 }],
    },
  ],
  outputs: { peak: { value: "u", at: [0.5] } },
};

const peak = async (page) =>
  Number(await page.getByRole("region", { name: "Values of the outputs" }).locator("strong").textContent());

test("an equation is typed, and solved though it is nonlinear", async ({ page }) => {
  await openProblem(page, ROD);
  await button(page, "Type the equation").click();
  const line = field(page, "Typed equation");
  await expect(line).toHaveValue("-lap(u) = 8");

  await line.fill("-lap(lap(u)) = 1");
  await expect(page.getByText(/third derivative/).first()).toBeVisible();

  // u + u³/3 = 16x(1 − x)/3, which is 4/3 in the middle.
  await line.fill("-div((1+u^2)*grad(u)) = 32/3");
  await solved(page);
  await expect.poll(() => peak(page)).toBeCloseTo(1, 5);
  await expectAccessible(page);
  await tab(page, "Solver");
  await expect(page.getByRole("img", { name: /Newton's method/ })).toBeVisible();

  await tab(page, "Equation");
  await line.fill("-Δu = 4*exp(u)");
  await expect(status(page)).toContainText("Not solved");
  await expect(page.getByText(/found no solution/).first()).toBeVisible();
});

test("a line shows how it was read, and goes back to coefficients where it can", async ({ page }) => {
  await openProblem(page, { ...ROD, steps: [{ ...ROD.steps[0], equations: [{ pde: "2*lap(u) + 16 = 0" }] }] });
  const line = field(page, "Typed equation");
  await line.fill("-div(grad(u) - x) = 8 + laplace(u)");
  await expect(page.locator(".excerpt mark")).toHaveText("laplace");
  await line.fill("-div(grad(u) - x) = 8");
  await button(page, "Use coefficients").click();
  await expect(page.getByText("Coefficients cannot state this equation.")).toBeVisible();

  await line.fill("2*lap(u) + 16 = 0");
  await button(page, "Use coefficients").click();
  await expect(field(page, "Source f")).toHaveValue("16");
  await solved(page);
  await expect.poll(() => peak(page)).toBeCloseTo(1, 5);
});

test("the flow template gives Poiseuille's flow, with conditions to choose and forces to add", async ({ page }) => {
  await openProblem(page, { ...ROD, mesh: { type: "box", cells: [6, 4], max: [2, 1] }, outputs: undefined });
  await button(page, "New problem").click();
  await button(page, "The current mesh").click();
  await page.getByRole("button", { name: /^Fluid flow/ }).click();
  await expect(field(page, "Equation for p")).toHaveValue("dx(u) + dy(v) = 0");
  await solved(page);

  await tab(page, "Boundary");
  await page.getByRole("combobox", { name: "Condition on boundary 3" }).focus();
  await button(page, "Drag and lift").click();
  const drag = async () =>
    Number(await page.getByRole("region", { name: "Values of the outputs" }).locator("strong").first().textContent());
  // With ν = 0.02 the shear at a wall is 4ν, over a length of 2.
  await expect.poll(drag).toBeCloseTo(0.16, 5);
  await expectAccessible(page);
  await choose(page, "Condition on boundary 3", "slip");
  await expect.poll(drag).toBeCloseTo(0, 5);

  await tab(page, "Equation");
  await choose(page, "Elements of p", "2");
  await button(page, "Use Taylor-Hood elements").first().click();
  await expect(page.getByRole("combobox", { name: "Elements of p" })).toHaveValue("1");
  await solved(page);
});
