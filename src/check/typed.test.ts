import { describe, expect, test } from "vitest";
import { onBox, sides } from "../../test/problems.ts";
import { balance } from "../output/balance/balance.ts";
import { buildMesh } from "../problem/build-mesh.ts";
import { solveProblem } from "../run/runner.ts";
import { adapt } from "./adapt.ts";
import { errorNorms } from "./errors.ts";
import { manufacture } from "./manufacture/manufacture.ts";
import { convergenceStudy } from "./study.ts";
import { adaptRate } from "./tables.ts";
import { findWarnings } from "./warnings/warnings.ts";

const CPU = { backend: "cpu" };
const solve = (problem) => solveProblem(problem, CPU);
const made = async (problem, solution) => manufacture(problem, await buildMesh(problem.mesh), solution);
const errorOf = async (problem) => (await errorNorms(problem, await solve(problem))).H1;
const MIXED = [
  { labels: [1], dirichlet: 0 },
  { labels: [2], robin: { a: "1 + u^2", g: "3 - u^4" } },
];

const NAVIER_STOKES = [
  "u*dx(u) + v*dy(u) - div(nu*grad(u) - vector(p, 0)) = 0",
  "u*dx(v) + v*dy(v) - div(nu*grad(v) - vector(0, p)) = 0",
  "dx(u) + dy(v) = 0",
];
const flow = (mesh, nu, boundary, step = {}, more = {}) =>
  onBox(
    mesh,
    {
      solve: ["u", "v", "p"],
      degree: [2, 2, 1],
      equations: [{ pde: NAVIER_STOKES }],
      boundary: boundary.map(([labels, dirichlet]) => ({ labels, components: ["u", "v"], dirichlet })),
      ...step,
    },
    { parameters: { nu }, ...more },
  );

describe("a manufactured solution", () => {
  // The elements hold it, and every integrand is a polynomial that the rule integrates exactly.
  test.each([
    ["typed", { pde: "-div((2 + u)*grad(u)) + u*dy(u) = x" }],
    ["typed the other way round", { pde: "div((2 + u)*grad(u) + vector(y, u)) + 1 = u^2" }],
    ["with definitions", { pde: "-div(k*grad(u)) = f" }],
    ["stated by nonlinear coefficients", { operator: { A: "k", b: ["y", 0] }, f: "1 - u^2" }],
  ])("is found exactly where the step is %s", async (_, equation) => {
    const definitions = { k: "2 + u", f: "sin(x)" };
    const problem = onBox([3, 2], { degree: 2, equations: [equation], boundary: MIXED }, { definitions });
    const once = await made(problem, "1 + x/2 + x*y/3");
    const twice = await made(once, "1 + x - y/2");
    // From a poorer first guess than the solution itself.
    expect(await errorOf({ ...twice, steps: [{ ...twice.steps[0], initial: 1 }] })).toBeLessThan(1e-8);
    expect(Object.keys(twice.definitions)).toEqual(Object.keys(once.definitions));
  });

  test("keeps the terms that hold the unknown, and names a long source", async () => {
    const problem = onBox([4], { equations: [{ pde: "-Δu = 2*exp(u) + 5" }], boundary: MIXED });
    const { steps, definitions } = await made(problem, "sin(3*x)");
    expect(steps[0].equations[0].pde).toBe("-lap(u) = 2*exp(u) + f");
    expect(definitions.f).toBe("9*sin(3*x) - 2*exp(sin(3*x))");
  });

  test.each([1, 2])("of a minimal surface converges at the orders of degree %i", async (degree) => {
    const pde = "div(grad(u)/sqrt(1 + dot(grad(u), grad(u)))) = 0";
    const problem = onBox([4, 4], { degree, equations: [{ pde }], boundary: MIXED });
    const { orders } = await convergenceStudy(await made(problem, "sin(x)*exp(y)/2"), { levels: 3, ...CPU });
    expect(Math.abs(orders.L2 - degree - 1)).toBeLessThan(0.15);
    expect(Math.abs(orders.H1 - degree)).toBeLessThan(0.15);
  });

  test("of a flow gets its forces, and the traction on an outflow", async () => {
    const problem = await made(flow([2, 2], 0.5, [[[1, 3], 0]]), ["x^2 + y", "-2*x*y", "x - y"]);
    expect(problem.steps[0].equations[0].pde[2]).toBe("dx(u) + dy(v) = 0");
    expect(await errorOf(problem)).toBeLessThan(1e-8);
  });

  test("may use the field of an earlier step", async () => {
    const boundary = [{ labels: [1, 2], dirichlet: "x" }];
    const problem = onBox([4], { solve: ["T"], equations: [{ operator: { A: 1 } }], boundary });
    problem.steps.push({ solve: ["u"], degree: 2, equations: [{ pde: "-lap(u) + T*u*dx(T) = T" }], boundary });
    expect(await errorOf(await made(problem, "x^2"))).toBeLessThan(1e-8);
  });
});

