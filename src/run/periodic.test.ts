import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { example } from "../../test/examples.ts";
import { adapt } from "../check/adapt.ts";
import { manufacture } from "../check/manufacture/manufacture.ts";
import { findWarnings } from "../check/warnings/warnings.ts";
import { boxMesh } from "../mesh/box.ts";
import { nodeCount } from "../mesh/mesh.ts";
import { cellQuality } from "../mesh/quality.ts";
import { bisect } from "../mesh/refine/bisect.ts";
import { balance } from "../output/balance/balance.ts";
import { solveProblem } from "./runner.ts";

const solve = (problem, options = {}) => solveProblem(problem, { backend: "cpu", ...options });
const sides = (count, more = {}) =>
  Array.from({ length: count }, (_, k) => ({ labels: [2 * k + 1, 2 * k + 2], periodic: true, ...more }));
const cell = (cells, step, outputs = {}) => ({
  version: 1,
  mesh: { type: "box", cells },
  steps: [{ solve: ["u"], degree: 2, boundary: sides(cells.length), ...step }],
  outputs,
});
const torus = JSON.parse(readFileSync("test/fixtures/version-1/periodic.json", "utf8"));
const TURN = 2 * Math.PI;

describe("periodic conditions", () => {
  it("join the corners, and give zero mean", async () => {
    const result = await solve(torus);
    expect(result.outputs.first).toBeCloseTo(Math.sin(1) * Math.cos(2), 2);
    expect(result.outputs.last).toBe(result.outputs.first);
    expect(result.steps[0].unknowns).toBe(24 ** 2);
  });

  it("cost multigrid no more iterations than walls do", async () => {
    const step = { equations: [{ operator: { A: 1, a0: 1 }, f: "x*y" }] };
    const iterations = async (boundary) =>
      (await solve(cell([24, 24], { ...step, boundary }), { method: "cg", preconditioner: "multigrid" })).steps[0]
        .iterations;
    expect(await iterations(sides(2))).toBeLessThanOrEqual((await iterations([])) + 3);
  });

  it("give a ring its pairs of modes, and carry a wave round it", async () => {
    const { steps } = await solve(cell([40], { equations: [{ operator: { A: 1 } }], modes: { count: 3 } }));
    expect([...steps[0].eigenvalues]).toEqual([0, TURN ** 2, TURN ** 2].map((value) => expect.closeTo(value, 3)));
    const step = { equations: [{ pde: "dt(u) + dx(u) = 0" }], initial: "sin(2*pi*x)", time: { to: 0.25, frames: 4 } };
    expect((await solve(cell([40], step, { end: { value: "u", at: [1] } }))).outputs.end).toBeCloseTo(-1, 2);
  });

  it("hold for some components only, and give way to Dirichlet values", async () => {
    const operator = [
      [
        { A: 1, a0: 1 },
        { a0: 2, c: [1, 0] },
      ],
      [{ a0: -1 }, { A: 1 }],
    ];
    const boundary = [...sides(1, { components: ["u"] }), { labels: [3], dirichlet: 0 }];
    const given = cell(
      [1, 3],
      { solve: ["u", "v"], equations: [{ operator }], boundary },
      {
        u: { value: "u", at: [1, 0.5] },
        v: { value: "v", at: [1, 0.5] },
      },
    );
    const mesh = boxMesh({ cells: [1, 3] });
    const { outputs } = await solve(manufacture(given, mesh, ["y^2", "x*y + x"]));
    expect(outputs).toEqual({ u: expect.closeTo(0.25, 8), v: expect.closeTo(1.5, 8) });
    expect(() => manufacture(given, mesh, ["x*(1 - x)", 0])).toThrow("differs between");
  });

  it("drive a flow through a channel, whose walls carry the force", async () => {
    const pde = ["-div(grad(u) - vector(p, 0)) = 8", "-div(grad(v) - vector(0, p)) = 0", "div(vector(u, v)) = 0"];
    const boundary = [...sides(1), { labels: [3, 4], components: ["u", "v"], dirichlet: 0 }];
    const step = { solve: ["u", "v", "p"], degree: [2, 2, 1], equations: [{ pde }], boundary };
    const problem = cell([4, 4], step, { peak: { value: "u", at: [1, 0.5] }, wall: { flux: "u", labels: [3] } });
    const result = await solve(problem);
    expect(result.outputs).toEqual({ peak: expect.closeTo(1, 7), wall: expect.closeTo(-4, 6) });
    expect(findWarnings(problem, result)).toEqual([]);
  });

  it("let an elastic cell float", async () => {
    const equations = [{ operator: { elasticity: { lambda: 1, mu: 1 } }, f: [0, "4*pi^2*cos(2*pi*x)"] }];
    const problem = cell([12, 2], { solve: ["u", "v"], equations }, { v: { value: "v", at: [0, 0] } });
    expect((await solve(problem)).outputs.v).toBeCloseTo(1, 2);
  });

  it("give the conductivity of a composite as the flux through a side", async () => {
    const problem = example("unit-cell");
    const result = await solve(problem);
    expect(result.outputs.conductivity).toBeCloseTo(result.outputs.rayleigh, 3);
    const { labels, total } = balance(problem, result).w;
    expect(labels.map(({ condition }) => condition)).toEqual(Array(4).fill("periodic"));
    expect(total).toBeCloseTo(0, 7);
    expect(findWarnings(problem, result)).toEqual([]);
  });

  it("are refused, with the place, where the sides differ", async () => {
    const step = { equations: [{ operator: { A: 1, a0: 1 } }] };
    const uneven = bisect(bisect(boxMesh({ cells: [1, 1] }), [0]).mesh, [0, 1]).mesh;
    await expect(solve(cell([1, 1], step), { mesh: uneven })).rejects.toThrow("node at (1, 0.25) has no partner");
    const refused = (boundary) => expect(solve(cell([2, 2], { ...step, boundary }))).rejects;
    await refused([{ labels: [1, 3], periodic: true }]).toThrow("no shift");
    await refused([{ labels: [1, 2, 3, 4], periodic: true }]).toThrow("two labels");
    await refused([...sides(1), { labels: [2], dirichlet: 0 }]).toThrow("another condition");
  });
});

