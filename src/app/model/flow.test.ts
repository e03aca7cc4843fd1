import { expect, test } from "vitest";
import { findWarnings } from "../../check/warnings/warnings.ts";
import { findPart } from "../../mesh/mesh.ts";
import { buildMesh } from "../../problem/build-mesh.ts";
import { flowOf } from "../../problem/flow.ts";
import { solveProblem } from "../../run/runner.ts";
import { DOMAINS } from "./domains.ts";
import { hasForces, inflowThrough, withForces } from "./flow-conditions.ts";
import { FLOW } from "./flow-template.ts";
import { fromTemplate } from "./templates.ts";

async function flowOn(spec) {
  const mesh = await buildMesh(spec);
  const problem = fromTemplate(FLOW, { version: 1, mesh: spec, steps: [] }, mesh);
  const side = (label) => findPart(mesh, mesh.d - 1, label);
  return { mesh, problem, side, flow: flowOf(problem, problem.steps[0], mesh.dim) };
}

const outputsOf = async (problem, outputs) =>
  (await solveProblem({ ...problem, outputs: { ...problem.outputs, ...outputs } }, { backend: "cpu" })).outputs;

const CHANNEL = { type: "box", cells: [4, 3], min: [1, -1], max: [4, 1] };

test("in a channel the template is Poiseuille's flow, with its words and the drag on a wall", async () => {
  const { problem, flow, side } = await flowOn(CHANNEL);
  const forced = withForces(problem, flow.velocity, side(3));
  expect([problem, forced].map((one) => hasForces(one, flow.velocity, side(3)))).toEqual([false, true]);
  const at = [2, 0.5];
  const words = Object.fromEntries(["speed", "pressure", "vorticity"].map((value) => [`${value}_`, { value, at }]));
  // u = 1 − y², p = 2ν(4 − x) and ν = 0.04. The wall at y = −1 bears a shear of 2ν over a length of 3.
  expect(await outputsOf(forced, words)).toEqual({
    speed_: expect.closeTo(0.75, 8),
    pressure_: expect.closeTo(0.16, 8),
    vorticity_: expect.closeTo(1, 8),
    drag: expect.closeTo(0.24, 8),
    lift: expect.closeTo(-0.36, 8),
  });
});

test("an inflow points inwards, whichever way its boundary faces", async () => {
  const { mesh, side } = await flowOn(CHANNEL);
  expect(inflowThrough(mesh, side(4))).toEqual([0, "-0.4444444444*(x - 1)*(4 - x)"]);
});

test("in a duct all that comes in goes out", async () => {
  const { problem } = await flowOn({ type: "box", cells: [2, 2, 2] });
  const through = (label) => ({ integral: "dot(velocity, vector(nx, ny, nz))", labels: [label], dimension: 2 });
  const { entering, leaving } = await outputsOf(problem, { entering: through(1), leaving: through(2) });
  expect(entering).toBeCloseTo(-4 / 9, 1);
  expect(leaving).toBeCloseTo(-entering, 8);
});

test("round a hole the fluid moves, and nothing is warned of", async () => {
  const { problem } = await flowOn({ ...DOMAINS["Plate with a hole"], size: 0.12 });
  const result = await solveProblem({ ...problem, outputs: { top: { max: "speed" } } }, { backend: "cpu" });
  expect(result.outputs.top).toBeGreaterThan(0.3);
  expect(findWarnings(problem, result)).toEqual([]);
});

test("a line has no room for a flow", () => expect(flowOn(DOMAINS.Interval)).rejects.toThrow("needs a plane domain"));
