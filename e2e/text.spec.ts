import { encodeLink } from "../src/problem/link.ts";
import { expectSolution, SLIDING_RAMP } from "./numbers.ts";
import { button, expect, expectAccessible, field, openProblem, solved, status, tab, test } from "./page.ts";
import { serveWith } from "./policy.ts";

const editor = (page) => field(page, "Problem file");

const textOf = async (page) => (await editor(page).locator(".cm-line").allTextContents()).join("\n");

async function retype(page, text: string) {
  await editor(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Takes the suggestion that the letters so far have brought to the top. */
async function accept(page, label: string) {
  const first = page.getByRole("tabpanel").getByRole("option", { selected: true });
  await expect(first.locator(".cm-completionLabel")).toHaveText(label);
  await first.click();
}

test("the text and the forms follow each other, and broken text loses nothing", async ({ page }) => {
  await openProblem(page, SLIDING_RAMP, "?backend=cpu");
  await tab(page, "Text");
  await page.getByRole("slider", { name: "k" }).fill("7");
  await expect(editor(page)).toContainText('"value": 7');
  const good = await textOf(page);
  await retype(page, good.replace('"dirichlet": 0', '"dirichelt": 0'));
  await expect(editor(page)).toHaveAccessibleDescription(/Did you mean "dirichlet"/);
  await expect(status(page)).toHaveText(/^Not solved/);
  await tab(page, "Equation");
  await tab(page, "Text");
  await expect(page.locator(".cm-lintRange-error")).toHaveText('"dirichelt"');

  await page.getByRole("button", { name: /^Go to line/ }).click();
  await page.keyboard.press("Backspace");
  await page.keyboard.type("dir");
  await accept(page, "dirichlet");
  await page.keyboard.press("Delete");
  await page.keyboard.type(": 3 +");
  await expect(status(page)).toHaveText(/^Not solved/);
  await retype(page, good.replace('"dirichlet": 0', '"dirichlet": 3, // warm\n'));
  await expect(editor(page)).toContainText("// warm");
  await expectSolution(page, { u: ({ x }) => 3 + 4 * x });
  await tab(page, "Boundary");
  await expect(field(page, "Value of u on boundary 1")).toHaveValue("3");
});

test("under a strict policy the editor completes, undoes, and lets the focus go", async ({ page, baseURL, faults }) => {
  const { url, asked, close } = await serveWith(
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; font-src 'self' data:",
    baseURL as string,
  );
  try {
    await page.goto(`${url}?backend=cpu#${encodeLink(SLIDING_RAMP)}`);
    await solved(page);
    expect(asked.join()).not.toContain("TextPanel");
    await tab(page, "Text");
    await expect(page.locator(".cm-scroller")).toHaveCSS("display", "flex");

    // −u″ = 2k, which adds x (1 − x) to the ramp.
    await editor(page).getByText('"operator"').click();
    await page.keyboard.press("ControlOrMeta+f");
    await page.keyboard.type('"operator"');
    await page.keyboard.press("Enter");
    await page.keyboard.press("Escape");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.type("f");
    await accept(page, "f");
    await page.keyboard.type('"2*k"');
    await expect(editor(page)).toContainText('"f": "2*k","operator"');
    await page.keyboard.type("]");
    await expect(status(page)).toHaveText(/^Not solved/);
    await page.keyboard.press("ControlOrMeta+z");
    await expect(editor(page)).not.toContainText('"2*k"]');
    await page.keyboard.press("ControlOrMeta+Shift+Z");
    await expect(editor(page)).toContainText('"2*k"]');
    await expectAccessible(page);
    await expect(editor(page)).toBeFocused();
    await page.getByRole("button", { name: /^Go to line/ }).click();
    await page.keyboard.press("Backspace");
    await solved(page);
    await page.keyboard.press("Tab");
    await expect(page.getByRole("region", { name: "Parameters" }).locator(":focus")).toHaveCount(1);
    await expectSolution(page, { u: ({ x }) => x + x * (1 - x) });
    await button(page, "Undo").click();
    await expect(editor(page)).not.toContainText("2*k");
    // Each violation is an error on the console. Requests count as faults only because this server is another.
    expect(faults.splice(0).filter((fault) => !fault.startsWith(`request: ${url}`))).toEqual([]);
  } finally {
    close();
  }
});
