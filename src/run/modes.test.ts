import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { example } from "../../test/examples.ts";
import { hasPython, PYTHON, run, scratchFolder } from "../../test/external.ts";
import { maxError, maxGap, onBox, sides, solveOn } from "../../test/problems.ts";
import { referenceOf } from "../check/tables.ts";
import { findWarnings } from "../check/warnings/warnings.ts";
import { matrixMarket } from "../export/matrix-market.ts";
import { resultFile } from "../export/result-file.ts";
import { normL2 } from "../fem/norms.ts";
import { stepBVP } from "../problem/step-bvp.ts";
import { parseProblem } from "../problem/validate.ts";
import { ProblemRunner, solveProblem } from "./runner.ts";

const { PI } = Math;
const METHODS = { Lanczos: { backend: "cpu" }, LOBPCG: { backend: "cpu", preconditioner: "multigrid" } };
const held = (d) => [{ labels: sides(d), dirichlet: 0 }];
const laplace = (cells, modes, more = {}) =>
  onBox(cells, { modes, equations: [{ operator: { A: 1 } }], boundary: held((cells.cells ?? cells).length), ...more });
const withEquation = (cells, modes, equation, more = {}) => laplace(cells, modes, { equations: [equation], ...more });
const steel = { dtt: 7800, operator: { elasticity: { E: 2e11, nu: 0.3 } } };
const stokes = (cells, modes, more = {}) =>
  withEquation(
    cells,
    modes,
    {
      pde: [
        "dt(u) - div(grad(u) - vector(p, 0)) = 0",
        "dt(v) - div(grad(v) - vector(0, p)) = 0",
        "7*(dx(u) + dy(v)) = 0",
      ],
    },
    { solve: ["u", "v", "p"], degree: [2, 2, 1], boundary: [{ ...held(2)[0], components: ["u", "v"] }], ...more },
  );

/** Eigenvalue k of linear elements on n equal cells of the unit interval. */
const onLine = (n, k) => (6 * n * n * (1 - Math.cos((k * PI) / n))) / (2 + Math.cos((k * PI) / n));

/** Zeros must be exact. */
function expectWithin(found, expected, share) {
  expect(found).toHaveLength(expected.length);
  for (const [k, value] of expected.entries())
    expect(Math.abs(found[k] - value), `eigenvalue ${k + 1} of ${found}`).toBeLessThanOrEqual(share * Math.abs(value));
}

