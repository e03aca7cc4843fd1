import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { ENDS_AT_ZERO, inTime, interval, runInTime } from "../../../test/time.ts";
import { parseProblem } from "../../problem/validate.ts";
import { ProblemRunner, solveProblem } from "../runner.ts";

const start = (problem) => new ProblemRunner().start(problem, { backend: "cpu" });

const filling = (time, rate = 1) =>
  inTime({ pde: "dt(u) - lap(u) = rate", time }, { parameters: { rate }, outputs: { level: { mean: "u" } } });

it("gives the frames of a whole solve one by one, and its result", async () => {
  const problem = filling({ to: 1, steps: 10, frames: 4 });
  problem.steps.push({ solve: ["w"], equations: [{ operator: { a0: 1 }, f: "2*u" }] });
  const whole = await solveProblem(problem, { backend: "cpu", keepFrames: true });
  const run = await start(problem);
  expect(await Promise.all(Array.from({ length: run.frames + 1 }, () => run.next()))).toEqual([
    ...whole.frames,
    undefined,
  ]);
  expect(whole.times).toEqual([0, 0.3, 0.5, 0.8, 1]);
  expect((await run.result()).fields).toEqual(whole.fields);
  run.dispose();
  await expect(run.next()).rejects.toThrow(/disposed/);
});

it("follows a parameter from the present state, and outlives a bad one", async () => {
  const time = { interval: 0.5 };
  const run = await start(filling(time));
  await run.next();
  await run.next();
  await run.update(filling(time, 10));
  await expect(run.update({ ...filling(time), mesh: interval(3) })).rejects.toThrow(/must start again/);
  await expect(run.update({ ...filling(time), parameters: undefined })).rejects.toThrow(/Unknown name "rate"/);
  expect(await run.next()).toMatchObject({ time: 1, outputs: { level: expect.closeTo(5.5, 8) } });
});

it("takes a brush stroke, and keeps the Dirichlet values", async () => {
  const run = await start(inTime({ pde: "dt(u) = lap(u)", boundary: ENDS_AT_ZERO, time: { interval: 0.1 } }));
  await run.next();
  await run.edit(({ fields }) => ({ fields: { u: fields.u.fill(1) } }));
  expect([...(await run.frame()).fields.u]).toEqual([0, 1, 0]);
  await expect(run.edit({ fields: { u: Float64Array.of(0, Number.NaN, 0) } })).rejects.toThrow(/not finite/);
  await expect(run.edit({ fields: { U: new Float64Array(3) } })).rejects.toThrow(/no field "U"/);
  await expect(run.edit({ rates: { u: new Float64Array(3) } })).rejects.toThrow(/no rate "u".*It has dt\(u\)/);
  // One hat function has the mass 1/3 and the stiffness 4.
  expect((await run.next()).fields.u[1]).toBeCloseTo(Math.exp(-1.2), 3);
});

it.each([undefined, 200])("takes over a wave at another instant, with steps: %s", async (steps) => {
  const run = await start(inTime({ pde: "dtt(u) + u = 0", time: { to: 2, steps, frames: 4 } }));
  await run.next();
  const everywhere = (value) => new Float64Array(3).fill(value);
  const time = 0.7234;
  await run.edit({ time, fields: { u: everywhere(Math.sin(time)) }, rates: { "dt(u)": everywhere(Math.cos(time)) } });
  const frame = await run.next();
  expect([frame.time, frame.fields.u[0]]).toEqual([1, expect.closeTo(Math.sin(1), 4)]);
});

it("goes on after an aborted frame", async () => {
  const run = await start(inTime({ pde: "dtt(u) + u = 0", initial: 1, time: { to: 10, steps: 4000, frames: 1 } }));
  await run.next();
  await expect(run.next(AbortSignal.timeout(1))).rejects.toThrow();
  expect(run.time).toBeLessThan(10);
  expect((await run.next()).fields.u[0]).toBeCloseTo(Math.cos(10), 4);
});

it.each([1e-6, 1e6])("paces a run with no end by its own time of %d", async (tau) => {
  const step = { pde: `${tau}*dt(u) = lap(u)`, initial: "sin(pi*x)", boundary: ENDS_AT_ZERO, time: {} };
  const run = await start(inTime(step, { mesh: interval(40) }));
  const heights = [];
  for (let k = 0; k < 120; k++) heights.push((await run.next()).fields.u[20]);
  expect(heights.at(-1)).toBeLessThan(0.01);
  expect(Math.max(...heights.slice(1).map((height, k) => heights[k] - height))).toBeLessThan(0.1);
});

it("keeps frames within a budget, evenly spaced", async () => {
  const bytes = 2 * 3 * 8;
  const { frames, times } = await runInTime(
    { pde: "dt(u) = 1", time: { to: 50, frames: 50 } },
    {},
    { keepFrames: 10 * bytes },
  );
  expect(times).toHaveLength(51);
  expect(frames.map(({ time }) => time)).toEqual([0, 8, 16, 24, 32, 40, 48, 50]);
});

const stored = (name) => parseProblem(readFileSync(`test/fixtures/version-1/${name}.json`));

it("solves a stored file, with the same noise as ever", async () => {
  const { outputs, times } = await solveProblem(stored("in-time"), { backend: "cpu" });
  expect(times).toEqual([1, 1.5, 2]);
  expect(outputs.height).toBeCloseTo(Math.sin(1) / Math.E, 4);
  expect(outputs.speed).toBeCloseTo((Math.cos(1) - Math.sin(1)) / Math.E, 4);
  // The same hash in Python's integers gives this.
  expect(outputs.draw).toBeCloseTo(0.2112631083, 10);
});

it("plays a stored file with no end", async () => {
  const run = await start(stored("no-end"));
  await run.next();
  expect((await run.next()).fields.u[0]).toBeCloseTo(0.25 ** 2, 6);
});
