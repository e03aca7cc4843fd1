import { describe, expect, it } from "vitest";
import { onBox } from "../../test/problems.ts";
import { errorNorms } from "../check/errors.ts";
import { manufacture } from "../check/manufacture/manufacture.ts";
import { convergenceStudy } from "../check/study.ts";
import { findWarnings } from "../check/warnings/warnings.ts";
import { resultFile } from "../export/result-file.ts";
import { boxMesh } from "../mesh/box.ts";
import { balance } from "../output/balance/balance.ts";
import { solveProblem } from "./runner.ts";

const solve = (problem) => solveProblem(problem, { backend: "cpu" });
const complex = (cells, step, more) => onBox(cells, { complex: true, degree: 2, ...step }, more);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe("complex elasticity", () => {
  // A damped rod, held at x = 0 and shaken by a unit stress at x = 1: σ = cos(kx)/cos(k), with k = ω/√E.
  const rod = (outputs) =>
    complex(
      [24, 3],
      {
        solve: ["u", "v"],
        equations: [{ operator: { elasticity: { E: "E", nu: 0 } }, f: ["omega^2*u", "omega^2*v"] }],
        boundary: [
          { labels: [1], dirichlet: 0 },
          { labels: [2], robin: { g: [1, 0] } },
        ],
        exact: ["sin(k*x)/(E*k*cos(k))", 0],
      },
      { parameters: { omega: 2 }, definitions: { E: "(1 - 0.25*i)^2", k: "omega/sqrt(E)" }, outputs },
    );
  // k = 2/(1 − i/4) = a + ib
  const [a, b] = [32 / 17, 8 / 17];
  const cos = [Math.cos(a) * Math.cosh(b), -Math.sin(a) * Math.sinh(b)];
  const size = 1 / Math.hypot(...cos);

  it("gives a damped rod its wave, its stress and the force on its support", async () => {
    const problem = rod({
      re: { flux: "real(u)", labels: [1] },
      im: { flux: "imag(u)", labels: [1] },
      force: "abs(re + i*im)",
      stress: { value: "imag(sigma_xx)", at: [0, 0.5] },
      peak: { value: "vonMises", at: [0, 0.5] },
      damping: "imag(k)",
    });
    const result = await solve(problem);
    expect((await errorNorms(problem, result)).L2).toBeLessThan(1e-4);
    const [re, im] = [cos[0] * size ** 2, -cos[1] * size ** 2];
    expect(Object.values(result.outputs)).toEqual(near([-re, -im, size, im, size, b], 2));
    expect(findWarnings(problem, result)).toEqual([]);
  });

  it.each([
    [{ flux: "u", labels: [1] }, /outputs.found.flux.*real\(u\) or of imag\(u\)/],
    [{ max: "sigma_xx" }, /is complex/],
    ["k", /is complex/],
  ])("refuses to give the real part of %j as the whole", async (found, message) => {
    await expect(solve(rod({ found }))).rejects.toThrow(message);
  });

  it.each([0.3, "0.3 + 0.05*i"])("heats a cylinder between two plates, with ν = %s", async (nu) => {
    // Held only along its axis, it has the axial stress −E e and no other, and u = (1 + ν) e r.
    const step = {
      solve: ["u", "w"],
      equations: [{ operator: { elasticity: { E: "2 - i", nu, expansion: "1 + 2*i" } } }],
      boundary: [{ labels: [3, 4], components: ["w"], dirichlet: 0 }],
      exact: [`(1 + ${nu})*(1 + 2*i)*x`, 0],
    };
    const at = [0, 0.3];
    const words = ["real(sigma_yy)", "imag(sigma_yy)", "abs(sigma_zz)", "vonMises", "abs(u)"];
    const outputs = Object.fromEntries(words.map((value, k) => [`s${k}`, { value, at }]));
    const problem = complex([2, 2], step, { axisymmetric: true, outputs });
    const result = await solve(problem);
    expect(Object.values(result.outputs)).toEqual(near([-4, -3, 0, 5, 0], 8));
    expect((await errorNorms(problem, result)).L2).toBeLessThan(1e-9);
    expect(Object.values(balance(problem, result)).map(({ total }) => total)).toEqual(near([0, 0, 0, 0], 8));
  });
});

