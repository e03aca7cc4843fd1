import { describe, expect, it } from "vitest";
import { maxError, maxGap } from "../../../test/problems.ts";
import { ENDS_AT_ZERO, interval, runInTime } from "../../../test/time.ts";

const { sin, cos, exp, PI } = Math;

/** Each solution is quadratic in x, so that all of its error comes from the steps. */
const CASES = {
  "heat with moving ends and a changing mass": {
    step: {
      degree: 2,
      initial: "x^2",
      equations: [{ dt: "2 + t", operator: { A: "0.1*(1 + t)" }, f: "-2*(2 + t)*x^2*sin(2*t) - 0.2*(1 + t)*cos(2*t)" }],
      boundary: [{ labels: [1, 2], dirichlet: "x^2*cos(2*t)" }],
    },
    exact: (x) => x * x * cos(2),
  },
  "a nonlinear mass and reaction": {
    step: { pde: "u*dt(u) - 0.01*lap(u) = -u^3", initial: 1 },
    exact: () => 1 / 2,
  },
  "a damped wave with a moving end": {
    step: {
      degree: 2,
      pde: "dtt(u) + dt(u) - 0.1*lap(u) = x^2*(2*cos(2*t) - 4*sin(2*t)) - 0.2*sin(2*t)",
      initialRate: "2*x^2",
      boundary: [{ labels: [2], dirichlet: "sin(2*t)" }],
    },
    exact: (x) => x * x * sin(2),
  },
  "a first and a second derivative in one system": {
    step: { solve: ["u", "w"], pde: ["dtt(u) + u = w - cos(t)", "dt(w) = -u"], initial: [0, 1], initialRate: [1, 0] },
    exact: () => sin(1),
  },
};

describe.each(Object.entries(CASES))("%s", (_, { step, exact }) => {
  it.each([
    ["backward-euler", 1],
    ["forward-euler", 1],
    ["crank-nicolson", 2],
    ["bdf2", 2],
    [undefined, 2],
  ])("%s is of order %i", async (scheme, order) => {
    const solve = (steps) => runInTime({ ...step, time: { to: 1, steps, scheme, frames: 1 } });
    const [coarse, middle, fine] = [await solve(40), await solve(80), await solve(160)];
    const gap = (a, b) => maxGap(a.fields.u, b.fields.u);
    expect(Math.log2(gap(coarse, middle) / gap(middle, fine))).toBeCloseTo(order, 0.6);
    // Lumping adds an error in space.
    if (scheme !== "forward-euler") expect(maxError(fine, exact)).toBeLessThan(2 * gap(middle, fine));
  });

  it("chosen steps come near their tolerance", async () => {
    const result = await runInTime({ ...step, time: { to: 1, frames: 1 } });
    expect(maxError(result, exact)).toBeLessThan(3e-4);
    expect(result.steps[0].time.steps).toBeLessThan(150);
  });
});

it("the chosen steps of a first derivative are of third order", async () => {
  const error = async (frames) =>
    maxError(await runInTime({ pde: "dt(u) = -u^2", initial: 1, time: { to: 1, frames, tolerance: 0.5 } }), () => 0.5);
  expect(Math.log2((await error(16)) / (await error(32)))).toBeCloseTo(3, 0.6);
});

describe("the textbooks' factors for a mode of linear elements", () => {
  const [cells, steps, h] = [8, 20, 0.005];
  const stiffness = 2 * cells ** 2 * (1 - cos(PI / cells));
  const z = (h * 3 * stiffness) / (2 + cos(PI / cells));
  const bdf2 = () => {
    let [old, now] = [1, 1 / (1 + z)];
    for (let k = 1; k < steps; k++) [old, now] = [now, (4 * now - old) / (3 + 2 * z)];
    return now;
  };
  it.each([
    ["backward-euler", (1 + z) ** -steps],
    ["crank-nicolson", ((2 - z) / (2 + z)) ** steps],
    ["bdf2", bdf2()],
    ["forward-euler", (1 - h * stiffness) ** steps],
  ])("%s", async (scheme, factor) => {
    const step = { pde: "dt(u) = lap(u)", initial: "sin(pi*x)", boundary: ENDS_AT_ZERO };
    const result = await runInTime({ ...step, time: { to: steps * h, steps, scheme } }, { mesh: interval(cells) });
    expect(maxError(result, (x) => factor * sin(PI * x))).toBeLessThan(1e-8);
  });
});

