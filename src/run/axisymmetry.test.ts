import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { example } from "../../test/examples.ts";
import { manufacture } from "../check/manufacture/manufacture.ts";
import { findWarnings } from "../check/warnings/warnings.ts";
import { BVP } from "../fem/bvp.ts";
import { normL2 } from "../fem/norms.ts";
import { PDE, scalarOperator } from "../fem/operator.ts";
import { axisymmetricMesh } from "../mesh/axisymmetric.ts";
import { boxMesh } from "../mesh/box.ts";
import { balance } from "../output/balance/balance.ts";
import { buildMesh } from "../problem/build-mesh.ts";
import { parseProblem } from "../problem/validate.ts";
import { solveProblem } from "./runner.ts";

const solve = (problem) => solveProblem(problem, { backend: "cpu" });
/** The unit cylinder. Its labels are the axis, the wall, the bottom and the top. */
const cylinder = (step, outputs = {}, cells = [4, 4]) => ({
  version: 1,
  axisymmetric: true,
  mesh: { type: "box", cells },
  steps: [{ solve: ["u"], degree: 2, ...step }],
  outputs,
});
const wall = [{ labels: [2], dirichlet: 0 }];
const solid = (material, more = {}) => ({
  solve: ["u", "w"],
  equations: [{ operator: { elasticity: { E: 10, nu: 0.25, ...material } } }],
  boundary: [{ labels: [3, 4], components: ["w"], dirichlet: 0 }],
  ...more,
});
/** The first zero of J₀. */
const J01 = 2.404825557695773;

describe("an axisymmetric scalar problem", () => {
  it.each([
    { operator: { A: 1 }, f: 4 },
    { pde: "-lap(u) = 4" },
    { pde: "dxx(u) + dx(u)/x + dyy(u) = -4" },
    { pde: "-div((1 + u)*grad(u)) = 8 - 8*x^2" },
  ])("gives 1 − r² for %j", async (equation) => {
    const outputs = {
      centre: { value: "u", at: [0, 0.5] },
      total: { integral: "u" },
      lap: { value: "div(grad(u))", at: [0, 0.4] },
    };
    const found = (await solve(cylinder({ equations: [equation], boundary: wall }, outputs))).outputs;
    expect([found.centre, found.total, found.lap]).toEqual([1, Math.PI / 2, -4].map((x) => expect.closeTo(x, 5)));
  });

  it("balances over the whole body", async () => {
    const problem = cylinder({ degree: 1, equations: [{ operator: { A: 1 }, f: 4 }], boundary: wall });
    const { u } = balance(problem, await solve(problem));
    expect(u.sources).toBeCloseTo(4 * Math.PI, 10);
    expect(u.labels.find(({ label }) => label === 2).flux).toBeCloseTo(-4 * Math.PI, 7);
  });

  it("has the modes of a drum, and cools at their rate", async () => {
    const step = { equations: [{ operator: { A: 1 }, dt: 1 }], boundary: wall };
    const modes = await solve(cylinder({ ...step, modes: { count: 1 } }, { first: { eigenvalue: 1 } }, [12, 1]));
    expect(modes.outputs.first).toBeCloseTo(J01 ** 2, 3);
    const run = { ...step, initial: `besselj(0, ${J01}*x)`, time: { to: 0.1, frames: 4 } };
    const cooled = await solve(cylinder(run, { centre: { value: "u", at: [0, 0] } }, [12, 1]));
    expect(cooled.outputs.centre).toBeCloseTo(Math.exp(-0.1 * J01 ** 2), 3);
  });

  it("gives a Neumann problem zero mean over the volume", async () => {
    const step = { equations: [{ operator: { A: 1 }, f: -4 }], boundary: [{ labels: [2], robin: { g: 2 } }] };
    expect((await solve(cylinder(step, { centre: { value: "u", at: [0, 0] } }))).outputs.centre).toBeCloseTo(-0.5, 7);
  });

  it("is in the library", async () => {
    const mesh = axisymmetricMesh(boxMesh({ cells: [2, 2] }));
    const bvp = new BVP(mesh, new PDE(scalarOperator({ A: 1 }), 4), { degree: 2 }).setDirichlet(2, 0);
    const { fields } = await bvp.solve({ backend: "cpu" });
    expect(normL2(mesh, fields[0])).toBeCloseTo(Math.sqrt(Math.PI / 3), 7);
  });

  it("refuses what has no meaning", async () => {
    const plain = cylinder({ equations: [{ operator: { A: 1 } }], boundary: wall });
    await expect(solve({ ...plain, mesh: { ...plain.mesh, min: [-1, 0] } })).rejects.toThrow("x < 0 at (-1, 0)");
    await expect(solve({ ...plain, mesh: { type: "box", cells: [2] } })).rejects.toThrow("plane section");
    await expect(solve(cylinder(solid({ plane: "stress" })))).rejects.toThrow("not in plane stress");
    const wire = { equations: [{ operator: { A: 1 } }, { dimension: 1, regions: [1], f: 1 }], boundary: wall };
    await expect(solve(cylinder(wire))).rejects.toThrow("on the axis alone");
  });
});

