import { expect, test } from "vitest";
import { coarseExample, EXAMPLES } from "../../../test/examples.ts";
import { onBox, sides } from "../../../test/problems.ts";
import { integrals } from "../../check/integrals.ts";
import { solveProblem } from "../../run/runner.ts";
import { balance } from "./balance.ts";

const balanceOf = async (problem) => balance(problem, await solveProblem(problem));
const fluxes = ({ labels }) => labels.map(({ flux }) => flux);
const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

test.each(EXAMPLES.filter((name) => !name.includes("flow-3d")))("every equation of %s adds up", async (name) => {
  const problem = coarseExample(name);
  for (const step of problem.steps) step.time &&= { to: 0.02, steps: 2 };
  const result = await solveProblem(problem);
  const steps = [...problem.steps.keys()].filter((step) => problem.steps[step].solve && !problem.steps[step].modes);
  for (const { total, turnover } of steps.flatMap((step) => Object.values(balance(problem, result, { step })))) {
    expect(Math.abs(total)).toBeLessThan(1e-7 * turnover);
  }
});

test("a field that does not solve the problem does not add up", async () => {
  const problem = onBox([4], { equations: [{ operator: { A: 1 }, f: 2 }], boundary: [{ labels: [1], dirichlet: 0 }] });
  const { mesh } = await solveProblem(problem);
  expect(balance(problem, { mesh, fields: { u: new Float64Array(5) } }).u.total).toBeCloseTo(2 - 2 / 8, 12);
});

test("the fluxes of a rod are exact on two cells, where the gradient is not", async () => {
  // u = x − x³, with u′(0) = 1 and u′(1) = −2.
  const step = { equations: [{ operator: { A: 1 }, f: "6*x" }], boundary: [{ labels: [1, 2], dirichlet: 0 }] };
  const { u } = await balanceOf(onBox([2], step));
  expect([...fluxes(u), u.sources]).toEqual(near([-1, -2, 3]));
});

test.each([2, 3])("Dirichlet sides that share corners each get their own flux in %iD", async (d) => {
  const boundary = [{ labels: sides(d), dirichlet: "3*x-y" }];
  const { u } = await balanceOf(onBox([3, 2, 2].slice(0, d), { equations: [{ operator: { A: 2 } }], boundary }));
  expect(fluxes(u)).toEqual(near([-6, 6, 2, -2, 0, 0].slice(0, 2 * d)));
});

test("Robin, Neumann, absorption and convection each have their entry", async () => {
  // u = 1 + x solves −Δu + div(b u) + ⟨c, ∇u⟩ + 2u = 6 + 2x, for b = (1, 0) and c = (3, 0).
  const equations = [{ operator: { A: 1, b: [1, 0], c: [3, 0], a0: 2 }, f: "6+2*x" }];
  const boundary = [
    { labels: [1], robin: { g: 0 } },
    { labels: [2], robin: { a: 2, g: 3 } },
  ];
  const { u } = await balanceOf(onBox([3, 3], { equations, boundary }));
  expect(u.labels.map(({ condition }) => condition)).toEqual(["neumann", "robin", "none", "none"]);
  expect([...fluxes(u), u.sources, u.absorption, u.convection]).toEqual(near([0, -1, 0, 0, 7, -3, -3]));
});

test("a clamp carries the weight of a bar and the load on its tip", async () => {
  const mesh = { cells: [8, 2], max: [4, 1], labels: [{ label: 9, at: [4, 1] }] };
  const equations = [
    { operator: { elasticity: { E: 1e6, nu: 0.3 } }, f: [0, -2] },
    { dimension: 0, f: [5, -1] },
  ];
  const { u, v } = await balanceOf(
    onBox(mesh, { solve: ["u", "v"], equations, boundary: [{ labels: [1], dirichlet: 0 }] }),
  );
  expect([u.labels[0].flux, v.labels[0].flux]).toEqual(near([-5, 9], 7));
});

test("the flux of a coaxial cable converges with order 2", async () => {
  const shapes = [
    { shape: "disk", radius: 2, label: 1 },
    { shape: "disk", role: "hole", radius: 1, label: 2 },
  ];
  const boundary = [
    { labels: [1], dirichlet: 0 },
    { labels: [2], dirichlet: 1 },
  ];
  const steps = [{ solve: ["u"], equations: [{ operator: { A: 1 } }], boundary }];
  const errors = [];
  for (const refine of [1, 2]) {
    const { u } = await balanceOf({ version: 1, mesh: { type: "shapes", size: 0.4, shapes, refine }, steps });
    errors.push(Math.abs(u.labels[1].flux - (2 * Math.PI) / Math.LN2));
  }
  expect(errors[1]).toBeLessThan(5e-3);
  expect(errors[0] / errors[1]).toBeCloseTo(4, 0);
});

