import { readFileSync } from "node:fs";
import { firstMinute } from "./journey.ts";
import { coloursAt, expectCase, inPicture, RAMP } from "./numbers.ts";
import { drop, expect, field, openProblem, solved, status, tab, test } from "./page.ts";

test("the condenser is solved on WebGPU to its expected values, and drawn", async ({ page }) => {
  await openProblem(page, RAMP, "?backend=gpu");
  await drop(page, {
    "condenser.json": readFileSync("test/cases/condenser.json"),
    "condenser.msh": readFileSync("test/meshes/condenser.msh"),
  });
  await expect(status(page)).toHaveText(
    /^Solved on WebGPU · 1,047 unknowns · \d+ iterations · residual \S+ · \S+ m?s$/,
  );
  await expectCase(page, "condenser");

  // Blue beside the plate at −12, red beside the one at +12, and pale at 0 between them.
  const points = await Promise.all([-0.23, 0, 0.23].map((right) => inPicture(page, right, 0.02)));
  const tints = async () =>
    (await coloursAt(page, points)).map(([red, , blue]) => Math.sign(Math.trunc((red - blue) / 60)) + 0);
  await expect.poll(tints).toEqual([-1, 0, 1]);

  await tab(page, "Solver");
  await expect(page.getByRole("tabpanel")).toContainText(/Backend\s*WebGPU\s*Why.+Adapter.+Range of u\s*-12 to 12/);
});

test("a non-symmetric problem is solved on WebGPU to its expected values", async ({ page }) => {
  await openProblem(page, JSON.parse(readFileSync("test/cases/full-operator-2d.json", "utf8")), "?backend=gpu");
  await solved(page, "WebGPU");
  await expectCase(page, "full-operator-2d");
});

test("with WebGPU, an edited problem reaches someone else by its link", { tag: "@slow" }, ({ page, browser }) =>
  firstMinute(page, browser, "?backend=gpu", "WebGPU"),
);

test("the Solver tab chooses the backend and the method, and says why a backend was taken", async ({ page }) => {
  await openProblem(page, RAMP, "?backend=cpu");
  await tab(page, "Solver");
  const choose = (name, label) => page.getByRole("combobox", { name, exact: true }).selectOption({ label });
  const facts = page.getByRole("definition");
  await choose("Method", "BiCGStab");
  await choose("Preconditioner", "Jacobi");
  await choose("Backend", "WebGPU");
  await solved(page, "WebGPU");
  await expect(facts).toContainText(["WebGPU", "BiCGStab", "Jacobi", "0 to 1"]);
  expect(page.url()).not.toContain("backend=");
  await choose("Backend", "Automatic");
  await solved(page, "CPU");
  await expect(facts).toContainText([/software/]);
  await field(page, "Tolerance").fill("2");
  await expect(status(page)).toContainText("A tolerance lies between 0 and 1");
});