describe("axisymmetric elasticity", () => {
  it.each([{ degree: 1 }, { degree: 1, data: "interpolated" }, { degree: 2 }])(
    "takes the limit of the stresses on the axis, with %j",
    async (elements) => {
      const step = solid({}, elements);
      step.boundary.push({ labels: [2], components: ["u"], robin: { g: -3 } });
      const problem = cylinder(step, { hoop: { value: "sigma_zz", at: [0, 0.4] }, axial: { max: "sigma_yy" } });
      const result = await solve(problem);
      expect(result.outputs).toEqual({ hoop: expect.closeTo(-3, 6), axial: expect.closeTo(-1.5, 6) });
      expect(findWarnings(problem, result)).toEqual([]);
    },
  );

  it("gives Lamé's stress in a thick sphere", async () => {
    const { outputs } = await solve(JSON.parse(readFileSync("test/fixtures/version-1/axisymmetric.json", "utf8")));
    // p a³ (2a³ + b³) / (2a³ (b³ − a³)) at the bore, to which a uniform expansion adds nothing.
    expect(outputs.pole / (5 / 7)).toBeCloseTo(1, 1);
    expect(outputs.growth).toBeCloseTo(0.8 / 1000 + 0.001, 5);
  });

  it("opens a stored view of the revolved body", () => {
    expect(parseProblem(readFileSync("test/fixtures/version-1/revolved-view.json")).view).toEqual({ revolve: true });
  });

  it("moves rigidly along the axis alone", async () => {
    await expect(solve(cylinder(solid({}, { boundary: [] })))).rejects.toThrow(/free to translate \(w\) as/);
    const { steps } = await solve(cylinder(solid({}, { boundary: [], modes: { count: 2 } })));
    expect(steps[0].eigenvalues[0]).toBeCloseTo(0, 6);
    expect(steps[0].eigenvalues[1]).toBeGreaterThan(10);
  });

  it.each([10, "10 + u^2"])("recovers a manufactured solution with E = %s, and balances", async (E) => {
    const given = cylinder(solid({ E, expansion: "0.1*y" }), { u: { value: "u", at: [0.5, 0.5] } });
    const problem = manufacture(given, await buildMesh(given.mesh), ["x*y", "x^2"]);
    const result = await solve(problem);
    expect(result.outputs.u).toBeCloseTo(0.25, E === 10 ? 7 : 4);
    expect(balance(problem, result).u.total).toBeCloseTo(0, 5);
  });
});

// A body that is held along x alone has σxx = −E e, or −E e / (1 − ν) in plane strain.
it.each([
  [[2, 2], { plane: "stress" }, [-0.1, 0]],
  [[2, 2], { plane: "stress", expansion: "0.01 + 0*u^2" }, [-0.1, 0]],
  [[2, 2], {}, [-0.1 / 0.75, -0.1 / 0.75]],
  [[1, 1, 1], {}, [-0.1, 0]],
])("expansion stresses a held body of %j cells, %j", async (cells, material, stresses) => {
  const fields = ["u", "v", "w"].slice(0, cells.length);
  const boundary = fields.map((name, k) => ({ labels: k ? [2 * k + 1] : [1, 2], components: [name], dirichlet: 0 }));
  const { outputs } = await solve({
    version: 1,
    mesh: { type: "box", cells },
    steps: [solid({ expansion: 0.01, ...material }, { solve: fields, boundary })],
    outputs: { xx: { mean: "sigma_xx" }, zz: { mean: "sigma_zz" } },
  });
  expect([outputs.xx, outputs.zz]).toEqual(stresses.map((stress) => expect.closeTo(stress, 8)));
});

it.each(["pressure-vessel", "thermal-stress"])("the gallery's %s opens without a warning", async (name) => {
  const problem = example(name);
  const result = await solve(problem);
  expect([...findWarnings(problem, result), ...result.mesh.notes, ...result.outputNotes]).toEqual([]);
  // The dome, two radii away, disturbs Lamé's stress a little.
  if (name === "pressure-vessel") expect(result.outputs.hoop / result.outputs.lame).toBeCloseTo(1, 2);
});
