import { describe, expect, it } from "vitest";
import { ENDS_AT_ZERO, inTime, interval } from "../../../test/time.ts";
import { solveProblem } from "../../run/runner.ts";
import { remarksOf, sweepCsv, sweepTable } from "./report.ts";
import { sweep } from "./sweep.ts";
import { sweepValues } from "./values.ts";

const MIDDLE = { middle: { value: "u", at: [0.5] } };

/** On the unit interval, held at 0 at both ends, with a parameter k. */
const rod = (step, rest) =>
  inTime(
    { degree: 2, boundary: ENDS_AT_ZERO, ...step },
    { mesh: interval(32), parameters: { k: 1 }, outputs: MIDDLE, ...rest },
  );

const over = (problem, values, options) => sweep(problem, { parameter: "k", values, backend: "cpu", ...options });

function expectCurve({ points }, output, exact, digits = 6) {
  expect(points.length).toBeGreaterThan(0);
  for (const { value, outputs } of points) expect(outputs[output] / exact(value), `at ${value}`).toBeCloseTo(1, digits);
}

describe("the values of a sweep", () => {
  it("are evenly spaced, in either direction, without the noise of the arithmetic", () => {
    expect(sweepValues({ from: -0.3, to: 0.1, count: 5 })).toEqual([-0.3, -0.2, -0.1, 0, 0.1]);
    expect(sweepValues({ from: 16, to: 4, count: 4 })).toEqual([16, 12, 8, 4]);
    expect(sweepValues({ from: 1e-3, to: 10, count: 5, scale: "log" })).toEqual([1e-3, 0.01, 0.1, 1, 10]);
    expect(sweepValues({ from: 1 / 3, to: 2, count: 1 })).toEqual([1 / 3]);
  });

  it.each([
    [{ count: 2.5 }, /whole number/],
    [{ count: 1e9 }, /at most 10,000/],
    [{ to: Infinity }, /finite/],
    [{ scale: "log" }, /above 0/],
  ])("are refused for %o", (change, reason) => {
    expect(() => sweepValues({ from: 0, to: 1, count: 3, ...change })).toThrow(reason);
  });
});

