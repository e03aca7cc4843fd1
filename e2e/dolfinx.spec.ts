import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { button, expect, expectAccessible, field, openProblem, solved, tab, test, topic } from "./page.ts";

test("the DOLFINx download holds the script, its mesh and its tools, and is fetched only then", async ({ page }) => {
  const scripts: Promise<string>[] = [];
  page.context().on("response", (response) => {
    if (response.url().endsWith(".js")) scripts.push(response.text().catch(() => ""));
  });
  const fetched = async () => (await Promise.all(scripts)).some((text) => text.includes("class Subdivision"));
  await openProblem(page, {
    version: 1,
    title: "Warm strip",
    mesh: { type: "box", cells: [4, 2] },
    steps: [{ solve: ["u"], equations: [{ pde: "-lap(u) = exp(u)" }], boundary: [{ labels: [1, 2], dirichlet: 0 }] }],
  });
  await solved(page);
  await tab(page, "Check");
  await topic(page, "DOLFINx");
  expect(await fetched()).toBe(false);
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download for DOLFINx").click()]);
  expect(await fetched()).toBe(true);
  const files = unzipSync(readFileSync(await download.path()));
  expect(Object.keys(files)).toEqual(["warm-strip.py", "warm-strip-mesh.npz", "vfem_tools.py"]);
  await expect(field(page, "The script")).toHaveValue(strFromU8(files["warm-strip.py"]));
  await expectAccessible(page);
});