test.each([false, true])("a region's balance has the flux through its border (labelled: %s)", async (labelled) => {
  // Two materials in series, with u = 4x + y and then 1.5 + x + y.
  const halves = [
    { shape: "rectangle", min: [0, 0], max: [1, 1], sides: [1, 2, 3, 4] },
    { shape: "rectangle", role: "inclusion", min: [0.5, 0], max: [1, 1], sides: [7, 2, 3, 4], region: 2 },
  ];
  const equations = [{ operator: { A: 1 } }, { regions: [2], operator: { A: 4 } }];
  const boundary = [{ labels: sides(2), dirichlet: "y + min(4*x, 1.5+x)" }];
  const box = onBox({ cells: [4, 3], labels: [{ label: 2, dimension: 2, where: "x > 0.5" }] }, { equations, boundary });
  const problem = labelled ? { ...box, mesh: { type: "shapes", size: 0.3, shapes: halves } } : box;
  const { u } = balance(problem, await solveProblem(problem), { region: 2 });
  const crossing = { label: labelled ? 7 : -1, condition: "interface" };
  expect(u.labels).toMatchObject([{ label: 2 }, { label: 3 }, { label: 4 }, crossing]);
  expect(fluxes(u)).toEqual(near([4, -2, 2, -4]));
});

test("all that an inclusion produces leaves through its interface", async () => {
  const problem = coarseExample("electrostatics");
  problem.steps[0].equations.push({ regions: [20], operator: { A: 3 }, f: 5 });
  const { labels, sources } = balance(problem, await solveProblem(problem), { region: 20 }).phi;
  expect(sources).toBeCloseTo(5 * Math.PI * 0.2 ** 2, 1);
  expect(labels).toMatchObject([{ label: 20, condition: "interface", flux: expect.closeTo(-sources, 7) }]);
});

test("the imbalance that a pure Neumann solve spreads is shown", async () => {
  // The trapezium rule overshoots ∫ x² by h²/6.
  const { u } = await balanceOf(onBox([20], { equations: [{ operator: { A: 1 }, f: "x^2-1/3" }] }));
  expect([u.sources, u.spread, u.total]).toEqual(near([1 / 2400, -1 / 2400, 0], 12));
});

const linear = onBox(
  { cells: [3, 2], max: [2, 1] },
  { equations: [{ operator: { a0: 1 }, f: "x+3*y" }] },
  { parameters: { k: 2 } },
);
const integralsOf = async (expression, options) => integrals(linear, await solveProblem(linear), expression, options);

test("an expression is integrated as itself over each region and boundary", async () => {
  const found = await integralsOf("k*exp(u)");
  const [alongX, alongY] = [Math.E ** 2 - 1, (Math.E ** 3 - 1) / 3];
  const expected = [alongX * alongY, alongY, Math.E ** 2 * alongY, alongX, Math.E ** 3 * alongX];
  expect(found.map(({ integral }) => integral)).toEqual(
    near(
      expected.map((value) => 2 * value),
      5,
    ),
  );
  expect(found[0]).toMatchObject({
    dimension: 2,
    label: 1,
    measure: expect.closeTo(2),
    mean: expect.closeTo(expected[0], 5),
  });
});

test("derivatives and normals give the flux through each side, and no region has a normal", async () => {
  const found = await integralsOf("dx(u)*nx + dy(u)*ny");
  expect(found.map(({ integral }) => integral)).toEqual(near([-1, 1, -6, 6]));
  await expect(integralsOf("nx", { labels: [1] })).rejects.toThrow(/Only a boundary has a normal/);
});

test("an integral that diverges comes with an uncertainty as large as itself", async () => {
  const [{ integral, uncertainty }] = await integralsOf("1/x", { labels: [3], dimension: 1 });
  expect(uncertainty).toBeCloseTo(integral);
});

test("a jump inside the cells is followed", async () => {
  const [{ integral }] = await integralsOf("x^2 + y^2 < 1", { labels: [1] });
  expect(integral).toBeCloseTo(Math.PI / 4, 4);
});

test.each([
  ["dx(dy(u))", /no second derivatives/],
  ["uu", /Unknown name "uu"/],
  ["sqrt(-u-1)", /is not finite at/],
])("%s is refused", (expression, message) => expect(integralsOf(expression)).rejects.toThrow(message));
