import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { example } from "../../test/examples.ts";
import { errorNorms } from "../check/errors.ts";
import { integrals } from "../check/integrals.ts";
import { findWarnings } from "../check/warnings/warnings.ts";
import { compile } from "../expression/compile.ts";
import { Splitter } from "../expression/complex/split.ts";
import { parse } from "../expression/parse.ts";
import { besselj, bessely } from "../expression/special/bessel.ts";
import { balance } from "../output/balance/balance.ts";
import { solveProblem } from "./runner.ts";

const solve = (problem) => solveProblem(problem, { backend: "cpu" });
const line = JSON.parse(readFileSync("test/fixtures/version-1/complex.json", "utf8"));
const withStep = (changes, outputs = line.outputs) => ({ ...line, steps: [{ ...line.steps[0], ...changes }], outputs });

it.each([
  ["(1 + 2*i)/(3 - i)", 0.1, 0.7],
  ["(1 + i)^-2 + (1 + i)^8", 16, -0.5],
  ["sqrt(3 - 4*i)", 2, -1],
  ["sqrt(3 - 7) + (1 > 2 ? sqrt(-1) : 1)", 1, 2],
  ["i^i", Math.exp(-Math.PI / 2), 0],
  ["exp(log(2 + i))*conj(2 + i)", 5, 0],
  ["sin(1 + i)^2 + cos(1 + i)^2 + cosh(2 - i) - sinh(2 - i) - exp(i - 2)", 1, 0],
  ["tan(i) + (1 > 0 ? abs(3 + 4*i) : i)", 5, Math.tanh(1)],
])("splits %s", (text, ...parts) => {
  const { re, im } = new Splitter({}, [], []).split(parse(text));
  expect([re, im].map((tree) => compile(tree, {}).constant)).toEqual(parts.map((x) => expect.closeTo(x, 12)));
});

it("lets a wave leave, and checks it", async () => {
  const result = await solve(line);
  expect(result.outputs.phase).toBeCloseTo(2.5, 4);
  const end = result.mesh.points.indexOf(1);
  expect([result.fields.u[end], result.imaginary.u[end]]).toEqual(
    [Math.cos(5), Math.sin(5)].map((x) => expect.closeTo(x, 4)),
  );
  expect((await errorNorms(line, result)).L2).toBeLessThan(1e-4);
  expect(balance(line, result).u_im.labels[0].flux).toBeCloseTo(-5, 3);
  expect((await integrals(line, result, "abs(u)"))[0].integral).toBeCloseTo(1, 4);
});

it("solves a nonlinear equation, whose field heats a real step", async () => {
  const problem = withStep({ equations: [{ pde: "-lap(u) - (k^2 + 1 - abs(u)^2)*u = 0" }], initial: "0.9*exp(i*k*x)" });
  const heat = {
    solve: ["T"],
    equations: [{ pde: "-lap(T) = 2*abs(u)^2" }],
    boundary: [{ labels: [1], dirichlet: 0 }],
  };
  const outputs = { ...line.outputs, hottest: { max: "T" } };
  const found = await solve({ ...problem, steps: [...problem.steps, heat], outputs });
  expect(found.outputs).toEqual({ phase: expect.closeTo(2.5, 3), hottest: expect.closeTo(1, 3) });
});

it.each([{ pde: "i*dt(u) = -lap(u)" }, { operator: { A: 1 }, dt: "-i" }])(
  "follows Schrödinger's %j",
  async (equation) => {
    const run = { initial: "sin(pi*x)", time: { to: 0.1, frames: 4 }, boundary: [{ labels: [1, 2], dirichlet: 0 }] };
    const { outputs } = await solve(withStep({ equations: [equation], ...run }));
    expect(outputs.phase).toBeCloseTo(-0.1 * Math.PI ** 2, 2);
  },
);

it("scatters from a disk as the series does", async () => {
  const problem = example("scattering");
  const result = await solve(problem);
  // u = −Σ εₙ iⁿ Jₙ(ka) Hₙ(kr) / Hₙ(ka) cos nθ, at θ = π.
  let [re, im] = [0, 0];
  for (let n = 0; n < 20; n++) {
    const [near, far] = [2.4, 7.2].map((x) => [besselj(n, x), bessely(n, x)]);
    const size = (-(n ? 2 : 1) * near[0] * Math.hypot(...far)) / Math.hypot(...near);
    const angle = Math.atan2(far[1], far[0]) - Math.atan2(near[1], near[0]) - (n * Math.PI) / 2;
    [re, im] = [re + size * Math.cos(angle), im + size * Math.sin(angle)];
  }
  expect(result.outputs).toEqual({
    echo: expect.closeTo(Math.hypot(re, im), 2),
    phase: expect.closeTo(Math.atan2(im, re), 2),
  });
  expect(findWarnings(problem, result)).toEqual([]);
});

it("gives a wire the resistance of a thin skin", async () => {
  const problem = example("skin-effect");
  const result = await solve(problem);
  expect(result.outputs.resistance).toBeCloseTo(result.outputs.thin_skin, 2);
  expect(findWarnings(problem, result)).toEqual([]);
});

it("takes a length from a complex definition only if it says which part", async () => {
  const rod = (max) => ({
    ...withStep({}, {}),
    definitions: { ...line.definitions, w: "3 + 4*i" },
    mesh: { ...line.mesh, max: [max] },
  });
  await expect(solve(rod("2*w"))).rejects.toThrow(/mesh.max.*is complex/);
  expect(Math.max(...(await solve(rod("abs(w)"))).mesh.points)).toBeCloseTo(5, 12);
});

// On a uniform mesh the eigenvalues of M⁻¹K reach 4A/h², and the step is stable while |1 − Δt λ| ≤ 1.
it.each([
  ["1", 1],
  ["1 + 2*i", 1 / 5],
  ["i", 0],
])("gives forward Euler's limit for the diffusivity %s", async (A, share) => {
  const step = {
    solve: ["u"],
    complex: true,
    initial: "sin(pi*x)",
    time: { to: 1e-5, steps: 1, scheme: "forward-euler" },
    equations: [{ dt: 1, operator: { A } }],
    boundary: [{ labels: [1, 2], dirichlet: 0 }],
  };
  const { steps } = await solve({ version: 1, mesh: { type: "box", cells: [50] }, steps: [step] });
  expect(steps[0].time.limit / (0.02 ** 2 / 2)).toBeCloseTo(share, 1);
});

it("refuses a complex value where a real one is needed", async () => {
  await expect(solve(withStep({}, { end: { value: "u", at: [1] } }))).rejects.toThrow(/outputs.end.value.*is complex/);
  await expect(solve(withStep({ equations: [{ operator: { A: "max(i, 1)" } }] }))).rejects.toThrow(/operator.A.*"max"/);
  await expect(solve(withStep({ modes: { count: 1 } }))).rejects.toThrow('"modes"');
});