it("applies an operator to a complex field beside a real one", async () => {
  const given = (name, f, more) => ({ solve: [name], degree: 2, equations: [{ operator: { a0: 1 }, f }], ...more });
  const operator = [
    [{ c: ["i"] }, { a0: "2 + i" }],
    [null, { c: [1] }],
  ];
  const steps = [
    given("u", "(1 + 3*i)*x^2", { complex: true }),
    given("T", "x"),
    { apply: ["w", "s"], operator, to: ["u", "T"] },
  ];
  const { fields, imaginary, mesh } = await solve({ ...onBox([2]), steps });
  const end = mesh.points.indexOf(1);
  expect([fields.w, imaginary.w, fields.s, imaginary.s].map((values) => values[end])).toEqual(near([-4, 3, 1, 0], 8));
});

it("gives an oscillating flow Womersley's speed and vorticity", async () => {
  const pde = [
    "-10*i*u - div(grad(u) - vector(p, 0)) = 1",
    "-10*i*v - div(grad(v) - vector(0, p)) = 0",
    "dx(u) + dy(v) = 0",
  ];
  const boundary = [
    { labels: [1, 2], periodic: true },
    { labels: [3, 4], components: ["u", "v"], dirichlet: 0 },
  ];
  const outputs = {
    fastest: { max: "speed" },
    atWall: { value: "abs(vorticity)", at: [0.3, 0] },
    middle: "abs(1/cos(k/2) - 1)/10",
    shear: "abs(tan(k/2)/k)",
  };
  const step = { solve: ["u", "v", "p"], degree: [2, 2, 1], equations: [{ pde }], boundary };
  const found = (await solve(complex([2, 24], step, { definitions: { k: "sqrt(10*i)" }, outputs }))).outputs;
  expect([found.fastest, found.atWall]).toEqual(near([found.middle, found.shear], 2.5));
});

it("absorbs in a layer whose A has a negative real part, with no warning", async () => {
  const step = { equations: [{ pde: "dx(dx(u)/s)/s + 100*u = 0" }], boundary: [{ labels: [1], dirichlet: 1 }] };
  const more = { definitions: { s: "1 + 3*i*max(x - 1, 0)^2" }, outputs: { phase: { value: "arg(u)", at: [0.2] } } };
  const problem = complex({ cells: [80], max: [2] }, step, more);
  const result = await solve(problem);
  expect(result.outputs.phase).toBeCloseTo(2, 3);
  expect(findWarnings(problem, result)).toEqual([]);
});

it("writes a complex displacement as two vectors, and a complex scalar as none", async () => {
  const vectorsOf = async (step) => resultFile(await solve(complex([1, 1], step)), "a.vtu").match(/\(u.*?\)/g);
  const solid = { operator: { elasticity: { E: 1, nu: 0 } } };
  const boundary = [{ labels: [1], dirichlet: "i" }];
  expect(await vectorsOf({ solve: ["u", "v"], equations: [solid], boundary })).toEqual(["(u, v)", "(u_im, v_im)"]);
  expect(await vectorsOf({ equations: [{ operator: { A: 1 } }], boundary })).toBeNull();
});

