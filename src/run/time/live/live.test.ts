import { afterEach, describe, expect, it } from "vitest";
import { HARDWARE, observe, rewriting, withDevice, withProfile, withUsualDevice } from "../../../../test/devices.ts";
import { grayScott, play } from "../../../benchmark/in-time.ts";
import { ProblemRunner, solveProblem } from "../../../index.ts";
import { extent } from "../../../support/numbers.ts";

const LIVE = { backend: "gpu", preview: true };

const square = (step, rest = {}) => ({
  version: 1,
  mesh: { type: "box", cells: [6, 6] },
  steps: [{ solve: ["u"], time: { to: 0.2, frames: 4 }, ...step }],
  ...rest,
});
const typed = (pde, step = {}, rest = {}) => square({ equations: [{ pde }], ...step }, rest);
const rim = (dirichlet) => [{ labels: [1, 2, 3, 4], dirichlet }];
const FISHER = typed("dt(u) = 0.1*lap(u) + 4*u*(1 - u)", { initial: "x^2/2", time: { to: 0.6, frames: 6 } });

/** The largest gap between two sets of fields, over the range of the second. */
function gap(fields, expected) {
  const gaps = Object.entries(expected).map(([name, values]) => {
    const [low, high] = extent(values);
    return Math.max(...values.map((value, i) => Math.abs(value - fields[name][i]))) / (high - low);
  });
  return Math.max(...gaps);
}

/** Equal steps are the CPU's too. Chosen ones are compared with far shorter ones. */
async function againstCpu(problem, options = LIVE) {
  const live = await solveProblem(problem, options);
  const finer = problem.steps.map((step) =>
    step.time && !step.time.steps ? { ...step, time: { ...step.time, tolerance: 1e-6 } } : step,
  );
  const { fields } = await solveProblem({ ...problem, steps: finer }, { backend: "cpu" });
  return { report: live.steps.at(-1), error: gap(live.fields, fields) };
}

function expectLive({ backend, verified, notes, time }) {
  expect({ backend, verified, notes, matrices: time.matrices }).toEqual({
    backend: "gpu",
    verified: false,
    notes: [],
    matrices: 0,
  });
}

