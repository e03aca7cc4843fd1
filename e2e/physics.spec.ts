import { decodeLink } from "../src/problem/link.ts";
import { savedProblem } from "./numbers.ts";
import { button, choose, expect, expectAccessible, field, openProblem, solved, tab, test, topic } from "./page.ts";

async function expectOutput(page, value, digits = 3) {
  const shown = page.getByRole("region", { name: "Values of the outputs" }).locator("strong");
  await expect.poll(async () => Number((await shown.textContent()).replace("−", "-"))).toBeCloseTo(value, digits);
  await solved(page);
}

const list = (page, name) => page.getByRole("combobox", { name, exact: true });

/** A wall 2 thick with k = 4, at 100 on its left. */
const WALL = {
  version: 1,
  parameters: { h: { value: 6, min: 0, max: 20 } },
  mesh: { type: "box", cells: [4], max: [2] },
  steps: [{ solve: ["T"], equations: [{ operator: { A: 4 } }], boundary: [{ labels: [1], dirichlet: 100 }] }],
  outputs: { end: { value: "T", at: [2] } },
};

test("a wall's conditions read as mathematics or as heat, and come back as they were typed", async ({ page }) => {
  await openProblem(page, WALL, "?backend=cpu");
  await tab(page, "Boundary");
  await choose(page, "Condition on boundary 2", "robin");
  await field(page, "Robin coefficient of T on boundary 2").fill("h");
  await field(page, "Flux of T on boundary 2").fill("30");
  await expect(page.getByText("These numbers mean that T is 5 outside.")).toBeVisible();
  await expectOutput(page, (200 + 30) / 8);
  await choose(page, "Condition on boundary 2", "exchange");
  await field(page, "Robin coefficient on boundary 2").fill("h");
  await field(page, "Outside value on boundary 2").pressSequentially("2*(4 + 6)");
  await expectOutput(page, 40);

  await tab(page, "Equation");
  await choose(page, "Subject", "heat");
  await expect(field(page, "Conductivity")).toHaveValue("4");
  await tab(page, "Check");
  await topic(page, "Balance");
  const table = page.getByRole("table", { name: "Heat balance of T" });
  await expect(table.getByRole("row", { name: "2 Convection" })).toContainText("-120");
  await field(page, "Integrand").fill("T^2");
  await expect(page.getByRole("table", { name: "By label" })).toContainText("1600");
  await expect.poll(async () => (await decodeLink(new URL(page.url()).hash)).view).toEqual({ integrand: "T^2" });

  await page.reload();
  await expectOutput(page, 40);
  await tab(page, "Check");
  await topic(page, "Balance");
  await expect(field(page, "Integrand")).toHaveValue("T^2");
  await tab(page, "Boundary");
  await expect(list(page, "Condition on boundary 2")).toHaveValue("convection");
  await expect(field(page, "Heat transfer coefficient on boundary 2")).toHaveValue("h");
  await expect(field(page, "Ambient temperature on boundary 2")).toHaveValue("2*(4 + 6)");

  // The wall conducts 2 (100 − T), and at T = 50 °C a black surface radiates that much to these surroundings.
  await choose(page, "Condition on boundary 2", "radiation-celsius");
  await field(page, "Ambient temperature on boundary 2").fill(
    String((323.15 ** 4 - 100 / 5.670374419e-8) ** 0.25 - 273.15),
  );
  await expectOutput(page, 50);
  await expectAccessible(page);
  await button(page, "Undo").click();
  await button(page, "Undo").click();
  await expect(list(page, "Condition on boundary 2")).toHaveValue("convection");
});

test("a wedge bears a pressure on its slope, where a roller is refused", { tag: "@slow" }, async ({ page }) => {
  const points = [
    [0, 0],
    [2, 0],
    [0, 1],
  ];
  const operator = { elasticity: { E: 100, nu: 0, plane: "stress" } };
  await openProblem(
    page,
    {
      version: 1,
      mesh: { type: "shapes", size: 0.5, shapes: [{ shape: "polygon", points, sides: [1, 2, 3] }] },
      steps: [{ solve: ["ux", "uy"], equations: [{ operator }], boundary: [{ labels: [1], dirichlet: 0 }] }],
      outputs: { tip: { value: "ux", at: [2, 0] } },
    },
    "?backend=cpu",
  );
  await tab(page, "Boundary");
  await choose(page, "Condition on boundary 2", "roller");
  await expect(page.getByRole("alert")).toContainText("A roller needs a flat boundary at right angles to an axis");
  await expect(list(page, "Condition on boundary 2")).toHaveValue("free");
  for (const label of [1, 3]) await choose(page, `Condition on boundary ${label}`, "roller");
  await choose(page, "Condition on boundary 2", "pressure");
  await field(page, "Pressure on boundary 2").fill("5");
  await expectOutput(page, -0.1, 5);
  expect((await savedProblem(page)).steps[0].boundary.at(-1)).toEqual({
    labels: [2],
    robin: { g: ["-5*nx", "-5*ny"] },
  });
});
