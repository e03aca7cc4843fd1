import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { assemble } from "../assembly/assemble.ts";
import { errorNorms } from "../check/errors.ts";
import { freefemFiles } from "../check/freefem/export.ts";
import { findWarnings } from "../check/warnings/warnings.ts";
import { discretize } from "../fem/discretize.ts";
import { nodeCount } from "../mesh/mesh.ts";
import { balance } from "../output/balance/balance.ts";
import { buildMesh } from "../problem/build-mesh.ts";
import { statementOf } from "../problem/step.ts";
import { reactionsOf } from "../solver/system.ts";
import { maxAbs } from "../solver/vectors.ts";
import { ProblemRunner, solveProblem } from "./runner.ts";

const cpu = { backend: "cpu" };
const held = (labels, dirichlet = 0) => ({ labels, dirichlet });
const problemOf = (cells, step, more = {}) => ({
  version: 1,
  mesh: { type: "box", cells },
  steps: [{ solve: ["u"], boundary: [held(cells.length === 1 ? [1, 2] : [1, 2, 3, 4])], ...step }],
  ...more,
});
const typed = (pde, step = {}) => ({ equations: [{ pde }], degree: 2, ...step });
const at = (x) => ({ outputs: { found: { value: "u", at: [x] } } });
const foundIn = async (problem) => (await solveProblem(problem, cpu)).outputs.found;
const bratu = (k, step = {}) => problemOf([40], typed("-lap(u) = k*exp(u)", step), { parameters: { k }, ...at(0.5) });

/** Bratu's u(½) = 2 ln cosh(θ/4), where θ = √(2k) cosh(θ/4). */
function bratuPeak(k, upper = false) {
  let theta = upper ? 20 : 0;
  for (let round = 0; round < 2000; round++) {
    theta = upper ? 4 * Math.acosh(theta / Math.sqrt(2 * k)) : Math.sqrt(2 * k) * Math.cosh(theta / 4);
  }
  return 2 * Math.log(Math.cosh(theta / 4));
}

describe("a typed linear equation", () => {
  it("is solved once, by the method and to the values of its coefficients", async () => {
    const options = { ...cpu, preconditioner: "multigrid" };
    const stated = { equations: [{ operator: { A: "1+x*y", a0: 2 }, f: "sin(x)" }], data: "quadrature" };
    const expected = await solveProblem(problemOf([30, 30], stated), options);
    const found = await solveProblem(
      problemOf([30, 30], { equations: [{ pde: "2*u - div((1+x*y)*grad(u)) = sin(x)" }] }),
      options,
    );
    expect([found.steps[0].method, found.steps[0].newton]).toEqual(["cg", undefined]);
    expect(maxAbs(found.fields.u.map((value, node) => value - expected.fields.u[node]))).toBeLessThan(1e-12);
  });

  it.each(["lap(u) = 0", "-lap(u) = 0", "0 = dxx(u)", "dt(u) = lap(u)"])(
    "%s takes the same Neumann data",
    async (pde) => {
      const boundary = [held([1]), { labels: [2], robin: { g: 3 } }];
      expect(await foundIn(problemOf([2], typed(pde, { boundary }), at(1)))).toBeCloseTo(3, 10);
    },
  );

  it("keeps an exact solution under SUPG, with a source inside div", async () => {
    const step = typed("-div(0.001*grad(u) + x^2) + dx(u) = -0.002", {
      stabilization: "supg",
      boundary: [held([1, 2], "x^2")],
    });
    expect(await foundIn(problemOf([5], step, at(0.3)))).toBeCloseTo(0.09, 10);
  });

  it("is refused if there is not one for each field", async () => {
    await expect(solveProblem(problemOf([2], typed("-lap(u) = 1", { solve: ["u", "v"] })))).rejects.toThrow(
      /1 equation for 2 fields/,
    );
  });
});