describe("a live run on the device", () => {
  it.each([
    ["heat", "dt(u) = lap(u) + (x^2 + y)*cos(5*t)*5 - 2*sin(5*t)", {}],
    ["a wave", "dtt(u) = lap(u) - (x^2 + y)*sin(5*t)*25 - 2*sin(5*t)", { initialRate: "5*(x^2 + y)" }],
  ])("follows the exact solution of %s with a source and boundary values in t", async (_, pde, more) => {
    const exact = "(x^2 + y)*sin(5*t)";
    const outputs = { error: { max: `abs(u - ${exact})` } };
    const mesh = { type: "box", cells: [3, 3] };
    const result = await solveProblem(
      typed(pde, { degree: 2, boundary: rim(exact), ...more }, { outputs, mesh }),
      LIVE,
    );
    expectLive(result.steps[0]);
    expect(Math.max(...result.history.error)).toBeLessThan(3e-4);
  });

  it.each(
    Object.entries({
      "a front with convection": typed("dt(u) + dx(u) = 0.1*lap(u) + 4*u*(1 - u)", { initial: "x^2/2" }),
      "a jump at the start": typed("dt(u) = lap(u)", { initial: "x < 0.5" }),
      "a small change at 300 K": typed("dt(u) = lap(u)", { initial: "300 + 1e-4*cos(pi*x)" }),
      "a short pulse": typed("dt(u) = 0.1*lap(u) + x*exp(-((t - 0.13)/0.004)^2)", {
        time: { to: 0.2, frames: 4, tolerance: 1e-3 },
      }),
      "an interpolated source": square({ equations: [{ dt: 1, operator: { A: 0.1 }, f: "sin(9*x - 9*t)" }] }),
      "a body of revolution": { ...FISHER, axisymmetric: true },
      "a periodic reaction": typed(["dt(u) + dx(u) = 0.1*lap(u) - u*v^2", "dt(v) = 0.05*lap(v) + u*v^2"], {
        solve: ["u", "v"],
        initial: ["1 + sin(2*pi*x)/2", "1 + y*cos(2*pi*x)"],
        boundary: [{ labels: [1, 2], periodic: true }],
      }),
      radiation: typed("dt(u) = lap(u)", { initial: 1, boundary: [{ labels: [1], robin: { g: "t - u^4" } }] }),
      "equal steps of heat": typed("dt(u) = lap(u)", { initial: "cos(pi*x)", time: { to: 0.08, steps: 4 } }),
      "equal steps of a damped wave": typed("dtt(u) + 3*x*dt(u) = lap(u) - sin(u)", {
        initial: "cos(pi*x)",
        time: { to: 1, steps: 12, frames: 3 },
      }),
      "a wave that heats": typed(["dtt(u) = lap(u) - v", "dt(v) = 0.1*lap(v) + u^2"], {
        solve: ["u", "v"],
        initial: ["cos(pi*x)", "y"],
      }),
      "a pattern on a sphere": typed(
        ["dt(u) = lap(u)/40 + 0.1 - u + u^2*v", "dt(v) = lap(v)/2 + 0.9 - u^2*v + 0.1*random()"],
        { solve: ["u", "v"], initial: ["1 + 0.2*random()", 0.9], time: { to: 1, frames: 2 } },
        { mesh: { type: "sphere", size: 0.6 } },
      ),
    }),
  )("agrees with the CPU on %s", async (_, problem) => {
    const { report, error } = await againstCpu(problem);
    expectLive(report);
    expect(error).toBeLessThan(1e-3);
  });

  it("waits once a frame, however many steps that has", async () => {
    const problem = grayScott(8);
    problem.steps[0].time.interval = 8;
    const { frames } = await play(problem, LIVE, 8);
    for (const { report, steps } of frames.slice(4)) expect([report.deviceWork.waits, steps > 1]).toEqual([1, true]);
  });

  it("follows a slider and a brush, and frees its buffers", async () => {
    const buffers = new Set();
    await withDevice((device) =>
      observe(device, "createBuffer", (buffer) =>
        observe(buffer, "destroy", () => buffers.delete(buffer), buffers.add(buffer)),
      ),
    );
    const at = (r) =>
      typed("dt(u) = 0.1*lap(u) + r*u*(1 - u)", { initial: "x/2", time: { interval: 0.1 } }, { parameters: { r } });
    const ends = [];
    for (const options of [{ backend: "cpu" }, LIVE]) {
      const run = await new ProblemRunner().start(at(1), options);
      await run.next();
      await run.next();
      await run.update(at(5));
      await run.next();
      await run.edit((frame) => ({ fields: { u: frame.fields.u.fill(1, 20, 24) } }));
      await run.next();
      ends.push(await run.result());
      run.dispose();
    }
    expectLive(ends[1].steps[0]);
    expect(gap(ends[1].fields, ends[0].fields)).toBeLessThan(1e-3);
    await expect.poll(() => buffers.size).toBe(0);
  });

  it("leaves the frame with a jump to the CPU, and goes on", async () => {
    const { report, error } = await againstCpu(typed("dt(u) = 0.1*lap(u) + x*(t < 0.07)"));
    expect(report).toMatchObject({ backend: "gpu", notes: [expect.stringContaining("The CPU took 1 frame,")] });
    expect(error).toBeLessThan(1e-3);
  });

  it("stops at a blow-up, with its time", async () => {
    const problem = typed(
      "dt(u) = u^2",
      { initial: 1, time: { to: 2, frames: 3 } },
      { mesh: { type: "box", cells: [2] } },
    );
    await expect(solveProblem(problem, LIVE)).rejects.toThrow(/t = (1|0\.99)/);
  });

  it.each([
    ["dt(u) = div((1 + u^2)*grad(u))", "its diffusion or convection changes"],
    ["dt(u) = lap(u) + (u > 0.5)", "a jump that moves"],
    ["(1 + t)*dt(u) = lap(u)", "a mass changes"],
  ])("says why the CPU steps %s", async (pde, reason) => {
    await withProfile(HARDWARE.discrete);
    const { steps } = await solveProblem(typed(pde, { initial: "x/4" }), { preview: true });
    expect(steps[0]).toMatchObject({ backend: "cpu", verified: true, backendReason: expect.stringContaining(reason) });
  });

  it("is left to the CPU by auto where each wait is long", async () => {
    await withProfile(HARDWARE.firefox);
    expect((await solveProblem(FISHER, { preview: true })).steps[0].backend).toBe("cpu");
    await withProfile(HARDWARE.discrete);
    expectLive((await solveProblem(FISHER, { preview: true })).steps[0]);
  });

  afterEach((context) => /slider|says why|auto/.test(context.task.name) && withUsualDevice());
});

describe("the audit of a live run", () => {
  afterEach(withUsualDevice);

  it.each([
    ["a product", "select(-a, a * b,", "select(-a, 1.02 * a * b,", "it missed the equations"],
    ["a step", "trial[k] = kept[k] + (weighted", "trial[k] = kept[k] + 1.2 * (weighted", "it left its own rates"],
  ])("hands the run to the CPU if %s is wrong", async (_, right, wrong, fault) => {
    await withDevice(rewriting((code) => code.replace(right, wrong)));
    const { report, error } = await againstCpu(FISHER);
    expect(report).toMatchObject({ backend: "cpu", notes: [expect.stringContaining(fault)] });
    expect(error).toBeLessThan(1e-3);
  });

  it("goes back to the last good frame, so that a late fault does not reach the end", async () => {
    const late = "forces[k] = sum * select(1.0, 1.5, stage.signals[0].x > 0.43);";
    await withDevice(rewriting((code) => code.replace("forces[k] = sum;", late)));
    const problem = structuredClone(FISHER);
    problem.steps[0].equations[0].pde += " + t*x";
    const { report, error } = await againstCpu(problem);
    expect(report).toMatchObject({ backend: "cpu", verified: false });
    expect(report.notes).toEqual([
      expect.stringMatching(/from t = 0\.4, because the device failed its audit at t = 0\.6/),
    ]);
    expect(error).toBeLessThan(1e-3);
  });

  it("is not needed to notice a lost device", async () => {
    const devices = [];
    await withDevice((device) => devices.push(device));
    const onFrame = ({ time }) => time > 0.25 && devices[0].destroy();
    const { report, error } = await againstCpu(FISHER, { ...LIVE, onFrame });
    expect(report).toMatchObject({ backend: "cpu", notes: [expect.stringContaining("the device was lost")] });
    expect(error).toBeLessThan(1e-3);
  });
});
