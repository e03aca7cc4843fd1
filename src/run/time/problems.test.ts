import { describe, expect, it } from "vitest";
import { maxError, maxGap } from "../../../test/problems.ts";
import { ENDS_AT_ZERO, inTime, interval, runInTime } from "../../../test/time.ts";
import { adapt } from "../../check/adapt.ts";
import { freefemFiles } from "../../check/freefem/export.ts";
import { compareSolvers } from "../../check/laboratory.ts";
import { balance } from "../../output/balance/balance.ts";
import { solveProblem } from "../runner.ts";

const { sin, cos, exp } = Math;
const square = (n) => ({ type: "box", cells: [n, n] });

/** u = (y², x²) cos t and p = (x − ½) sin t lie in Taylor and Hood's spaces. */
const vessel = (time, initial = ["y^2", "x^2", 0]) => ({
  solve: ["u", "v", "p"],
  degree: [2, 2, 1],
  pde: [
    "dt(u) + u*dx(u) + v*dy(u) - div(grad(u) - vector(p, 0)) = (1 - y^2)*sin(t) + 2*x^2*y*cos(t)^2 - 2*cos(t)",
    "dt(v) + u*dx(v) + v*dy(v) - div(grad(v) - vector(0, p)) = -x^2*sin(t) + 2*x*y^2*cos(t)^2 - 2*cos(t)",
    "dx(u) + dy(v) = 0",
  ],
  initial,
  boundary: [{ labels: [1, 2, 3, 4], components: ["u", "v"], dirichlet: ["y^2*cos(t)", "x^2*cos(t)"] }],
  time,
});

describe("constraints", () => {
  it.each([{}, { steps: 20 }, { steps: 20, scheme: "crank-nicolson" }])("a closed flow, with %o", async (time) => {
    const result = await runInTime(vessel({ to: 1, frames: 5, ...time }), { mesh: square(3) });
    expect(maxError(result, (_, y) => y * y * cos(1))).toBeLessThan(1e-4);
    expect(maxError(result, (x) => (x - 0.5) * sin(1), "p")).toBeLessThan(2e-3);
    expect(result.steps[0].notes).toEqual([expect.stringContaining("zero mean")]);
  });

  it("continuity holds from the first frame, whatever the initial values", async () => {
    const outputs = { leak: { integral: "x*(dx(u) + dy(v))" }, p: { max: "abs(p)" } };
    const { history } = await runInTime(vessel({ to: 0.1, steps: 2 }, 0), { mesh: square(3), outputs });
    for (const leak of history.leak) expect(leak).toBeCloseTo(0, 9);
    expect(history.p[0]).toBeLessThan(100);
  });

  it("a nonlinear equation with no derivative in time holds at the start too", async () => {
    const { history } = await runInTime(
      {
        solve: ["u", "w"],
        pde: ["dt(u) = -u", "w + w^3 = 10*u"],
        initial: [1, 0],
        time: { to: Math.log(5), frames: 4 },
      },
      { outputs: { w: { mean: "w" } } },
    );
    expect(history.w[0]).toBeCloseTo(2, 7);
    expect(history.w[4]).toBeCloseTo(1, 3);
  });

  it("a wave under a constraint", async () => {
    const step = { solve: ["u", "w", "f"], pde: ["dtt(u) + 2*u = f", "dtt(w) = -f", "u = w"], initial: [1, 1, 0] };
    const result = await runInTime({ ...step, time: { to: 3, frames: 3 } });
    expect(maxError(result, () => cos(3), "w")).toBeLessThan(1e-3);
    expect(maxError(result, () => cos(3), "f")).toBeLessThan(2e-3);
  });

  it("with no derivative in time at all, each frame is a steady state", async () => {
    const step = { pde: "-lap(u) = 2*t", boundary: ENDS_AT_ZERO, time: { from: 1, to: 3, frames: 2 } };
    const { history, steps } = await runInTime(step, { outputs: { middle: { value: "4*u", at: [0.5] } } });
    expect(history.middle).toEqual([1, 2, 3].map((t) => expect.closeTo(t, 3)));
    expect(steps[0].notes[0]).toMatch(/No equation has a derivative in time/);
  });
});

