import { describe, expect, it } from "vitest";
import { flow } from "../../benchmark/flows.ts";
import { solveProblem } from "../../run/runner.ts";
import { maxAbs } from "../vectors.ts";

const inBlocks = { backend: "cpu", preconditioner: "block" };
const direct = { backend: "cpu", method: "direct" };

const gap = (found, expected) =>
  Math.max(
    ...Object.entries(expected.fields).map(
      ([name, values]) => maxAbs(values.map((value, i) => value - found.fields[name][i])) / Math.max(1, maxAbs(values)),
    ),
  );

describe("the block preconditioner", () => {
  it.each([
    ["a cavity", flow([10, 10]), 60],
    ["a cavity in space", flow([3, 3, 3]), 90],
    ["a viscosity that varies 3000-fold", flow([10, 10], { viscosity: "exp(8*x)" }), 60],
    ["a viscosity of 1e-9", flow([10, 10], { viscosity: "1e-9" }), 60],
    ["a short time step in a channel", flow([30, 6], { open: true, reaction: 1e4 }), 60],
    ["Navier-Stokes at Re = 50", flow([10, 10], { inertia: 50 }), 300],
  ])("gives the direct solver's answer for %s", async (_, problem, most) => {
    const found = await solveProblem(problem, inBlocks);
    expect(found.steps[0]).toMatchObject({ method: "gmres", preconditioner: "block" });
    expect(found.steps[0].iterations).toBeLessThan(most);
    expect(gap(found, await solveProblem(problem, direct))).toBeLessThan(1e-8);
  });

  it("needs no more iterations on a finer mesh, or in a longer channel", async () => {
    const count = async (...args) => (await solveProblem(flow(...args), inBlocks)).steps[0].iterations;
    expect(await count([32, 32])).toBeLessThan(1.15 * (await count([8, 8])));
    expect(await count([160, 4], { open: true })).toBeLessThan(1.3 * (await count([20, 4], { open: true })));
  });

  it("gives Poiseuille's flow, whose pressure falls by 8 for each width", async () => {
    const outputs = { u: { value: "u", at: [3, 0.3] }, p: { value: "p", at: [0, 0.5] } };
    const found = await solveProblem({ ...flow([20, 4], { open: true }), outputs }, inBlocks);
    expect(found.outputs).toEqual({ u: expect.closeTo(0.84, 9), p: expect.closeTo(40, 8) });
  });

  it("is refused where there is no constraint, and GMRES then takes the others", async () => {
    const steps = [
      {
        solve: ["u"],
        degree: 2,
        equations: [{ operator: { A: 1, c: [1, 0] }, f: "2*x - 2" }],
        boundary: [{ labels: [1, 2], dirichlet: "x^2" }],
      },
    ];
    const outputs = { u: { value: "u", at: [0.3, 0.6] } };
    const problem = { version: 1, mesh: { type: "box", cells: [8, 8] }, steps, outputs };
    await expect(solveProblem(problem, inBlocks)).rejects.toThrow(/is for flow/);
    for (const preconditioner of ["none", "jacobi", "multigrid"]) {
      const found = await solveProblem(problem, { backend: "cpu", method: "gmres", preconditioner });
      expect([found.steps[0].method, found.outputs.u]).toEqual(["gmres", expect.closeTo(0.09, 9)]);
    }
  });

  it("runs on the CPU where WebGPU was asked for, and says so", async () => {
    const [report] = (await solveProblem(flow([4, 4]), { ...inBlocks, backend: "gpu" })).steps;
    expect(report.backend).toBe("cpu");
    expect(report.backendReason).toMatch(/runs on the CPU/);
  });
});

describe("mixed elasticity", () => {
  // Lamé's thick tube under the inner pressure 1, in plane strain: u_r = (1/2μ) (μ r / (λ + μ) + 4/r) / 3.
  const tube = (lambda) => ({
    version: 1,
    mesh: {
      type: "shapes",
      size: 0.15,
      shapes: [
        {
          shape: "path",
          start: [1, 0],
          segments: [{ to: [2, 0] }, { to: [0, 2], arc: 90 }, { to: [0, 1] }, { to: [1, 0], arc: -90 }],
          sides: ["foot", null, "side", "bore"],
        },
      ],
    },
    steps: [
      {
        solve: ["u", "v", "p"],
        degree: [2, 2, 1],
        equations: [
          {
            pde: [
              "-div(vector(2*dx(u) - p, dy(u) + dx(v))) = 0",
              "-div(vector(dy(u) + dx(v), 2*dy(v) - p)) = 0",
              `dx(u) + dy(v) + ${1 / lambda}*p = 0`,
            ],
          },
        ],
        boundary: [
          { labels: ["foot"], components: ["v"], dirichlet: 0 },
          { labels: ["side"], components: ["u"], dirichlet: 0 },
          { labels: ["bore"], components: ["u", "v"], robin: { g: ["-nx", "-ny"] } },
        ],
      },
    ],
    outputs: { bore: { value: "u", at: [1, 0] }, pressure: { mean: "p" } },
  });

  it.each([1, 1e4, 1e12, Infinity])("does not lock at λ/μ = %d", async (lambda) => {
    for (const options of [direct, inBlocks]) {
      const { outputs, steps } = await solveProblem(tube(lambda), options);
      expect(steps[0].notes).toEqual([]);
      expect(outputs.bore).toBeCloseTo((1 / (lambda + 1) + 4) / 6, 3);
      expect(outputs.pressure).toBeCloseTo(-1 / (1 + 1 / lambda) / 3, 3);
    }
  });
});