describe("Newton's method", () => {
  it("converges quadratically to either of Bratu's solutions", async () => {
    const { outputs, steps } = await solveProblem(bratu(2), cpu);
    expect(outputs.found).toBeCloseTo(bratuPeak(2), 6);
    const [, a, b, c] = steps[0].newton;
    expect(Math.log(c / b) / Math.log(b / a)).toBeCloseTo(2, 1);
    expect(await foundIn(bratu(2, { initial: "3*sin(pi*x)" }))).toBeCloseTo(bratuPeak(2, true), 4);
  });

  it("finds none past the fold, and a ramp says where that is", async () => {
    await expect(solveProblem(bratu(3.6), cpu)).rejects.toThrow(/found no solution.*"ramp"/);
    await expect(solveProblem(bratu(3.6, { ramp: { parameter: "k", from: 1 } }), cpu)).rejects.toThrow(
      /to k = 3.51\d?,/,
    );
  });

  it("solves a stored file", async () => {
    const stored = JSON.parse(readFileSync("test/fixtures/version-1/typed-equation.json", "utf8"));
    expect(await foundIn(stored)).toBeCloseTo(bratuPeak(3), 6);
  });

  it("follows a ramp down to the solution 0, where nothing is left to measure a correction against", async () => {
    const step = typed("-div((1 + dx(u))^3 - 1) = k", { ramp: { parameter: "k", from: 0.5 } });
    expect(await foundIn(problemOf([10], step, { parameters: { k: 0 }, ...at(0.3) }))).toBeCloseTo(0, 12);
  });

  it("gives Poiseuille's drag from a stored flow", async () => {
    // Each wall of length 2 bears the stress ν·4U.
    const stored = JSON.parse(readFileSync("test/fixtures/version-1/flow.json", "utf8"));
    const { outputs, steps } = await solveProblem(stored, cpu);
    expect([steps[0].method, outputs.drag]).toEqual(["gmres", expect.closeTo(1.6, 8)]);
  });

  it("starts from the last solution as a parameter moves", async () => {
    const runner = new ProblemRunner();
    const first = await runner.solve(bratu(3.4), cpu);
    const second = await runner.solve(bratu(3.41), cpu);
    expect(second.outputs.found).toBeCloseTo(bratuPeak(3.41), 5);
    expect(second.steps[0].newton.length).toBeLessThan(first.steps[0].newton.length - 1);
  });

  it("leaves a first guess at which the Jacobian is singular", async () => {
    // The p-Laplacian with p = 3 has u(½) = (2/3)·(½)^(3/2).
    const { outputs, steps } = await solveProblem(
      problemOf([200], typed("-div(norm(grad(u))*grad(u)) = 1"), at(0.5)),
      cpu,
    );
    expect(outputs.found).toBeCloseTo((2 / 3) * 0.5 ** 1.5, 4);
    expect(steps[0].notes).toEqual([expect.stringContaining("first guess")]);
  });

  it("takes fields in coefficients, definitions and Robin data, and its balance closes", async () => {
    // With A = u, the square of u is linear: u = √(1 + 3x) has the flux 3/2.
    const boundary = [held([1], 1), { labels: [2], robin: { g: "17.5 - u^4" } }];
    const step = { degree: 2, equations: [{ operator: { A: "conductivity" } }], boundary };
    const problem = problemOf([40], step, { definitions: { conductivity: "u" }, ...at(0.5) });
    const result = await solveProblem(problem, cpu);
    expect(result.outputs.found).toBeCloseTo(Math.sqrt(2.5), 7);
    const { labels, total } = balance(problem, result).u;
    expect([...labels.map(({ flux }) => flux), total]).toEqual([-1.5, 1.5, 0].map((flux) => expect.closeTo(flux, 7)));
  });

  it("names the datum that leaves its domain", async () => {
    await expect(solveProblem(problemOf([10], typed("-lap(u) = 100 + sqrt(2 - u)")), cpu)).rejects.toThrow(
      /is not finite at/,
    );
  });

  it("gives Kovasznay's flow at third order, with a pressure of zero mean", async () => {
    const definitions = {
      L: "20 - sqrt(400 + 4*pi^2)",
      U: "1 - exp(L*x)*cos(2*pi*y)",
      V: "L/(2*pi)*exp(L*x)*sin(2*pi*y)",
    };
    const pde = [
      "u*dx(u) + v*dy(u) - div(grad(u)/40 - vector(p, 0)) = 0",
      "u*dx(v) + v*dy(v) - div(grad(v)/40 - vector(0, p)) = 0",
      "dx(u) + dy(v) = 0",
    ];
    const boundary = [{ labels: [1, 2, 3, 4], components: ["u", "v"], dirichlet: ["U", "V"] }];
    const step = {
      solve: ["u", "v", "p"],
      degree: [2, 2, 1],
      equations: [{ pde }],
      boundary,
      exact: ["U", "V", "(1 - exp(2*L*x))/2"],
    };
    const errors = [];
    for (const n of [8, 16]) {
      const problem = problemOf([n, n], step, { definitions });
      const result = await solveProblem(problem, cpu);
      expect(result.steps[0].notes).toEqual([expect.stringContaining("zero mean")]);
      expect(findWarnings(problem, result).filter(({ kind }) => kind !== "peclet")).toEqual([]);
      errors.push((await errorNorms(problem, result)).fields.u.L2);
    }
    expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(3, 0);
  });
});

