import { afterEach, describe, expect, it } from "vitest";
import { HARDWARE, observe, withProfile, withUsualDevice } from "../../test/devices.ts";
import { slidingPoisson } from "../benchmark/problems.ts";
import { solveCosts } from "../gpu/costs.ts";
import { JacobiAccount } from "../gpu/jacobi-account.ts";
import { warmUp } from "../gpu/warm-up.ts";
import { ProblemRunner } from "../index.ts";
import { weigh } from "./backend.ts";

/** Poisson's equation on a square of so many nodes a side. */
const squareOf = (n) => ({
  kind: "scalar",
  unknowns: n * n,
  blocks: 7 * n * n,
  numbers: 7 * n * n,
  jacobiRate: 0.35 * n,
});

function choice(name, n, outlook = {}, pipelines = 0) {
  return weigh(solveCosts(squareOf(n), HARDWARE[name], outlook), HARDWARE[name], pipelines, true);
}

describe("auto", () => {
  it.each([
    ["discrete", 32, {}, true],
    // Sending a mesh and a hierarchy costs the CPU more than its own iterations do.
    ["discrete", 1000, {}, false],
    ["discrete", 1000, { resident: true }, true],
    ["discrete", 32, { solves: 1000 }, false],
    ["integrated", 32, { preview: true }, true],
    ["integrated", 1000, { preview: true }, true],
    ["firefox", 32, {}, false],
    ["firefox", 100, { preview: true }, false],
    ["firefox", 1000, { preview: true }, true],
  ])("on a %s device, for %i nodes a side and %j, takes WebGPU: %s", (name, n, outlook, useGpu) => {
    expect(choice(name, n, outlook).useGpu).toBe(useGpu);
  });

  it("names the cost that decided", () => {
    expect(choice("firefox", 32).reason).toMatch(/CPU is quicker.*each wait for the device takes 100 ms/);
    expect(choice("discrete", 32, {}, 30).reason).toMatch(/compiles its shaders in the background.*300 ms/);
    expect(choice("discrete", 2000, { preview: true }, 30).reason).toMatch(/measured costs, WebGPU should take/);
  });
});

describe("CG's preconditioner", () => {
  const cube = { kind: "scalar", unknowns: 1e6, blocks: 15e6, numbers: 15e6, jacobiRate: 35 };
  const account = (name, workload = cube) => new JacobiAccount({}, workload, HARDWARE[name]);
  const mild = { massLike: false, contrast: 2 };

  it("is Jacobi where the device outruns multigrid's set-up", () => {
    expect(account("discrete").choose(mild, false)).toBe("jacobi");
    expect(account("integrated", squareOf(1000)).choose(mild, false)).toBe("multigrid");
    expect(account("discrete", squareOf(2000)).choose(mild, false)).toBe("multigrid");
    expect(account("discrete").choose({ ...mild, contrast: 1e6 }, false)).toBe("multigrid");
  });

  it("goes by what Jacobi has cost, where the model thought it the quicker", () => {
    const misjudged = account("discrete", { ...cube, jacobiRate: 1 });
    misjudged.charge(3600, 1e-4);
    expect([misjudged.spent, misjudged.choose(mild, false)]).toEqual([true, "multigrid"]);
  });

  it("becomes multigrid once Jacobi has cost as much as that set-up", () => {
    const sliding = account("discrete");
    sliding.charge(140, 1e-4);
    expect(sliding.spent).toBe(false);
    for (let move = 0; move < 100; move++) sliding.charge(140, 1e-4);
    expect([sliding.spent, sliding.choose(mild, false)]).toEqual([true, "multigrid"]);
  });
});

describe("on hardware", () => {
  afterEach(withUsualDevice);

  it("the first picture comes from the CPU, and the device is measured and takes over without compiling", async () => {
    let compiled = 0;
    const gpu = await withProfile(undefined, (device) =>
      observe(device, "createComputePipelineAsync", () => compiled++),
    );
    const runner = new ProblemRunner();
    const solve = async (k, preview) => (await runner.solve(slidingPoisson([20, 20], k), { preview })).steps[0];
    expect((await solve(1)).backend).toBe("cpu");
    expect(compiled).toBe(0);
    await warmUp(gpu, []);
    for (const value of Object.values(gpu.profile)) expect(value > 0 && value < Infinity).toBe(true);
    const warm = compiled;
    gpu.profile = HARDWARE.discrete;
    for (const k of [1.05, 1.1]) expect(await solve(k, true)).toMatchObject({ backend: "gpu", notes: [] });
    expect(compiled).toBe(warm);
    gpu.profile = HARDWARE.firefox;
    expect(await solve(1.15, true)).toMatchObject({ backend: "cpu", backendReason: expect.stringMatching(/100 ms/) });
  });
});