test("Kovasznay's flow converges at the orders of Taylor and Hood's elements", async () => {
  const exact = ["1 - exp(L*x)*cos(2*pi*y)", "L/(2*pi)*exp(L*x)*sin(2*pi*y)", "-exp(2*L*x)/2"];
  const definitions = { L: "1/(2*nu) - sqrt(1/(4*nu^2) + 4*pi^2)" };
  const mesh = { cells: [4, 4], min: [-0.5, 0], max: [0.5, 1] };
  const problem = flow(mesh, 1 / 40, [[sides(2), exact.slice(0, 2)]], { exact }, { definitions });
  const { orders, theory, notes } = await convergenceStudy(problem, { levels: 3, ...CPU });
  expect(theory).toEqual({ L2: 3, H1: 2 });
  expect(Math.abs(orders.L2 - 3)).toBeLessThan(0.2);
  expect(Math.abs(orders.H1 - 2)).toBeLessThan(0.15);
  expect(notes[0]).toMatch(/as high as theory/);
  // It needs no force, and the sources that are worked out for it cancel.
  expect((await made(problem, exact)).steps[0].equations[0].pde).toEqual(NAVIER_STOKES);
});

test("adaptivity restores the order of a nonlinear problem with a singular point", async () => {
  // u + u³/3 is harmonic, and like √r where the condition changes.
  const mesh = { cells: [4, 2], min: [-1, 0], labels: [{ label: 5, where: "y < 1e-9 && x < 0" }] };
  const boundary = [
    { labels: [4], dirichlet: 1 },
    { labels: [5], dirichlet: 0 },
  ];
  const problem = onBox(mesh, { equations: [{ pde: "div((1 + u^2)*grad(u)) = 0" }], boundary });
  const { levels } = await adapt(problem, { nodes: 600, ...CPU });
  expect(Math.abs(adaptRate(levels) + 1 / 2)).toBeLessThan(0.08);
});

test("the estimate for a flow falls, though its pressure is infinite where the wall ends", async () => {
  const mesh = { cells: [4, 2], min: [-1, 0], labels: [{ label: 5, where: "y < 1e-9 && x < 0" }] };
  const problem = flow(mesh, 1, [
    [[1], ["y*(1 - y)", 0]],
    [[4, 5], 0],
  ]);
  const { levels } = await adapt(problem, { nodes: 500, ...CPU });
  // Uniform refinement gives N^−1/4, and the best mesh N^−1.
  expect(adaptRate(levels)).toBeLessThan(-0.8);
});

test("the flux of a typed line is the one that it conserves, in outputs and in the balance", async () => {
  const mesh = { cells: [40], labels: [{ label: 2, dimension: 1, where: "x > 0.5" }] };
  const equations = [{ pde: "div((1 + u^2)*grad(u)) = 0" }, { pde: "-2*lap(u) = 0", regions: [2] }];
  const boundary = [
    { labels: [1], dirichlet: 0 },
    { labels: [2], dirichlet: "5/3" },
  ];
  const outputs = { left: { integral: "flux(u)", labels: [1] }, right: { value: "flux(u)", at: [0.8] } };
  // u + u³/3 = 8x/3 reaches 1 in the middle, and then u rises by 2/3.
  const problem = onBox(mesh, { degree: 2, equations, boundary }, { outputs });
  const result = await solve(problem);
  expect(result.outputs).toEqual({ left: expect.closeTo(-4 / 3, 5), right: expect.closeTo(-8 / 3, 5) });
  expect(balance(problem, result).u.labels.map(({ flux }) => flux)).toEqual(
    [-8 / 3, 8 / 3].map((flux) => expect.closeTo(flux, 5)),
  );
});

test("the velocity of a typed line is what carries the field", async () => {
  const equations = [{ pde: "lap(u) = 3*dx(u) + div(vector(u^2/2))" }];
  const step = { equations, boundary: [{ labels: [1, 2], dirichlet: 2 }] };
  const { outputs } = await solve(onBox([4], step, { outputs: { c: { mean: "velocity(u)" } } }));
  expect(outputs.c).toBeCloseTo(5, 8);
});