describe.each(Object.entries(METHODS))("%s", (method, options) => {
  async function modesOf(problem) {
    const result = await solveProblem(problem, options);
    const [{ spectrum, eigenvalues, notes }] = result.steps;
    expect([spectrum.method, notes]).toEqual([method, []]);
    return { ...result, eigenvalues };
  }

  it("gives a string's discrete eigenvalues and its modes with unit mass, whatever the sources", async () => {
    const loaded = { equations: [{ operator: { A: 1 }, f: 5 }], boundary: [{ labels: [1, 2], dirichlet: 3 }] };
    const result = await modesOf(laplace([200], { count: 4 }, loaded));
    expectWithin(
      result.eigenvalues,
      [1, 2, 3, 4].map((k) => onLine(200, k)),
      1e-12,
    );
    expect(maxError(result, "sqrt(2)*sin(pi*x)")).toBeLessThan(1e-4);
    for (const { u } of result.modes) expect(normL2(result.mesh, u)).toBeCloseTo(1, 12);
  });

  it.each([1e-30, 1e30])("is indifferent to units, with a stiffness of %s", async (unit) => {
    const problem = withEquation(
      { cells: [60], min: [0], max: [1e-9] },
      { count: 2 },
      { dt: 1 / unit, operator: { A: unit } },
    );
    expectWithin(
      (await modesOf(problem)).eigenvalues,
      [1, 2].map((k) => 1e18 * unit * unit * onLine(60, k)),
      1e-11,
    );
  });

  it.each([-1e6, -50, 1e7])("moves every eigenvalue by a reaction of %s", async (a0) => {
    const { eigenvalues } = await modesOf(withEquation([100], { count: 3 }, { operator: { A: 1, a0 } }));
    expectWithin(
      eigenvalues.map((value) => value - a0),
      [1, 2, 3].map((k) => onLine(100, k)),
      1e-8,
    );
  });

  it("finds the state that a negative Robin term binds", async () => {
    // u = sinh(κ (1 − x)) has u′(0) = −κ coth(κ) u(0).
    const boundary = [
      { labels: [1], robin: { a: -20 / Math.tanh(20), g: 1 } },
      { labels: [2], dirichlet: 0 },
    ];
    expectWithin((await modesOf(laplace([100], { count: 1 }, { degree: 2, boundary }))).eigenvalues, [-400], 1e-5);
  });

  it("finds those nearest to a value that is an eigenvalue itself", async () => {
    const { eigenvalues } = await modesOf(laplace([100], { count: 3, near: onLine(100, 7) }));
    expectWithin(
      eigenvalues,
      [6, 7, 8].map((k) => onLine(100, k)),
      1e-11,
    );
  });

  it("finds each spherical harmonic 2l + 1 times", async () => {
    const problem = { ...laplace([1], { count: 9 }, { degree: 2, boundary: [] }), mesh: { type: "sphere", size: 0.4 } };
    expectWithin((await modesOf(problem)).eigenvalues, [0, 2, 2, 2, 6, 6, 6, 6, 6], 2e-3);
  });

  it("gives a free bar six zero modes, the translations first, and then bends it", async () => {
    const bar = { cells: [10, 1, 1], min: [0, 0, 0], max: [1, 0.02, 0.02] };
    const result = await modesOf(
      withEquation(bar, { count: 8 }, steel, { solve: ["u", "v", "w"], degree: 2, boundary: [] }),
    );
    // Euler and Bernoulli's beam.
    const bending = (4.7300407 ** 4 * 2e11 * 0.02 ** 2) / (12 * 7800);
    expectWithin(result.eigenvalues, [0, 0, 0, 0, 0, 0, bending, bending], 0.03);
    expect(maxError({ ...result, fields: result.modes[1] }, 1 / Math.sqrt(7800 * 0.02 ** 2), "v")).toBeLessThan(1e-6);
  });

  it("lets a region have no mass", async () => {
    // sin(k x) meets a straight line at x = 1/2 where tan(k/2) = −k/2.
    const { eigenvalues, fields, mesh } = await modesOf(
      withEquation([60], { count: 1 }, { dt: "x < 0.5", operator: { A: 1 } }, { degree: 2 }),
    );
    expectWithin(eigenvalues, [(2 * 2.028757838110434) ** 2], 1e-7);
    expect(fields.u[mesh.points.indexOf(0.75)] / fields.u[mesh.points.indexOf(0.5)]).toBeCloseTo(0.5, 6);
  });

  it("starts from the last modes after a slider's move, and still sees one that comes from elsewhere", async () => {
    const pair = (k) => ({
      ...withEquation(
        [80],
        { count: 2 },
        {
          operator: [
            [{ A: "1 + k*x/100" }, null],
            [null, { A: "k" }],
          ],
        },
        { solve: ["u", "v"] },
      ),
      parameters: { k },
    });
    const runner = new ProblemRunner();
    const cold = await runner.solve(pair(9), options);
    const warm = await runner.solve(pair(9.01), options);
    expect(warm.steps[0].rounds + warm.steps[0].iterations).toBeLessThan(
      cold.steps[0].rounds + cold.steps[0].iterations,
    );
    expectWithin(
      (await runner.solve(pair(0.1), options)).steps[0].eigenvalues,
      [1, 2].map((k) => 0.1 * onLine(80, k)),
      1e-11,
    );
  });
});