it("a full matrix of masses couples the fields", async () => {
  const dt = [
    [0, 1],
    [-1, 0],
  ];
  const operator = [
    [{ a0: 1 }, null],
    [null, { a0: 1 }],
  ];
  const result = await runInTime({
    solve: ["u", "v"],
    equations: [{ dt, operator }],
    initial: [1, 0],
    time: { to: 2 },
  });
  expect(maxError(result, () => -sin(2), "v")).toBeLessThan(1e-5);
});

it("a harmonic on a sphere decays at its rate", async () => {
  const step = { pde: "dt(u) = lap(u)", degree: 2, initial: "z", time: { to: 0.5, frames: 2 } };
  const result = await runInTime(step, { mesh: { type: "sphere", size: 0.35 } });
  expect(maxError(result, (_x, _y, z) => z * exp(-1))).toBeLessThan(1e-3);
});

it("SUPG weighs the derivative in time too, so a linear profile travels exactly", async () => {
  const equations = [{ dt: "1 + x", operator: { A: 1e-6, c: ["1 + x"] } }];
  const boundary = [{ labels: [1, 2], dirichlet: "x - t" }];
  const step = { equations, boundary, initial: "x", stabilization: "supg", time: { to: 0.5, steps: 4 } };
  expect(maxError(await runInTime(step, { mesh: interval(6) }), (x) => x - 0.5)).toBeLessThan(1e-8);
});

it("WebGPU takes the steps that the CPU does", async () => {
  const step = { pde: "dt(u) - lap(u) = u*(1 - u) + t", initial: "x*y", time: { to: 0.02, steps: 2 } };
  const [cpu, gpu] = [
    await runInTime(step, { mesh: square(4) }),
    await runInTime(step, { mesh: square(4) }, { backend: "gpu" }),
  ];
  expect(gpu.steps[0]).toMatchObject({ backend: "gpu", notes: [] });
  expect(maxGap(gpu.fields.u, cpu.fields.u)).toBeLessThan(1e-6);
});

describe("outputs", () => {
  /** u = t + x² + 1 */
  const warming = (scheme) =>
    inTime(
      {
        equations: [{ dt: 3, operator: { A: 1 }, f: 1 }],
        degree: 2,
        initial: "x^2 + 1",
        boundary: [{ labels: [1, 2], dirichlet: "t + x^2 + 1" }],
        time: { to: 0.01, steps: 4, frames: 2, scheme },
      },
      {
        outputs: {
          right: { flux: "u", labels: [2] },
          rate: { mean: "dt(u)" },
          clock: "100*t",
          moving: { value: "u", at: ["50*t"] },
        },
      },
    );

  it.each([undefined, "forward-euler"])("flux and balance count what is stored, under %s", async (scheme) => {
    const problem = warming(scheme);
    const result = await solveProblem(problem, { backend: "cpu" });
    const near = (values) => values.map((value) => expect.closeTo(value, 6));
    expect(result.times).toEqual([0, 0.005, 0.01]);
    expect(result.history).toEqual({
      right: near([2, 2, 2]),
      rate: near([1, 1, 1]),
      clock: near([0, 0.5, 1]),
      moving: near([1, 1.0675, 1.26]),
    });
    for (const { u } of [balance(problem, result), balance(problem, { ...result, kept: undefined }, { region: 1 })])
      expect([u.stored, u.sources, u.total]).toEqual(near([-3, 1, 0]));
  });

  it("a later step sees the last instant, at t = 0", async () => {
    const problem = inTime(
      { pde: "dt(u) = 1", time: { to: 2, frames: 2 } },
      { outputs: { w: { mean: "w" }, u1: { mean: "u" } } },
    );
    problem.steps.push({ solve: ["w"], equations: [{ dt: 5, operator: { a0: 1 }, f: "3*u + t" }] });
    const { outputs, history, steps } = await solveProblem(problem, { backend: "cpu" });
    expect(outputs.w).toBeCloseTo(6, 8);
    expect(Object.keys(history)).toEqual(["u1"]);
    expect(steps[0].notes[0]).toMatch(/no history of w/);
  });

  it("a parameter called t hides time", async () => {
    const result = await runInTime({ pde: "dt(u) = t", time: { to: 1, frames: 1 } }, { parameters: { t: 4 } });
    expect(maxError(result, () => 4)).toBeLessThan(1e-9);
  });
});