describe("periodic sides stay matched", () => {
  const step = { degree: 1, equations: [{ operator: { A: 1, a0: 1 }, f: "exp(-30*(x^2 + (y - 0.3)^2))" }] };
  const lopsided = (x, radius, size) => ({
    type: "shapes",
    size,
    shapes: [
      { shape: "rectangle", min: [0, 0], max: [1, 1], sides: [1, 2, 3, 4] },
      { shape: "disk", role: "hole", center: [x, 0.17], radius, sides: [9, 9, 9, 9] },
    ],
  });

  it.each([
    [0.1, 0.08, 0.2],
    [0.03, 0.02, 0.3],
    [0.5, 0.1, "0.03 + 0.1*x*y"],
  ])("in shapes with a hole at x = %s", async (x, radius, size) => {
    const { mesh } = await solve({ ...cell([1, 1], step), mesh: lopsided(x, radius, size) });
    expect(cellQuality(mesh).reduce((a, b) => Math.min(a, b))).toBeGreaterThan(0.3);
  });

  it("in an extrusion", async () => {
    const mesh = { ...lopsided(0.1, 0.08, 0.3), extrude: { from: 0, to: 0.2, layers: 1 } };
    expect((await solve({ ...cell([1, 1], step), mesh })).mesh.d).toBe(3);
  });

  it.each([[[4, 4]], [[2, 2, 2]]])("when a box of %j cells is adapted, and opened again", async (cells) => {
    const { problem, result, levels } = await adapt(cell(cells, step), { rounds: 5, backend: "cpu" });
    expect(levels).toHaveLength(6);
    expect(nodeCount((await solve(problem)).mesh)).toBe(nodeCount(result.mesh));
  });
});
