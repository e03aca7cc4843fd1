import { afterEach, describe, expect, it } from "vitest";
import { HARDWARE, observe, withDevice, withProfile } from "../../test/devices.ts";
import { difference, maxGap, sides } from "../../test/problems.ts";
import { ALL } from "../../test/tier.ts";
import { PreparedSolver } from "../fem/prepared.ts";
import { BVP, boxMesh, elasticityOperator, interpolate, PDE, scalarOperator, systemOperator } from "../index.ts";
import { dawnAdapter } from "../node/webgpu.ts";
import { maxAbs } from "../solver/vectors.ts";
import { acquireGpu, releaseGpu, setAdapterSource } from "./device.ts";

const gap = (found, wanted) => maxAbs(difference(found, wanted)) / (maxAbs(wanted) || 1);

/** A diagonal entry is the sum of its row's stored ones, and has all their rounding. So it counts against their sum. */
function matrixGap(found, { start, columns, values }) {
  const largest = maxAbs(values) || 1;
  let worst = 0;
  for (let i = 0; i + 1 < start.length; i++) {
    const row = values.subarray(start[i], start[i + 1]).reduce((sum, value) => sum + Math.abs(value), 0);
    for (let e = start[i]; e < start[i + 1]; e++) {
      const size = columns[e] === i ? Math.max(largest, row) : largest;
      worst = Math.max(worst, Math.abs(found.values[e] - values[e]) / size);
    }
  }
  return worst;
}

async function expectSameSystem(bvp) {
  const [gpu, cpu] = [await bvp.assembleOnGpu({ dirichlet: false }), bvp.assemble({ dirichlet: false })];
  expect(maxAbs(cpu.matrix.values) + maxAbs(cpu.rhs)).toBeGreaterThan(0);
  expect(matrixGap(gpu.matrix, cpu.matrix)).toBeLessThan(2e-6);
  expect(gap(gpu.rhs, cpu.rhs)).toBeLessThan(2e-6);
}

describe.each([
  [1, 1],
  [2, 2],
  [3, 3],
  [4, 4],
  [1, 3],
  [2, 3],
])("on %i-simplices in %iD, the shaders assemble as the CPU does", (d, dim) => {
  const axes = Array.from({ length: dim }, (_, k) => k + 1);
  const map = axes.map((k) => (k <= d ? `x${k} + 0.2*sin(x${(k % d) + 1})` : `${k}*x1^2`));
  const mesh = boxMesh({ cells: new Array(d).fill(d < 3 ? 7 : 2), map });
  const vector = axes.map((k) => `cos(${k}*x1) - x${k}`);
  const matrix = axes.map((p) => axes.map((q) => `${p} + x${q}*x1`));
  const cells = Array.from({ length: mesh.simplices[d].length / (d + 1) }, (_, cell) => 1 + (cell % 3));
  const alone = (coefficients, f, options) => new BVP(mesh, new PDE(scalarOperator(coefficients), f), options);
  const system = systemOperator([
    [{ A: matrix }, { b: vector }],
    [{ c: vector }, { a0: "x1" }],
  ]);

  it.each([
    ["a scalar A", () => alone({ A: "2 + x1" })],
    ["a matrix A", () => alone({ A: matrix })],
    ["b", () => alone({ b: vector })],
    ["c", () => alone({ c: vector })],
    ["a0", () => alone({ a0: "exp(x1)" })],
    ["f", () => alone({}, "sin(3*x1)")],
    ["data by cell", () => alone({ A: { cells }, a0: 4 }, { cells })],
    ["Robin terms", () => alone({}).setRobin(sides(d), { a: "1 + x1", g: "x1 + n1" })],
    ["SUPG", () => alone({ A: 0.01, c: vector, a0: 1 }, "x1", { stabilization: "supg" })],
    ["a system", () => new BVP(mesh, new PDE(system, [1, "x1"])).setRobin(1, { a: 2, g: 3 }, { components: 1 })],
    ["elasticity", () => new BVP(mesh, new PDE(elasticityOperator({ lambda: "3e9*(1+x1)", mu: 2e9 }), vector))],
  ])("%s", (_, bvp) => expectSameSystem(bvp()));

  // The map curves every quadratic cell, but for those of a line, which it only grades.
  // In 4D their rule has 81 points, which takes a software device minutes.
  const choices = [{ data: "quadrature" }, { degree: 2 }, { degree: 2, data: "interpolated" }];
  describe.each(d < 4 ? choices : choices.slice(0, 1))("with %j", (elements) => {
    const general = { A: matrix, b: vector, c: vector, a0: "exp(x1)" };
    it.each([
      ["every term", () => alone(general, "sin(3*x1)", elements).setRobin(sides(d), { a: "1 + x1", g: "x1 + n1" })],
      ["SUPG", () => alone({ A: "0.01*(2 + x1)", c: vector, a0: 1 }, "x1", { ...elements, stabilization: "supg" })],
    ])("%s", (_, bvp) => expectSameSystem(bvp()));
  });

  if (d < 4)
    it("a system of two degrees", () =>
      expectSameSystem(new BVP(mesh, new PDE(system, [1, "x1"]), { degree: [2, 1] })));

  it("quadratic elements on straight cells", () => {
    const flat = boxMesh({
      cells: new Array(d).fill(d < 4 ? 2 : 1),
      map: axes.map((k) => `x${Math.min(k, d)} + 0.3*${k}*x1`),
    });
    return expectSameSystem(new BVP(flat, new PDE(elasticityOperator({ lambda: 3, mu: 2 }), vector), { degree: 2 }));
  });
});

