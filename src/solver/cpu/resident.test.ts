import { expect, it } from "vitest";
import { maxGap } from "../../../test/problems.ts";
import { systemOf } from "../../fem/discretize.ts";
import { BVP, boxMesh, elasticityOperator, PDE, scalarOperator, systemOperator } from "../../index.ts";
import { pacer } from "../../support/pacer.ts";
import { Arena } from "../kernels/arena.ts";
import { SolverMemory } from "../memory.ts";
import { buildHierarchy } from "../multigrid/hierarchy.ts";
import { prepare } from "../prepare.ts";
import { reduce } from "../reduce.ts";
import { analyse } from "../structure.ts";
import { residual } from "../system.ts";
import { fillNoise, maxAbs, norm } from "../vectors.ts";
import { Resident } from "./resident.ts";
import { vCycle } from "./v-cycle.ts";

const SQUARE = boxMesh({ cells: [20, 20] });
const pace = pacer();

function setUp(operator, mesh = SQUARE) {
  const system = systemOf(new BVP(mesh, new PDE(operator)).setDirichlet(1, 0).discretize());
  const noise = fillNoise(new Float64Array(system.load.length)).map((f, u) => (system.fixed[u] ? 0 : f));
  return { system, structure: analyse(system), noise };
}

function cycled(hierarchy, r) {
  const z = new Float64Array(r.length);
  vCycle(hierarchy)(r, z);
  return z;
}

const chain = (m) =>
  systemOperator(
    Array.from({ length: m }, (_, a) =>
      Array.from({ length: m }, (_, b) => [{ A: 2 + a }, { A: -0.5 }][Math.abs(a - b)] ?? null),
    ),
  );

it.each([
  ["Poisson", scalarOperator({ A: "1 + x" }), SQUARE],
  ["a plate", elasticityOperator({ E: 1, nu: 0.3 }), SQUARE],
  ["a solid", elasticityOperator({ E: 1, nu: 0.3 }), boxMesh({ cells: [5, 5, 5] })],
  ["five fields", chain(5), boxMesh({ cells: [9, 9] })],
  ["seven fields", chain(7), boxMesh({ cells: [9, 9] })],
])("cycles on the lower triangle as on the whole matrix, and converges, for %s", async (_, operator, mesh) => {
  const { system, structure, noise } = setUp(operator, mesh);
  const half = await new Resident().hierarchy(system, structure, pace);
  const whole = await buildHierarchy(system, reduce(system, structure.pivots), structure, pace);
  expect([half.levels[0].matrix.lower, whole.levels[0].matrix.lower]).toEqual([true, undefined]);
  const expected = cycled(whole, noise);
  expect(maxGap(cycled(half, noise), expected)).toBeLessThan(1e-12 * maxAbs(expected));
  let x = new Float64Array(noise.length);
  const rest = () => residual({ ...system, load: noise }, x, new Float64Array(x.length));
  for (let k = 0; k < 20; k++) x = cycled(half, rest()).map((change, u) => x[u] + change);
  expect(norm(rest())).toBeLessThan(1e-3 * norm(noise));
});

it.each([
  ["a coefficient moves by 5%", { A: 1.05, c: [1, 0] }, true],
  ["it doubles in one corner", { A: "1 + (x > 0.9)*(y > 0.9)", c: [1, 0] }, false],
])("keeps the coarse levels only while they suit: %s", async (_, changed, kept) => {
  const resident = new Resident();
  const [before, after] = [{ A: 1, c: [1, 0] }, changed].map((spec) => setUp(scalarOperator(spec)));
  const { transfers } = await resident.hierarchy(before.system, before.structure, pace);
  expect((await resident.hierarchy(after.system, after.structure, pace)).transfers === transfers).toBe(kept);
});

it("notices a change of the matrix that leaves its diagonal alone", async () => {
  const resident = new Resident();
  const [before, after] = [1, 40].map((wind) => setUp(scalarOperator({ A: 1, c: [wind, 0] })));
  const { transfers } = await resident.hierarchy(before.system, before.structure, pace);
  const structure = { ...after.structure, pivots: before.structure.pivots.slice() };
  expect((await resident.hierarchy(after.system, structure, pace)).transfers === transfers).toBe(false);
});

it.each(["multigrid", "jacobi"])(
  "solves with an earlier matrix after a later one took its place, by %s",
  async (name) => {
    const environment = { memory: new SolverMemory(), pace, log: { notes: [] } };
    const attempt = { backend: "cpu", method: "cg", preconditioner: name };
    const problems = ["1", "1.1", "1 + 50*x"].map((A) => setUp(scalarOperator({ A })));
    const solvers = [];
    for (const { system, structure } of problems) solvers.push(await prepare(attempt, system, structure, environment));
    for (const k of [0, 1, 2, 0]) {
      const { system, noise } = problems[k];
      const x = new Float64Array(noise.length);
      await solvers[k].solve(noise, x, { reduction: 1e-10, maxIterations: 999, record() {}, pace });
      expect(norm(residual({ ...system, load: noise }, x, x.slice()))).toBeLessThan(1e-8 * norm(noise));
    }
  },
);

it("moves to a larger arena when the hierarchy does not fit", async () => {
  const { system, structure, noise } = setUp(elasticityOperator({ E: 1, nu: 0.3 }));
  const fine = reduce(system, structure.pivots);
  const cramped = await Arena.create(1.2 * fine.values.byteLength);
  const moved = await buildHierarchy(system, cramped.adoptMatrix(fine), structure, pace);
  expect(cramped.holds(moved.levels[0].own)).toBe(false);
  expect(cycled(moved, noise)).toEqual(cycled(await buildHierarchy(system, fine, structure, pace), noise));
});
