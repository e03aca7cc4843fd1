import { readdirSync, readFileSync } from "node:fs";
import { afterEach, expect, it, vi } from "vitest";
import { observe, rewriting, withDevice, withUsualDevice } from "../../test/devices.ts";
import { poisson } from "../benchmark/problems.ts";
import { BVP, boxMesh, PDE, scalarOperator, solveProblem } from "../index.ts";
import { maxAbs } from "../solver/vectors.ts";
import { acquireGpu } from "./device.ts";

afterEach(async () => {
  vi.restoreAllMocks();
  await withUsualDevice();
});

const JACOBI = { backend: "gpu", method: "cg", preconditioner: "jacobi" };
const reportOf = async (problem, options) => (await solveProblem(problem, options)).steps[0];

/** Replaces pieces of the shaders' text, and lists those that it never met. */
function edits(...pairs) {
  const unmet = new Set(pairs.map(([from]) => from));
  const change = (code) =>
    pairs.reduce((text, [from, to]) => {
      if (text.includes(from)) unmet.delete(from);
      return text.replaceAll(from, to);
    }, code);
  return { tamper: rewriting(change), unmet };
}

it("no shader reads num_workgroups, which naga's HLSL gets wrong", () => {
  for (const name of readdirSync("shaders", { recursive: true }).filter((name) => name.endsWith(".wgsl")))
    expect(readFileSync(`shaders/${name}`, "utf8")).not.toContain("num_workgroups");
});

it("a slender steel strip converges as quickly with every sum in another order", async () => {
  const equations = [{ operator: { elasticity: { E: 2.1e11, nu: 0.3 } }, f: [0, -7.7e4] }];
  const strip = {
    version: 1,
    mesh: { type: "box", cells: [900, 4], max: [9, 0.04] },
    steps: [{ solve: ["u", "v"], equations, boundary: [{ labels: [1], dirichlet: 0 }] }],
  };
  const { tamper, unmet } = edits(
    [
      "var slot = row.first + SLICE; slot < row.end; slot += SLICE",
      "var slot = row.end - SLICE; slot > row.first; slot -= SLICE",
    ],
    ["source[j * WIDTH + b] - own[b]", "-own[b] + source[j * WIDTH + b]"],
    ["total += sums[lane]", "total += sums[GROUP - 1u - lane]"],
    ["z[u] + beta * p[u]", "fma(beta, p[u], z[u])"],
    [
      "f32(end.whole - start.whole) + (end.part - start.part)",
      "(f32(end.whole - start.whole) + end.part) - start.part",
    ],
  );
  await withDevice(tamper);
  const report = await reportOf(strip, { backend: "gpu", preconditioner: "multigrid" });
  expect([...unmet]).toEqual([]);
  expect(report).toMatchObject({ backend: "gpu", notes: [] });
  expect(report.iterations).toBeLessThan(150);
});

it("a NaN ends the iteration at once, though comparisons with it are false", async () => {
  const { tamper, unmet } = edits(["z[u] = scaled;", "z[u] = bitcast<f32>(0x7fc00000u | state.status);"]);
  await withDevice(tamper);
  const report = await reportOf(poisson(12, 12), JACOBI);
  expect([...unmet]).toEqual([]);
  expect(report).toMatchObject({ backend: "cpu", notes: [expect.stringMatching(/grew without bound/)] });
});

it("a matrix that the device got wrong is found before any iteration counts", async () => {
  await withDevice(edits(["first + turn.y, starts", "first + 5u, starts"]).tamper);
  const report = await reportOf(poisson(12, 12), { backend: "gpu" });
  expect(report.iterations).toBe((await reportOf(poisson(12, 12), { backend: "cpu" })).iterations);
  expect(report.notes).toEqual([expect.stringMatching(/matrix that it assembled differs from the CPU's/)]);
});

it("a stall goes to the CPU, without trying the device's other methods", async () => {
  await withDevice(
    edits(["r[u] - alpha * q[u]", "r[u] - 0.0 * alpha * q[u]"], ["z[u] + beta * p[u]", "z[u] + 0.0 * beta * p[u]"])
      .tamper,
  );
  const report = await reportOf(poisson(6, 6), { backend: "gpu", preconditioner: "multigrid" });
  expect(report.notes).toEqual([expect.stringMatching(/residual did not fall in 300 iterations.*CPU took over/)]);
  expect(report.iterations).toBeLessThan(700);
});

it("a node of 5,040 simplices is assembled a few of them at a time", async () => {
  let submissions = 0;
  await withDevice((device) => observe(device.queue, "submit", () => submissions++));
  const bvp = new BVP(boxMesh({ cells: new Array(7).fill(1) }), new PDE(scalarOperator({ A: "1 + x1" }), 0));
  const [gpu, cpu] = [await bvp.assembleOnGpu(), bvp.assemble()].map(({ matrix }) => matrix.values);
  expect(maxAbs(gpu.map((value, e) => value - cpu[e])) / maxAbs(cpu)).toBeLessThan(1e-4);
  // Each simplex has 8 entries in the row, and each of those takes 16 turns of loops or more.
  expect(submissions).toBeGreaterThan((5040 * 8 * 16) / 16_000);
});

it("a device that is lost again is left alone for a while", async () => {
  let opened = 0;
  await withDevice(() => opened++);
  for (let k = 0; k < 2; k++) {
    const { device } = await acquireGpu(true);
    device.destroy();
    await device.lost;
    await new Promise((resolve) => setTimeout(resolve));
  }
  const report = await reportOf(poisson(4, 4), JACOBI);
  expect(report).toMatchObject({ backend: "cpu", notes: [expect.stringMatching(/lost 2 times, and is left alone/)] });
  expect(opened).toBe(2);
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 11_000);
  await acquireGpu(true);
  expect(opened).toBe(3);
});
