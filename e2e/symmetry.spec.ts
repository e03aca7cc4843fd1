import { choose, expect, expectAccessible, openProblem, solved, tab, test } from "./page.ts";

const problemOf = (step, output, more = {}) => ({
  version: 1,
  mesh: { type: "box", cells: [32, 4] },
  steps: [{ solve: ["u"], degree: 2, ...step }],
  outputs: { found: output },
  ...more,
});

const tick = (page, name) => page.getByRole("checkbox", { name }).first().check();

async function expectOutput(page, value) {
  const shown = page.getByRole("region", { name: "Values of the outputs" }).locator("strong");
  await expect.poll(async () => Number((await shown.textContent()).replace("−", "-"))).toBeCloseTo(value, 3);
  await solved(page);
}

async function pick(page, name) {
  await tab(page, "Boundary");
  await page.getByRole("textbox", { name: `Name of ${name}`, exact: true }).focus();
}

test("a slab becomes a rod, whose middle is half as hot", async ({ page }) => {
  const step = { equations: [{ pde: "-lap(u) = 4" }], boundary: [{ labels: [2], dirichlet: 0 }] };
  await openProblem(page, problemOf(step, { value: "u", at: [0, 0.5] }));
  await expectOutput(page, 2);
  await tab(page, "Mesh");
  await tick(page, /^Axisymmetric/);
  await expectOutput(page, 1);
});

test("two sides are made periodic", async ({ page }) => {
  const step = { equations: [{ pde: "u - lap(u) = (1 + 4*pi^2)*sin(2*pi*x + 1)" }] };
  await openProblem(page, problemOf(step, { value: "u", at: [1, 0.5] }));
  await pick(page, "boundary 1");
  await tick(page, "Periodic with boundary 2");
  await expectOutput(page, Math.sin(1));
  await expectAccessible(page);
});

test("a standing wave travels once its far end absorbs it", async ({ page }) => {
  const step = {
    complex: true,
    equations: [{ pde: "-lap(u) - k^2*u = 0" }],
    boundary: [{ labels: [1], dirichlet: 1 }],
  };
  await openProblem(page, problemOf(step, { value: "abs(u)", at: [1, 0.5] }, { parameters: { k: 1 } }));
  await expectOutput(page, 1 / Math.cos(1));
  await pick(page, "boundary 2");
  await choose(page, "Condition on boundary 2", "absorbing");
  await expectOutput(page, 1);
});