describe("the Jacobian", () => {
  const LEAVES = ["u", "v", "dx(u)", "dy(u)", "dx(v)", "dy(v)", "x", "2"];
  const SHAPES = ["(# + #)", "(# * #)", "sin(#)", "exp(#/9)", "sqrt(1 + #^2)", "(# / (2 + #^2))", "tanh(#)"];

  it.each(Array.from({ length: 25 }, (_, k) => k + 1))(
    "of random equations is their finite difference, seed %i",
    async (seed) => {
      let state = seed * 7919;
      const random = () => {
        state = (state * 48271) % 2147483647;
        return state / 2147483647;
      };
      const pick = (list) => list[Math.floor(random() * list.length)];
      const grow = (depth, leaves = LEAVES) =>
        depth ? pick(SHAPES).replaceAll("#", () => grow(depth - 1, leaves)) : pick(leaves);
      const plain = ["u", "v", "x"];
      const line = (own) =>
        `-div(1000*grad(${own}) + vector(${grow(2)}, ${grow(2)})) + ${grow(1, plain)}*lap(u) = ${grow(3)}`;
      const boundary = [{ labels: [1, 3], robin: { a: grow(1, plain), g: grow(2, plain) } }];
      const problem = problemOf([2, 2], { solve: ["u", "v"], equations: [{ pde: [line("u"), line("v")] }], boundary });
      const mesh = await buildMesh(problem.mesh);
      const [x, way] = [0, 1].map(() => Float64Array.from({ length: 2 * nodeCount(mesh) }, random));
      const systemAt = (z) => {
        const fields = { u: z.filter((_, k) => k % 2 === 0), v: z.filter((_, k) => k % 2 === 1) };
        return assemble(discretize(statementOf(problem, 0, { mesh, fields })).form);
      };
      const step = 1e-5;
      const [behind, ahead] = [-step, step]
        .map((h) => x.map((value, k) => value + h * way[k]))
        .map((z) => reactionsOf(systemAt(z), z));
      const exact = reactionsOf({ matrix: systemAt(x).matrix, load: new Float64Array(x.length) }, way);
      expect(maxAbs(exact.map((value, k) => value - (ahead[k] - behind[k]) / (2 * step)))).toBeLessThan(1e-6);
    },
  );
});

describe("the checks", () => {
  it("warn of a typed source that the mesh does not resolve", async () => {
    const problem = problemOf([10], typed("-lap(u) = exp(-((x-0.523)/0.002)^2)"));
    expect(findWarnings(problem, await solveProblem(problem, cpu)).map(({ kind }) => kind)).toEqual(["unresolved"]);
  });

  it("warn of a pressure with the velocity's degree", async () => {
    const pde = ["-lap(u) + dx(p) = 1", "-lap(v) + dy(p) = 0", "dx(u) + dy(v) = 0"];
    const boundary = [{ labels: [3, 4], components: ["u", "v"], dirichlet: 0 }];
    const kindsFor = async (degree) => {
      const problem = problemOf([4, 4], { solve: ["u", "v", "p"], degree, equations: [{ pde }], boundary });
      return findWarnings(problem, { mesh: await buildMesh(problem.mesh), fields: {} }).map(({ kind }) => kind);
    };
    expect([await kindsFor(1), await kindsFor(2), await kindsFor([2, 2, 1])]).toEqual([["inf-sup"], ["inf-sup"], []]);
  });

  it("refuse by name what they cannot state", async () => {
    const problem = problemOf([2, 2], typed("-lap(u) + u^3 = 1"));
    const result = await solveProblem(problem, cpu);
    expect(() => freefemFiles(problem, result)).toThrow(/A nonlinear step cannot/);
  });
});