const poisson = (cells) => new BVP(boxMesh({ cells }), new PDE(scalarOperator({ A: "1 + x" }), 1)).setDirichlet(1, 0);
const JACOBI = { backend: "gpu", method: "cg", preconditioner: "jacobi" };

it.each(["jacobi", "multigrid"])("gives the same bits on every run with %s", async (preconditioner) => {
  const run = async () => (await poisson([40, 40]).solve({ backend: "gpu", preconditioner })).fields[0];
  expect(await run()).toEqual(await run());
});

it("solves for several loads in two waits", async () => {
  const solver = new PreparedSolver();
  await solver.begin({ backend: "gpu", preconditioner: "multigrid" });
  const { system } = await solver.update(poisson([20, 20]).discretize());
  const loads = [1, 2, 3, 4].map((k) => system.load.map((value, u) => value * (1 + Math.sin(k * u))));
  const found = await solver.improveAll(loads, 1e-4);
  expect(solver.report().deviceWork.waits).toBe(2);
  for (const [k, load] of loads.entries())
    expect(gap(found[k], (await solver.solve({ ...system, load })).x)).toBeLessThan(1e-3);
  solver.dispose();
});

describe("with a device of the default limits", () => {
  afterEach(async () => {
    await releaseGpu();
    setAdapterSource(dawnAdapter);
  });

  it("takes five dispatches a CG iteration and a read-back for 50 or more, and frees its buffers", async () => {
    const seen = { dispatches: 0, readBacks: 0, buffers: new Set() };
    await withDevice((device) => {
      observe(device, "createCommandEncoder", (encoder) =>
        observe(encoder, "beginComputePass", (pass) => observe(pass, "dispatchWorkgroups", () => seen.dispatches++)),
      );
      observe(device, "createBuffer", (buffer) => {
        seen.buffers.add(buffer);
        observe(buffer, "mapAsync", () => seen.readBacks++);
        observe(buffer, "destroy", () => seen.buffers.delete(buffer));
      });
    });
    // The first batch has 80 iterations.
    const controller = new AbortController();
    const stopped = poisson([900]).solve({
      ...JACOBI,
      signal: controller.signal,
      onProgress: ({ iterations }) => iterations > 0 && controller.abort(),
    });
    await expect(stopped).rejects.toThrow(/abort/);
    const assemblyCheckAndStart = 5;
    expect(seen.dispatches).toBe(assemblyCheckAndStart + 5 * 80);
    Object.assign(seen, { dispatches: 0, readBacks: 0 });
    const { report } = await poisson([600]).solve(JACOBI);
    expect(report.deviceWork).toMatchObject({ dispatches: seen.dispatches, readBacks: seen.readBacks });
    expect(report.iterations).toBeGreaterThan(1000);
    expect(seen.readBacks).toBeLessThanOrEqual(report.iterations / 50);
    expect(seen.buffers.size).toBe(0);
  });

  it.runIf(ALL)("solves for more unknowns than 65,535 workgroups have invocations", async () => {
    await withDevice();
    const mesh = boxMesh({ cells: [65_536 * 64 + 100] });
    const bvp = new BVP(mesh, new PDE(scalarOperator({ a0: 2 }), "2*x"));
    const { fields, report } = await bvp.solve({ ...JACOBI, tolerance: 1e-3 });
    expect(report.backend).toBe("gpu");
    expect(maxGap(fields[0], interpolate(mesh, "x"))).toBeLessThan(1e-3);
  });

  const finishesOnCpu = async (note, options) => {
    const { fields, report } = await poisson([40, 40]).solve({ ...JACOBI, ...options });
    expect(report).toMatchObject({ backend: "cpu", notes: [expect.stringMatching(note)] });
    expect(report.adapter).toBeUndefined();
    expect(gap(fields[0], (await poisson([40, 40]).solve({ method: "direct" })).fields[0])).toBeLessThan(1e-9);
  };

  it("finishes on the CPU if the device is lost, and gets a new one for the next solve", async () => {
    await withDevice();
    const { device } = await acquireGpu(true);
    await finishesOnCpu(/WebGPU failed: the device was lost.*CPU took over/, {
      onProgress: ({ iterations }) => iterations === 10 && device.destroy(),
    });
    await device.lost;
    expect((await poisson([4, 4]).solve(JACOBI)).report.backend).toBe("gpu");
  });

  it("finishes on the CPU if a buffer is over the limit", async () => {
    await withDevice((device) =>
      Object.defineProperty(device, "limits", { value: { maxBufferSize: 9999, maxStorageBufferBindingSize: 9999 } }),
    );
    await finishesOnCpu(/a buffer of .* was refused.*CPU took over/);
  });

  it("finishes on the CPU if the device refuses a buffer", async () => {
    await withDevice((device) => {
      const create = device.createBuffer.bind(device);
      device.createBuffer = (descriptor) =>
        create({ ...descriptor, size: descriptor.size > 50_000 ? 2 ** 31 : descriptor.size });
    });
    await finishesOnCpu(/the device refused a request.*CPU took over/);
  });

  it("takes a hardware adapter by itself, but not a software one", async () => {
    await withProfile({ ...HARDWARE.discrete, compile: 0, wait: 0 });
    const hardware = await poisson([90, 90]).solve();
    expect(hardware.report).toMatchObject({ backend: "gpu", adapter: { software: false } });
    await withDevice(undefined, { vendor: "acme", isFallbackAdapter: true });
    const software = await poisson([90, 90]).solve();
    expect(software.report).toMatchObject({ backend: "cpu", backendReason: expect.stringMatching(/runs in software/) });
    expect(gap(hardware.fields[0], software.fields[0])).toBeLessThan(1e-10);
  });

  it("leaves a line and waves to the direct solver, unless the GPU is asked for", async () => {
    await withProfile({ ...HARDWARE.discrete, compile: 0, wait: 0 });
    const waves = (cells, a0) =>
      new BVP(boxMesh({ cells }), new PDE(scalarOperator({ A: 1, a0 }), 1)).setDirichlet(1, 0);
    for (const [bvp, method] of [
      [poisson([200]), "cg"],
      [waves([12, 12], -400), "minres"],
      [waves([400], -900), "bicgstab"],
    ]) {
      const backendReason = expect.stringMatching(/direct solver suits/);
      expect((await bvp.solve()).report).toMatchObject({ backend: "cpu", method: "direct", backendReason, notes: [] });
      expect((await bvp.solve({ backend: "gpu" })).report).toMatchObject({ backend: "gpu", method, notes: [] });
    }
  });

  it("fails clearly if the GPU is asked for and there is no adapter", async () => {
    setAdapterSource(() => Promise.reject(new Error("WebGPU offers no adapter here")));
    await expect(poisson([4]).solve({ backend: "gpu" })).rejects.toThrow(/asked for, but WebGPU offers no adapter/);
    expect((await poisson([4]).solve()).report.backendReason).toMatch(/because WebGPU offers no adapter/);
  });
});