it("gives the same modes by both methods and on WebGPU, also where the count cuts a multiple eigenvalue", async () => {
  const problem = { ...laplace([1], { count: 6 }, { boundary: [] }), mesh: { type: "sphere", size: 0.3 } };
  const direct = await solveOn("cpu", problem);
  const device = await solveOn("gpu", problem);
  expect(device.steps[0].deviceWork.dispatches).toBeGreaterThan(100);
  for (const other of [device, await solveProblem(problem, METHODS.LOBPCG)]) {
    expectWithin(other.steps[0].eigenvalues, direct.steps[0].eigenvalues, 1e-11);
    for (const [k, { u }] of other.modes.entries()) expect(maxGap(u, direct.modes[k].u)).toBeLessThan(1e-5);
  }
});

describe("the direct solver", () => {
  it("finds all twelve copies of an eigenvalue, which the inertia tells it to look for", async () => {
    const solve = Array.from({ length: 12 }, (_, k) => `u${k}`);
    const operator = solve.map((_, i) => solve.map((_, j) => (i === j ? { A: 1 } : null)));
    const [step] = (await solveProblem(withEquation([40], { count: 13 }, { operator }, { solve }))).steps;
    expectWithin(step.eigenvalues, [...solve.map(() => onLine(40, 1)), onLine(40, 2)], 1e-12);
    expect(step.spectrum.confirmedBy).toBe("inertia");
  });

  it("is content with some of the modes of an eigenvalue that all share", async () => {
    const [step] = (await solveProblem(withEquation([12, 12], { count: 3 }, { operator: { a0: 2 } }))).steps;
    expectWithin(step.eigenvalues, [2, 2, 2], 1e-12);
    expect(step.notes).toEqual([]);
  });

  it("gives all modes where more are asked for, and the highest for a value beyond them", async () => {
    const [all] = (await solveProblem(laplace([6], { count: 1000 }))).steps;
    expectWithin(
      all.eigenvalues,
      [1, 2, 3, 4, 5].map((k) => onLine(6, k)),
      1e-12,
    );
    expect(all.notes).toEqual([expect.stringContaining("only 5 modes")]);
    expectWithin(
      (await solveProblem(laplace([200], { count: 1, near: 1e30 }))).steps[0].eigenvalues,
      [onLine(200, 199)],
      1e-12,
    );
  });

  it("keeps Stokes's modes free of divergence, and says that WebGPU gave way", async () => {
    const [step] = (await solveProblem(stokes([10, 10], { count: 3 }), { backend: "gpu" })).steps;
    // The buckling loads of a clamped square plate.
    expectWithin(step.eigenvalues, [52.3447, 92.1244, 92.1244], 3e-3);
    expect(step).toMatchObject({
      backend: "cpu",
      notes: [expect.stringContaining("zero mean"), expect.stringContaining("constraint")],
    });
    // 50 free velocities, less the 15 independent constraints.
    expect((await solveProblem(stokes([3, 3], { count: 50 }))).modes).toHaveLength(35);
  });

  it("gives a plate, split into two equations, the squares of a membrane's eigenvalues", async () => {
    const plate = withEquation(
      [50],
      { count: 2 },
      { pde: ["dtt(u) - lap(w) = 0", "-lap(u) = w"] },
      { solve: ["u", "w"] },
    );
    expectWithin(
      (await solveProblem(plate)).steps[0].eigenvalues,
      [1, 2].map((k) => onLine(50, k) ** 2),
      1e-10,
    );
  });
});