it("random() is uniform, repeatable, and another for each field", async () => {
  const step = { solve: ["u", "v"], pde: ["dt(u) = 0", "dt(v) = 0"], initial: "random()", time: { to: 1, steps: 1 } };
  const { u, v } = (await runInTime(step, { mesh: square(40) })).fields;
  const mean = (of) => u.reduce((sum, _, i) => sum + of(i), 0) / u.length;
  expect([Math.min(...u) >= 0, Math.max(...u) < 1]).toEqual([true, true]);
  // Four standard deviations of 1,681 samples.
  expect(Math.abs(mean((i) => u[i]) - 1 / 2)).toBeLessThan(0.028);
  expect(Math.abs(mean((i) => (u[i] - 0.5) ** 2) - 1 / 12)).toBeLessThan(0.008);
  for (const other of [(i) => v[i], (i) => u.at(i - 1), (i) => u.at(i - 41)])
    expect(Math.abs(mean((i) => (u[i] - 0.5) * (other(i) - 0.5)))).toBeLessThan(0.008);
  expect((await runInTime(step, { mesh: square(40) })).fields.u).toEqual(u);
});

describe("a run that cannot go on", () => {
  it.each([{}, { steps: 20 }])("stops at a blow-up, with %o", async (time) => {
    const step = { pde: "dt(u) = u^2", initial: 1, time: { to: 2, frames: 10, tolerance: 1e-3, ...time } };
    const { message, result } = await runInTime(step, { outputs: { top: { max: "u" } } }).catch((error) => error);
    expect(Number(/blows up at t = ([\d.]+): u has reached/.exec(message)[1])).toBeCloseTo(1, 1.5);
    expect(result.history.top[3]).toBeCloseTo(2.5, 1);
  });

  it("names a datum that has lost its value", async () => {
    const step = { equations: [{ dt: 1, f: "sqrt(0.55 - t)" }], time: { to: 1, frames: 10 } };
    await expect(runInTime(step)).rejects.toThrow(/cannot go on from t = 0.55\. "sqrt\(0.55 - t\)" is not finite/);
  });
});

it.each([
  [{ time: {} }, /steps\[0\].time: This run has no end/],
  [{ time: { from: 2, to: 1 } }, /must end after it starts/],
  [{ time: { to: 1, steps: 2.5 } }, /time.steps: Expected a whole number/],
  [{ time: { steps: 10 } }, /needs an end/],
  [{ time: { to: 1, tolerance: 0 } }, /tolerance must lie between/],
  [{ time: { to: 1, interval: 1 } }, /for a run with no end/],
  [{ time: { to: 1 }, modes: { count: 1 } }, /either "time" or "modes"/],
  [{ time: { to: 1 }, equations: [{ pde: "dt(u) = 0", dt: 1 }] }, /either "pde", or "dt"/],
  [{ time: { to: 1 }, equations: [{ dt: [1, 1] }] }, /equations\[0\].dt: This list has 2 entries/],
  [{ time: { to: 1 }, initial: "1/x" }, /initial: "1\/x" is not finite/],
  [vessel({ to: 1, scheme: "forward-euler" }), /Forward Euler needs a derivative in time/],
])("refuses %j", async (step, reason) => {
  await expect(runInTime({ pde: "dt(u) = 0", ...step }, { mesh: square(1) })).rejects.toThrow(reason);
});

it("tools for steady steps refuse one in time", async () => {
  const problem = inTime(
    { equations: [{ dt: 1, operator: { A: 1 } }], time: { to: 1, steps: 1 } },
    { mesh: square(2) },
  );
  const result = await solveProblem(problem, { backend: "cpu" });
  for (const tool of [
    () => adapt(problem),
    () => compareSolvers(problem, result),
    async () => freefemFiles(problem, result, "a"),
  ])
    await expect(tool()).rejects.toThrow(/needs a steady step, and this one has "time"/);
});
