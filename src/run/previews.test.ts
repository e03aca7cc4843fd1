import { afterEach, describe, expect, it, vi } from "vitest";
import { observe, rewriting, withDevice, withUsualDevice } from "../../test/devices.ts";
import { Assembler } from "../assembly/assemble.ts";
import { quadratic, slidingPoisson, slidingRubber } from "../benchmark/problems.ts";
import { Sampler } from "../fem/sample.ts";
import { ProblemRunner, solveProblem } from "../index.ts";
import { extent } from "../support/numbers.ts";

const GPU = { backend: "gpu", preconditioner: "multigrid" };

const square = (k, equation, boundary, mesh = {}) => ({
  version: 1,
  parameters: { k },
  mesh: { type: "box", cells: [24, 24], ...mesh },
  steps: [{ solve: ["u"], equations: [equation], boundary: boundary ?? [{ labels: [1], dirichlet: 0 }] }],
});

/** The worst error of a field over its range, against the direct solver. */
async function errorOf(problem, { fields }) {
  const exact = await solveProblem(problem, { method: "direct" });
  const errors = Object.entries(exact.fields).map(([name, values]) => {
    const [low, high] = extent(values);
    return values.reduce((most, value, i) => Math.max(most, Math.abs(value - fields[name][i])), 0) / (high - low);
  });
  return Math.max(...errors);
}

/** Solves at the first value and previews the others. Tells what the CPU did for those. */
async function slide(problemAt, [first, ...others], options = GPU) {
  const runner = new ProblemRunner();
  await runner.solve(problemAt(first), options);
  const assemble = vi.spyOn(Assembler.prototype, "assemble");
  const sample = vi.spyOn(Sampler.prototype, "sample");
  const results = [];
  for (const k of others) results.push(await runner.solve(problemAt(k), { ...options, preview: true }));
  const assemblies = assemble.mock.calls.length;
  const evaluated = sample.mock.results.some(({ value }) => value.values.length > 200);
  vi.restoreAllMocks();
  for (const [j, result] of results.entries()) expect(await errorOf(problemAt(others[j]), result)).toBeLessThan(1e-3);
  const reports = results.map(({ steps }) => steps[0]);
  for (const report of reports) expect(report).toMatchObject({ backend: options.backend, verified: false, notes: [] });
  return { runner, reports, assemblies, evaluated };
}

const EVERY_FUNCTION =
  "sin(7*k*x) + cos(9*y) + tan(x) + sinh(y) - cosh(x) + tanh(3*x - 1) + exp(-x*y) + log(1 + x) + sqrt(1 + y) + (x - 2)^3/8 + hypot(x, y) + abs(x - y) + min(x, y) - max(x, k*y) + sqr(y)";