describe("the default scheme", () => {
  it.each([undefined, 5])("does not ring after a jump, with steps: %s", async (steps) => {
    const step = { pde: "dt(u) = lap(u)", initial: "x < 0.5", time: { to: 0.05, steps, frames: 5 } };
    const { frames } = await runInTime(step, { mesh: interval(100) }, { keepFrames: true });
    for (const { u } of frames.map(({ fields }) => fields))
      expect(Math.max(...u.map((value, i) => value - (u[i - 1] ?? 1)))).toBeLessThan(1e-4);
  });

  it.each([
    ["1e5*(t > 0.31234 && t < 0.31235)", 1],
    ["exp(-((t - 0.61803)/1e-4)^2)/(1e-4*sqrt(pi))", 1],
    ["1e4*max(0, 1 - 1e4*abs(t - 0.777))", 1],
    ["exp(-((x - 0.5)^2 + ((t - 0.4321)/1e-4)^2))*1e4/(pi*erf(0.5))", 1],
    ["mod(t, 0.125) < 0.001", 0.008],
  ])("does not step over the pulse %s", async (source, total) => {
    const { outputs, steps } = await runInTime(
      { pde: `dt(u) - lap(u) = (${source})`, time: { to: 1, frames: 10 } },
      { mesh: interval(4), outputs: { total: { mean: "u" } } },
    );
    expect(outputs.total / total).toBeCloseTo(1, 3);
    expect(steps[0].time.steps).toBeLessThan(600);
  });

  it("follows a Dirichlet value that is switched on", async () => {
    const boundary = [{ labels: [1, 2], dirichlet: "t > 0.0317" }];
    const result = await runInTime(
      { pde: "dt(u) = lap(u)", degree: 2, boundary, time: { to: 0.2317, frames: 4 } },
      { mesh: interval(40) },
    );
    expect(maxError(result, (x) => 1 - (4 / PI) * exp(-0.2 * PI * PI) * sin(PI * x))).toBeLessThan(2e-4);
  });

  it.each([undefined, 30])("keeps the energy of a plucked string, with steps: %s", async (steps) => {
    const { history } = await runInTime(
      { pde: "dtt(u) = lap(u)", initial: "min(x, 1 - x)", boundary: ENDS_AT_ZERO, time: { to: 3, steps, frames: 6 } },
      { mesh: interval(10), outputs: { energy: { integral: "dt(u)^2 + dx(u)^2" } } },
    );
    for (const energy of history.energy) expect(energy).toBeCloseTo(1, 9);
  });

  it("steps over a transient that is too fast for any step", async () => {
    const boundary = [{ labels: [1, 2], robin: { a: 1e20, g: 1e20 } }];
    const result = await runInTime(
      { pde: "dt(u) = lap(u)", boundary, time: { to: 3, frames: 3 } },
      { mesh: interval(4) },
    );
    expect(maxError(result, () => 1)).toBeLessThan(1e-4);
  });

  it("prepares an unchanging matrix once", async () => {
    const step = { pde: "dt(u) - lap(u) = sin(t)", initial: "sin(pi*x)", boundary: ENDS_AT_ZERO };
    const { steps } = await runInTime({ ...step, time: { to: 0.3, steps: 70 } }, { mesh: interval(8) });
    // The other is that of the rates at the start.
    expect(steps[0].time).toMatchObject({ steps: 70, matrices: 2, reached: 0.3 });
  });
});

describe("forward Euler", () => {
  const heat = (time, degree = 1) =>
    runInTime(
      { pde: "dt(u) = lap(u)", degree, initial: "x < 0.5", time: { scheme: "forward-euler", ...time } },
      { mesh: interval(20) },
    );

  it.each([
    [1, 1 / (2 * 20 ** 2)],
    [2, 1 / (12 * 20 ** 2)],
  ])("finds the limit of degree %i, and keeps to it by itself", async (degree, limit) => {
    const { steps, fields } = await heat({ to: 0.02, frames: 1, tolerance: 0.1 }, degree);
    expect(steps[0].time.limit / limit).toBeCloseTo(1, 1.7);
    expect(steps[0].time.longest).toBeLessThan(limit);
    expect(Math.max(...fields.u)).toBeLessThan(1.001);
  });

  it("warns beyond its limit, and then blows up with the frames so far", async () => {
    expect((await heat({ to: 0.006, steps: 3 })).steps[0].notes[0]).toMatch(/up to 0\.0012\d\. These are 0\.002 long/);
    const error = await heat({ to: 0.2, steps: 100 }).catch((error) => error);
    expect(error.message).toMatch(/blows up at t = 0\.0\d+: u has reached .* above its limit of 0\.0012/);
    expect(error.result.times.length).toBeGreaterThan(10);
    expect(error.result.time).toBe(error.result.times.at(-1));
  });
});