describe("a warning", () => {
  const warningsOf = async (problem) => findWarnings(problem, await solve(problem));
  const rod = (pde, boundary = [{ labels: [1, 2], dirichlet: "1 - x" }]) =>
    onBox([8], { equations: [{ pde }], boundary });

  test("of convection is given where a nonlinear solution has a layer, and not where it is smooth", async () => {
    expect((await warningsOf(rod("(1 + u)*dx(u) = 0.02*lap(u)"))).map(({ kind }) => kind)).toContain("peclet");
    const channel = flow({ cells: [4, 4], max: [4, 1] }, 0.01, [
      [[1], ["4*y*(1 - y)", 0]],
      [[3, 4], 0],
    ]);
    expect(await warningsOf(channel)).toEqual([]);
  });

  test.each([
    ["-div((x < 0.3 ? 1 : 20)*(1 + u^2)*grad(u)) = 0", "align"],
    ["-lap(u) + exp(-1e4*(x - 0.3)^2)*u^2 = 0", "refine"],
  ])("of unresolved data finds them in %s", async (pde, kind) => {
    expect(await warningsOf(rod(pde))).toMatchObject([{ kind: "unresolved", remedy: { kind } }]);
  });

  test("of unresolved data finds them in a nonlinear Robin condition", async () => {
    const boundary = [MIXED[0], { labels: [2], robin: { g: "exp(-1e4*(y - 0.3)^2)*(1 - u^4)" } }];
    const problem = onBox([4, 4], { equations: [{ operator: { A: 1 } }], boundary });
    expect(await warningsOf(problem)).toMatchObject([{ title: "The mesh does not resolve the boundary's g" }]);
  });

  test("of unstable elements names the degrees that mend them", async () => {
    const problem = flow([2, 2], 1, [[[1, 3], 0]], { degree: 1 });
    const mesh = await buildMesh(problem.mesh);
    expect(findWarnings(problem, { mesh, fields: {} })).toMatchObject([{ kind: "inf-sup", degrees: [2, 2, 1] }]);
  });

  test.each([
    ["an outflow", [[[1, 3, 4], 0]], ["sealed"]],
    ["a stream that is given all round", [[sides(2), [1, 0]]], ["sealed"]],
    [
      "a lid",
      [
        [[4], [1, 0]],
        [[1, 2, 3], 0],
      ],
      [],
    ],
  ])("tells whether continuity as a divergence suits %s", async (_, boundary, kinds) => {
    const equations = [{ pde: NAVIER_STOKES.with(2, "div(vector(u, v)) = 0") }];
    const problem = flow([2, 2], 1, boundary, { equations });
    const found = findWarnings(problem, { mesh: await buildMesh(problem.mesh), fields: {} });
    expect(found.map(({ kind }) => kind)).toEqual(kinds);
  });
});

describe("a solution that is manufactured in time", () => {
  const time = { from: 0.5, to: 1 };
  const boundary = [MIXED[0], { labels: [2], robin: { a: 1 } }];

  // The elements hold it at every instant, so all that is left is the error of the steps.
  test.each([
    ["heat by coefficients", { operator: { A: "1 + t" }, dt: 2 }],
    ["nonlinear heat", { pde: "dt(u) = div((2 + u)*grad(u))" }],
    ["a damped wave", { pde: "lap(u) = dtt(u) + dt(u)" }],
  ])("converges at second order for %s", async (_, equation) => {
    const errors = [];
    for (const steps of [8, 16]) {
      const step = { degree: 2, equations: [equation], boundary, time: { ...time, steps, scheme: "crank-nicolson" } };
      const problem = await made(onBox([3], step, { outputs: { end: { value: "u", at: [1] } } }), "(1 + x^2)*sin(2*t)");
      errors.push(Math.abs((await solve(problem)).outputs.end - 2 * Math.sin(2)));
    }
    expect(Math.abs(Math.log2(errors[0] / errors[1]) - 2)).toBeLessThan(0.2);
  });

  test("keeps a source that is 0 only at the start", async () => {
    const problem = onBox([3], { equations: [{ operator: { A: 1 }, dt: 1 }], boundary, time: { to: 1 } });
    expect((await made(problem, "sin(x)*(1 - sin(t))")).steps[0].equations[0].f).not.toBe(0);
  });
});
