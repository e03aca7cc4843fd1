import { expect, test } from "@playwright/test";

test("the benchmark page compares the backends, and its table can be copied", { tag: "@slow" }, async ({
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto("benchmark.html");
  await page.getByLabel("Unknowns").selectOption("4000");
  await page.getByRole("button", { name: "Run" }).click();
  await expect(page.getByRole("status")).toHaveText("Done.", { timeout: 110_000 });
  await page.getByRole("button", { name: "Copy the table" }).click();
  await expect(page.getByRole("status")).toContainText("copied");
  const text = await page.evaluate(() => navigator.clipboard.readText());
  const rows = text
    .split("\n")
    .slice(2, 11)
    .map((line) => line.split("|").map((cell) => cell.trim()));
  expect(rows.slice(0, 2).map((row) => row.slice(1, 4))).toEqual([
    ["Poisson, 2D", "First solve", "4,096"],
    ["Poisson, 2D", "Slider move", "4,096"],
  ]);
  expect([rows[8][2], rows[8][6]]).toEqual(["Time step", "1"]);
  for (const row of rows) {
    expect(row[5]).toMatch(/^[\d.]+ m?s/);
    expect(Number(row[8])).toBeLessThan(row[2] === "First solve" ? 1e-7 : 1e-3);
  }
  expect(text).toMatch(/Adapter: .*in software/);
});
