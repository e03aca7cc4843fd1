import { coloursAt, expectSolution, inPicture, SLIDING_RAMP } from "./numbers.ts";
import { button, expect, field, openProblem, solved, status, tab, test } from "./page.ts";

const slide = (page, value) => page.getByRole("slider", { name: "k" }).fill(String(value));
const expectSlope = (page, k) => expectSolution(page, { u: ({ x }) => k * x }, 1e-7 * k);

async function engineOf(page) {
  for (const worker of page.workers().toReversed()) {
    if ((await worker.evaluate(() => self.name)) === "vfem engine") return worker;
  }
  throw new Error("The engine is not running.");
}

test("when the GPU device is lost during a solve, the CPU finishes it and says so", async ({ page }) => {
  await openProblem(page, SLIDING_RAMP, "?backend=gpu");
  await (await engineOf(page)).evaluate(() => {
    const { createCommandEncoder } = GPUDevice.prototype;
    let calls = 0;
    GPUDevice.prototype.createCommandEncoder = function (...args) {
      if (++calls === 2) this.destroy();
      return createCommandEncoder.apply(this, args);
    };
  });
  // Typed, since a slider would lose the device in its preview, and the verified solve would open it again.
  await field(page, "Value of k").fill("2");
  await solved(page, "CPU");
  await tab(page, "Solver");
  await expect(page.locator(".note")).toContainText([/lost/]);
  await expectSlope(page, 2);
  await slide(page, 3);
  await solved(page, "WebGPU");
  await expectSlope(page, 3);
});

test("a worker that dies, idle or at work, is replaced", async ({ page }) => {
  await openProblem(page, SLIDING_RAMP);
  const idle = await engineOf(page);
  await Promise.all([idle.waitForEvent("close"), idle.evaluate(() => setTimeout(() => self.close()))]);
  await slide(page, 2);
  await expectSlope(page, 2);

  // It dies silently with its next report of progress.
  await (await engineOf(page)).evaluate(() => {
    self.postMessage = () => self.close();
  });
  await slide(page, 3);
  await expect(page.getByText("The solver stopped unexpectedly and was started again.")).toBeVisible();
  await expectSlope(page, 3);
});

test("a worker that never yields is replaced when its work is stopped", async ({ page }) => {
  await openProblem(page, SLIDING_RAMP);
  await (await engineOf(page)).evaluate(() => {
    self.postMessage = () => {
      for (;;);
    };
  });
  await slide(page, 2);
  await button(page, "Stop").click();
  await expect(status(page)).toHaveText("Stopped");
  await button(page, "Solve again").click();
  await expectSlope(page, 2);
});

const STORAGE_FAULTS = {
  forbidden: () => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Access is denied.", "SecurityError");
      },
    });
  },
  full: () => {
    if (location.href === "about:blank") return;
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {}
    }
  },
};

for (const [fault, cause] of Object.entries(STORAGE_FAULTS)) {
  test(`with storage ${fault}, the page says so and the work survives`, async ({ page }) => {
    await page.addInitScript(cause);
    await openProblem(page, SLIDING_RAMP);
    await slide(page, 6);
    await expect(page.getByRole("region", { name: "This browser is not keeping your work" })).toBeVisible();
    await button(page, "New problem").click();
    await button(page, "The current mesh").click();
    await page.getByRole("button", { name: /^Diffusion/ }).click();
    await expect(field(page, "Title")).toHaveValue("Diffusion");
    await button(page, "Examples").click();
    await page.getByRole("button", { name: /^Ramp In this tab only/ }).click();
    await slide(page, 7);
    await page.reload();
    await expectSlope(page, 7);
  });
}

test("two tabs on the same work keep both versions", { tag: "@slow" }, async ({ page, context }) => {
  await openProblem(page, SLIDING_RAMP);
  await slide(page, 2);
  await page.waitForFunction(() => localStorage.length === 1);
  const other = await context.newPage();
  await other.goto("./");
  await expect(field(other, "Value of k")).toHaveValue("2");
  await slide(other, 9);
  await other.waitForFunction(() => localStorage.length === 2);
  await slide(page, 4);
  await other.reload();
  await expectSlope(other, 9);
  await page.reload();
  await expectSlope(page, 4);
  const kept = await page.evaluate(() =>
    Object.values(localStorage).map((text) => JSON.parse(text).problem.parameters.k.value),
  );
  expect(kept.sort()).toEqual([4, 9]);
});

test("after 200 rapid edits the picture is that of the last, and GPU buffers have not piled up", async ({ page }) => {
  // The slider changes the mesh as well as the data, so that systems are built and dropped all the way.
  const mesh = { type: "box", cells: ["6 + mod(k, 5)", 6] };
  await openProblem(page, { ...SLIDING_RAMP, mesh, view: { palette: "gray", range: [0, 201] } }, "?backend=gpu");
  const engine = await engineOf(page);
  await engine.evaluate(() => {
    const [{ createBuffer }, { destroy }] = [GPUDevice.prototype, GPUBuffer.prototype];
    self.buffers = { made: 0, live: new Set() };
    GPUDevice.prototype.createBuffer = function (descriptor) {
      const buffer = createBuffer.call(this, descriptor);
      self.buffers.made++;
      self.buffers.live.add(buffer);
      return buffer;
    };
    GPUBuffer.prototype.destroy = function () {
      self.buffers.live.delete(this);
      destroy.call(this);
    };
  });
  const count = () => engine.evaluate(() => ({ made: self.buffers.made, live: self.buffers.live.size }));
  const brightness = async () => (await coloursAt(page, [await inPicture(page, 0.3, 0.02)]))[0][0];
  await slide(page, 2);
  await solved(page, "WebGPU");
  const first = await count();
  await expect.poll(brightness).toBeLessThan(60);

  await page.getByRole("slider", { name: "k" }).evaluate(async (slider) => {
    const { set } = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value");
    for (let k = 3; k < 203; k++) {
      set.call(slider, k);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve));
    }
  });
  await solved(page, "WebGPU");
  expect(await expectSlope(page, 202)).toHaveLength(9 * 7);
  await expect.poll(brightness).toBeGreaterThan(160);
  const last = await count();
  expect(last.made).toBeGreaterThan(first.made);
  expect(last.live).toBeLessThanOrEqual(first.live);
});
