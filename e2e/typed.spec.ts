import { button, expect, expectAccessible, field, openProblem, solved, status, tab, test } from "./page.ts";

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