describe("a sweep", () => {
  it("follows Bratu's curve to its fold at 3.5138, leaves a gap past it, and carries on", async () => {
    // u(½) = 2 ln cosh(θ/4) where θ = √(2k) cosh(θ/4). Iterating from 0 finds the lower root.
    const peak = (k) => {
      let theta = 0;
      for (let n = 0; n < 2000; n++) theta = Math.sqrt(2 * k) * Math.cosh(theta / 4);
      return 2 * Math.log(Math.cosh(theta / 4));
    };
    const problem = rod({ pde: "-dxx(u) = k*exp(u)" });
    const found = await over(problem, [1, 3.4, 3.6, 4, 3.41]);
    const solved = found.points.filter(({ failure }) => !failure);
    expect(solved.map(({ value }) => value)).toEqual([1, 3.4, 3.41]);
    expectCurve({ points: solved }, "middle", peak, 4);
    expect(solved.every(({ steps }) => steps[0].verified)).toBe(true);

    const [cold] = (await over(problem, [3.41])).points;
    expect(solved[2].steps[0].newton.length).toBeLessThan(cold.steps[0].newton.length);
    expect(remarksOf(found)).toEqual([
      { kind: "gap", title: "Not solved", where: "at k = 3.6 and 4", text: expect.stringMatching(/^At 3.6: Newton's/) },
    ]);
    expect(sweepCsv(found)).toMatch(/^k,middle\n1,0\.1405\d+\n3\.4,0\.9\d+\n3\.6,\n4,\n3\.41,0\.9\d+\n$/);
    expect(sweepTable(found)[3]).toEqual(["3.6", "", expect.stringMatching(/^Not solved: .*Newton/)]);
  });

  it("moves the mesh, and loses only the output whose point has left it", async () => {
    const mesh = { ...interval(4), max: ["k"] };
    const outputs = { ...MIDDLE, total: { integral: "u" }, twice: "2*middle" };
    const { points } = await over(rod({ pde: "-dxx(u) = 2" }, { mesh, outputs }), [0, 0.25, 2]);
    expect(points[0].failure).toMatch(/^mesh/);
    expect(points[1].outputs).toEqual({ middle: NaN, total: expect.closeTo(0.25 ** 3 / 6, 10), twice: NaN });
    expect(Object.keys(points[1].unread)).toEqual(["middle", "twice"]);
    expect(points[2].outputs).toEqual({
      middle: expect.closeTo(0.75, 9),
      total: expect.closeTo(8 / 6, 9),
      twice: expect.closeTo(1.5, 9),
    });
  });

  it("reads a run in time at its end, with its rates and fluxes", async () => {
    const outputs = { ...MIDDLE, rate: { value: "dt(u)", at: [0.5] }, loss: { flux: "u", labels: [1, 2] } };
    const step = { pde: "dt(u) = k*dxx(u)", initial: "sin(pi*x)", time: { to: 0.1, steps: 100, frames: 2 } };
    const found = await over(rod(step, { outputs }), [0.5, 1]);
    const decay = (k) => Math.exp(-0.1 * k * Math.PI ** 2);
    expectCurve(found, "middle", decay, 3);
    expectCurve(found, "rate", (k) => -k * Math.PI ** 2 * decay(k), 3);
    expectCurve(found, "loss", (k) => -2 * k * Math.PI * decay(k), 3);
    await expect(over(rod({ ...step, time: {} }), [1])).rejects.toThrow(/time\.to: .*no end/);
  });

  it("has stand-ins where the problem has no outputs", async () => {
    const none = { outputs: undefined };
    const steady = await over(rod({ pde: "-dxx(u) = k" }, none), [1, 3]);
    expect(steady.outputs).toEqual(["max_u", "mean_u", "min_u"]);
    expectCurve(steady, "max_u", (k) => k / 8);
    expectCurve(steady, "mean_u", (k) => k / 12);
    const modes = await over(rod({ pde: "dtt(u) = k*dxx(u)", modes: { count: 2 } }, none), [1, 3]);
    expectCurve(modes, "lambda_2", (k) => 4 * Math.PI ** 2 * k, 4);
    const complex = await over(rod({ pde: "-dxx(u) = k*(3 + 4*i)", complex: true }, none), [1, 3]);
    expectCurve(complex, "max_abs_u", (k) => (5 * k) / 8);
  });

  it("tells at which values a warning is raised", async () => {
    // The Péclet number of a cell is 1/(20 k).
    const problem = rod({ pde: "-k*dxx(u) + dx(u) = 1", degree: 1 }, { mesh: interval(10) });
    const found = await over(problem, [0.005, 0.01, 0.02, 0.2, 1]);
    expect(found.points.map(({ warnings }) => warnings[0]?.kind)).toEqual([
      "peclet",
      "peclet",
      "peclet",
      undefined,
      undefined,
    ]);
    expect(remarksOf(found)).toMatchObject([{ kind: "warning", where: "at k = 0.005 to 0.02" }]);
  });

  it("recovers from a singular value, whose reason is that of a single solve", async () => {
    const at = (k) => rod({ pde: "-dxx(u) + k*u = 1", boundary: [] }, { parameters: { k } });
    const { points } = await over(at(1), [1, 0, 4], { method: "cg" });
    expect(points.map(({ outputs }) => outputs.middle)).toEqual([expect.closeTo(1, 8), NaN, expect.closeTo(0.25, 8)]);
    await expect(solveProblem(at(0), { backend: "cpu" })).rejects.toThrow(points[1].failure);
  });

  it("leaves a value that is too large as a gap, and stops when it is told to", async () => {
    const problem = rod({ pde: "-dxx(u) = 8" }, { mesh: interval("k") });
    const { points } = await over(problem, [1e6, 4], { maxUnknowns: 100 });
    expect(points).toMatchObject([
      { failure: expect.stringMatching(/100 unknowns/) },
      { outputs: { middle: expect.closeTo(1, 9) } },
    ]);

    const controller = new AbortController();
    const seen = [];
    const onPoint = ({ value }) => seen.push(value) === 2 && controller.abort();
    await expect(over(problem, [2, 3, 4], { signal: controller.signal, onPoint })).rejects.toThrow(/abort/);
    expect(seen).toEqual([2, 3]);
  });

  it("refuses what would fail at every value", async () => {
    const problem = rod({ pde: "-dxx(u) = k" });
    await expect(over(problem, [1], { parameter: "q" })).rejects.toThrow(/no parameter "q"/);
    await expect(over(problem, [NaN])).rejects.toThrow(/finite numbers/);
    await expect(over(problem, [1], { tolerence: 1e-3 })).rejects.toThrow(/Did you mean "tolerance"/);
  });
});