describe.skipIf(!hasPython("scipy"))("SciPy", () => {
  const scratch = scratchFolder();

  it("finds the same eigenvalues for an uneven body on springs", async () => {
    const body = { elasticity: { E: "1 + 9*x*y", nu: 0.35 } };
    const problem = (equation, more) => onBox([5, 4], { solve: ["u", "v"], degree: 2, equations: [equation], ...more });
    const boundary = [{ labels: [1], robin: { a: [3, -2] } }];
    const masses = [
      [{ a0: "2 + x" }, { a0: 0.5 }],
      [{ a0: 0.5 }, { a0: 1 }],
    ];
    const dtt = masses.map((row) => row.map(({ a0 }) => a0));
    const result = await solveProblem(problem({ operator: body, dtt }, { boundary, modes: { count: 30 } }));
    for (const [name, steady] of Object.entries({
      K: problem({ operator: body }, { boundary }),
      M: problem({ operator: masses }),
    }))
      writeFileSync(scratch(`${name}.mtx`), matrixMarket(stepBVP(steady, 0, result).assemble().matrix));
    const script =
      "import sys, scipy.io as i, scipy.linalg as l; print(*l.eigvalsh(*(i.mmread(f).toarray() for f in sys.argv[1:]))[:30])";
    const theirs = run(PYTHON, "-c", script, scratch("K.mtx"), scratch("M.mtx")).split(" ").map(Number);
    expect(theirs[0]).toBeLessThan(0);
    expectWithin(result.steps[0].eigenvalues, theirs, 1e-9);
  });
});

it.each([
  [/symmetric.*first derivative of u/, withEquation([4, 4], { count: 1 }, { operator: { A: 1, c: [1, 0] } })],
  [
    /symmetric.*v enters the equation for u/,
    withEquation([4], { count: 1 }, { pde: ["-lap(u) = v", "-lap(v) = 0"] }, { solve: ["u", "v"] }),
  ],
  [/linear problem/, withEquation([4], { count: 1 }, { pde: "-lap(u) + u^3 = 0" })],
  [/nowhere negative.*dt\(u\)/, withEquation([4], { count: 1 }, { operator: { A: 1 }, dt: "x - 0.5" })],
  [
    /never negative/,
    withEquation(
      [4],
      { count: 1 },
      {
        operator: [
          [{ A: 1 }, null],
          [null, { A: 1 }],
        ],
        dt: [
          [1, 2],
          [2, 1],
        ],
      },
      { solve: ["u", "v"] },
    ),
  ],
  [/every unknown has a Dirichlet value/, laplace([1], { count: 1 })],
  [/modes\.count.*whole number/, laplace([4], { count: 1.5 })],
  [/At most 500 modes/, laplace([2000], { count: 501 })],
  [/symmetric.*so has p\. To make/, JSON.parse(JSON.stringify(stokes([3, 3], { count: 1 })).replace(/dt\(.\)/g, "0"))],
  [/same degree as its velocity/, stokes([6, 6], { count: 1 }, { degree: 1 })],
])("refuses with %s", async (message, problem) => {
  await expect(solveProblem(problem)).rejects.toThrow(message);
});

it("opens a stored problem with modes, and writes each mode to a result file", async () => {
  const result = await solveProblem(parseProblem(readFileSync("test/fixtures/version-1/modes.json")));
  expectWithin([result.outputs.lambda, result.outputs.pitch], [PI ** 2, 0.75], 1e-5);
  const [heading, , second] = resultFile(result, "string.csv").split(/\r?\n/);
  expect(heading).toBe("x,u,u_mode1,u_mode2");
  expect(Number(second.split(",")[3])).toBe(result.modes[1].u[1]);
});

it.each([
  ["two-drums", {}, 2e-3],
  ["bracket-modes", { rho: 2700 }, 6e-3],
  ["quantum-well", { squeeze: 1.3 }, 1e-3],
])("the gallery's %s meets its references without a warning", async (name, parameters, share) => {
  const problem = example(name, parameters);
  const result = await solveProblem(problem);
  const names = Object.keys(result.outputs).filter((output) => referenceOf(problem, output));
  expectWithin(
    names.map((output) => result.outputs[output]),
    names.map((output) => referenceOf(problem, output).value),
    share,
  );
  expect([...findWarnings(problem, result), ...result.steps[0].notes, ...result.mesh.notes]).toEqual([]);
});

it("the two drums have the same tones on a coarse mesh", async () => {
  const [{ eigenvalues }] = (await solveProblem(example("two-drums", { resolution: 2 }))).steps;
  expectWithin(
    eigenvalues,
    eigenvalues.map((_, k) => eigenvalues[k ^ 1]),
    1e-12,
  );
});