describe("a preview on the device", () => {
  it.each([
    ["a coefficient", (k) => slidingPoisson([24, 24], k)],
    ["quadratic elements", (k) => quadratic(slidingPoisson([10, 10], k))],
    ["Young's modulus", (k) => slidingRubber([50, 5], k)],
    ["every function", (k) => square(k, { operator: { A: 1 }, f: `10 + ${EVERY_FUNCTION}` })],
    ["convection", (k) => square(k, { operator: { A: 0.1, c: ["k*y", "-x"] }, f: 1 })],
    [
      "300.0001 K",
      (k) =>
        square(k, { operator: { A: "1 + k*x" } }, [
          { labels: [1], dirichlet: 300 },
          { labels: [2], dirichlet: "300 + 1e-4*k" },
        ]),
    ],
  ])("follows %s in one wait, with no assembly and no data on the CPU", async (_, problemAt) => {
    const { reports, assemblies, evaluated } = await slide(problemAt, [1, 1.05, 1.1]);
    expect({ assemblies, evaluated }).toEqual({ assemblies: 0, evaluated: false });
    expect(reports.map(({ deviceWork }) => deviceWork.waits)).toEqual([1, 1]);
  });

  it.each([
    [
      "map coordinates",
      (k) => square(k, { operator: { A: "1 + k*(x - 5e6)" }, f: 1 }, undefined, { min: [5e6, 0], max: [5e6 + 1, 1] }),
    ],
    ["a jump", (k) => square(k, { operator: { A: "1 + k*(x > 1/3)" }, f: 1 })],
  ])("leaves data with %s to the CPU, but not the assembly", async (_, problemAt) => {
    expect(await slide(problemAt, [1, 1.05])).toMatchObject({ assemblies: 0, evaluated: true });
  });

  it("is set up again when the coefficient has changed out of all recognition", async () => {
    const { assemblies } = await slide((k) => slidingPoisson([24, 24], k), [1, 500, 510]);
    expect(assemblies).toBe(1);
  });

  it("gives the same error as a full solve for data that are not finite somewhere", async () => {
    const problemAt = (k) => square(k, { operator: { A: 1 }, f: "9 + sqrt(k - x*y)" });
    const { runner } = await slide(problemAt, [2]);
    await expect(runner.solve(problemAt(0.999), { ...GPU, preview: true })).rejects.toThrow(/not finite at the node/);
  });
});

it.each([
  ["Poisson", (k) => slidingPoisson([90, 90], k), "multigrid"],
  ["Poisson", (k) => slidingPoisson([40, 40], k), "jacobi"],
  ["elasticity", (k) => slidingRubber([100, 10], k), "multigrid"],
])("the CPU previews %s in fewer iterations than it verifies it (%#)", async (_, problemAt, preconditioner) => {
  const options = { backend: "cpu", preconditioner };
  const { reports } = await slide(problemAt, [1, 1.05, 3], options);
  const { steps } = await solveProblem(problemAt(3), options);
  expect(steps[0].verified).toBe(true);
  for (const { iterations } of reports) expect(iterations).toBeLessThan(steps[0].iterations);
});

describe("with a device of its own", () => {
  afterEach(withUsualDevice);
  const JACOBI = { backend: "gpu", preconditioner: "jacobi" };

  it("a problem whose preview proves wrong is solved in full from then on", async () => {
    await withDevice(rewriting((code) => code.replace("task.gain * value", "1.01 * task.gain * value")));
    const runner = new ProblemRunner();
    const solve = async (k, preview) =>
      (await runner.solve(slidingPoisson([12, 12], k), { ...JACOBI, preview })).steps[0];
    await solve(1);
    expect(await solve(1.05, true)).toMatchObject({ verified: false });
    expect((await solve(1.05)).notes).toEqual([expect.stringMatching(/preview was off by 0.99% of the range of u/)]);
    expect(await solve(1.1, true)).toMatchObject({ verified: true, notes: [] });
  });

  it("memory there stays level, follows the mesh, and is freed with the runner", async () => {
    const buffers = new Set();
    await withDevice((device) =>
      observe(device, "createBuffer", (buffer) => {
        buffers.add(buffer);
        observe(buffer, "destroy", () => buffers.delete(buffer));
      }),
    );
    await solveProblem(slidingPoisson([12, 12], 1), JACOBI);
    expect(buffers.size).toBe(0);
    const runner = new ProblemRunner();
    const counts = [];
    for (const k of [1, 1.1, 1.2]) {
      for (const preview of [false, true]) await runner.solve(slidingPoisson([12, 12], k), { ...JACOBI, preview });
      counts.push(buffers.size);
    }
    expect(counts).toEqual([counts[0], counts[0], counts[0]]);
    expect(counts[0]).toBeGreaterThan(10);
    await runner.solve(slidingPoisson([9, 9], 1), { backend: "cpu" });
    expect(buffers.size).toBe(0);
    await runner.solve(slidingPoisson([9, 9], 1), JACOBI);
    runner.dispose();
    expect(buffers.size).toBe(0);
  });
});