describe("complex modes", () => {
  const bloch = (k, modes, pde = "-lap(u) - 2*i*k*dx(u) + k^2*u = 0") =>
    complex(
      [60],
      { equations: [{ pde }], boundary: [{ labels: [1, 2], periodic: true }], modes },
      { parameters: { k } },
    );
  const bands = (k, ...turns) => turns.map((n) => (k + 2 * Math.PI * n) ** 2);

  it("are Bloch's waves, each counted once", async () => {
    const { steps, modes } = await solve(bloch(1, { count: 3 }));
    expect(steps[0].eigenvalues).toEqual(near(bands(1, 0, -1, 1), 3));
    for (const { u, u_im } of modes) expect(Math.hypot(u[7], u_im[7])).toBeCloseTo(1, 4);
    expect((await solve(bloch(1, { count: 2, near: 45 }))).steps[0].eigenvalues).toEqual(near(bands(1, -1, 1), 3));
  });

  it("are independent where two bands meet", async () => {
    const { steps, modes } = await solve(bloch(0, { count: 4 }));
    expect(steps[0].eigenvalues).toEqual(near(bands(0, 0, 1, 1, 2), 2));
    const [p, q] = modes.slice(1);
    const overlap = (a, b) => a.reduce((sum, value, node) => sum + value * b[node], 0) / a.length;
    const parts = [overlap(p.u, q.u) + overlap(p.u_im, q.u_im), overlap(p.u, q.u_im) - overlap(p.u_im, q.u)];
    expect(Math.hypot(...parts)).toBeLessThan(0.03);
  });

  it("split an oscillator's levels in a magnetic field", async () => {
    // Fock and Darwin: with the potential 3 r² and A = (−y, x), λ = 4 (1 + |m|) − 2m.
    const pde = "-div(grad(u) - i*vector(-y, x)*u) + i*dot(vector(-y, x), grad(u)) + 4*(x^2 + y^2)*u = 0";
    const mesh = { cells: [12, 12], min: [-2.8, -2.8], max: [2.8, 2.8] };
    const { steps } = await solve(complex(mesh, { equations: [{ pde }], modes: { count: 3 } }));
    expect(steps[0].eigenvalues).toEqual(near([4, 6, 8], 1));
  });

  it("converge in a study", async () => {
    const problem = { ...bloch(1, { count: 2 }), mesh: { type: "box", cells: [8] } };
    const { eigenvalues } = await convergenceStudy(problem, { levels: 3, backend: "cpu" });
    expect(eigenvalues[1].limit).toBeCloseTo(bands(1, -1)[0], 3);
  });

  it.each([
    ["-lap(u) + i*x*u = 0", /must be Hermitian.*Losses/],
    ["i*dt(u) = -lap(u)", /leave out the term with dt/],
    ["-lap(u) + conj(u) = 0", /linear in its complex fields/],
  ])("are refused for %s", async (pde, message) => {
    await expect(solve(bloch(1, { count: 1 }, pde))).rejects.toThrow(message);
  });
});

describe("a complex solution is manufactured", () => {
  const boundary = [
    { labels: [1], dirichlet: 5 },
    { labels: [2, 3], robin: { a: "1 - 2*i", g: 7 } },
  ];
  const elasticity = { E: "s", nu: 0.3, expansion: "i*x" };
  const quadratic = "(1 + i*x)*(s + y)";

  it.each([
    ["coefficients", { equations: [{ operator: { A: "s", a0: "i*x" }, f: 3 }] }, quadratic],
    ["a nonlinear line", { equations: [{ pde: "-div(s*grad(u)) + i*(abs(u)^2*u + 1) = x" }] }, quadratic],
    ["a wave", { equations: [{ pde: "dtt(u) = s*lap(u)" }], time: { to: 0.2, steps: 2 } }, "(x + i*y^2)*(1 + i*t)"],
    ["elasticity", { solve: ["u", "v"], equations: [{ operator: { elasticity } }] }, [quadratic, "i*x^2"]],
  ])("for %s, and again", async (_, step, solution) => {
    const problem = complex([2, 2], { boundary, ...step }, { definitions: { s: "2 + 0.5*i" } });
    const mesh = boxMesh({ cells: [2, 2] });
    const made = manufacture(manufacture(problem, mesh, "i*sin(x + y)"), mesh, solution);
    expect(JSON.stringify(made)).not.toMatch(/_im|sin/);
    expect((await errorNorms(made, await solve(made))).L2).toBeLessThan(1e-6);
  });

  it("for a real step that a complex one heats", async () => {
    const wave = { solve: ["E"], complex: true, degree: 2, equations: [{ operator: { a0: 1 }, f: "x + 2*i*y" }] };
    const heat = { solve: ["T"], degree: 2, equations: [{ pde: "-lap(T) + (imag(E) + real(E))*T = abs(E)^2" }] };
    const steps = [wave, { ...heat, boundary: boundary.slice(0, 1) }];
    const made = manufacture({ ...onBox([2, 2]), steps }, boxMesh({ cells: [2, 2] }), "x*y + y^2");
    expect((await errorNorms(made, await solve(made))).L2).toBeLessThan(1e-8);
  });
});
