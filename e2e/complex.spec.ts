import { expect, openProblem, solved, tab, test } from "./page.ts";

test("a complex modulus is typed into the form, and makes the stretch lag", async ({ page }) => {
  const step = {
    solve: ["u", "v"],
    complex: true,
    equations: [{ operator: { elasticity: { E: 1, nu: 0 } } }],
    boundary: [
      { labels: [1], dirichlet: 0 },
      { labels: [2], robin: { g: [5, 0] } },
    ],
  };
  const outputs = { lag: { value: "imag(u)", at: [1, 0.5] } };
  await openProblem(page, { version: 1, mesh: { type: "box", cells: [2, 2] }, steps: [step], outputs });
  await tab(page, "Equation");
  const field = page.getByRole("textbox", { name: "Young's modulus E" });
  await field.fill("conj(2 + i)");
  // 5/(2 − i) = 2 + i
  const shown = page.getByRole("region", { name: "Values of the outputs" }).locator("strong");
  await expect.poll(async () => Number(await shown.textContent())).toBeCloseTo(1, 5);
  await solved(page);
  await expect(field).not.toHaveAttribute("aria-invalid", "true");
  await field.fill("conj(2 + q)");
  await expect(field).toHaveAttribute("aria-invalid", "true");
});
