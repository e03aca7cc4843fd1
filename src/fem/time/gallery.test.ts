import { expect, test } from "vitest";
import { example } from "../../../test/examples.ts";
import { findWarnings } from "../../check/warnings/warnings.ts";
import { notesOf } from "../../problem/result.ts";
import { solveProblem } from "../../run/runner.ts";

async function calmly(problem) {
  const result = await solveProblem(problem, { backend: "cpu" });
  expect([...findWarnings(problem, result), ...notesOf(result)]).toEqual([]);
  return result;
}

test("a heat sink that loses nothing keeps the chip's 96 kJ a metre", async () => {
  const problem = {
    ...example("heat-sink", { h: 0, resolution: 20 }),
    outputs: { heat: { integral: "3.6e6*(T - 20)" } },
  };
  expect((await calmly(problem)).outputs.heat / (1e5 * 0.016 * 60)).toBeCloseTo(1, 6);
});

test("behind two slits the water is calm where the paths differ by half a wavelength", async () => {
  const { history } = await calmly(example("two-slits"));
  const [calm, bright] = [history.calm, history.bright].map((values) => Math.max(...values.slice(-12)));
  expect(calm).toBeLessThan(0.1 * bright);
});

// Schnakenberg's even state is unstable if d·f_u + g_v > 2√(d·det), which here is 0.8 d − 1 > 2√d, or d > 8.57.
test.each([
  [5, false],
  [20, true],
])("with d = %d, that Turing's spots grow is %s", async (d, grows) => {
  const problem = example("turing-sphere", { d, resolution: 50 });
  problem.steps[0].time = { to: 20, steps: 20 };
  const { outputs } = await solveProblem(problem, { backend: "cpu" });
  expect(outputs.highest - outputs.lowest > 0.2).toBe(grows);
});
