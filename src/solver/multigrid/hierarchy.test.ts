import { describe, expect, it } from "vitest";
import { maxGap } from "../../../test/problems.ts";
import { systemOf } from "../../fem/discretize.ts";
import { BVP, boxMesh, elasticityOperator, PDE, scalarOperator, systemOperator } from "../../index.ts";
import { pacer } from "../../support/pacer.ts";
import { multiply } from "../cpu/products.ts";
import { vCycle } from "../cpu/v-cycle.ts";
import { reduce } from "../reduce.ts";
import { rowCount } from "../sparse.ts";
import { analyse } from "../structure.ts";
import { dot, fillNoise, maxAbs } from "../vectors.ts";
import { buildHierarchy } from "./hierarchy.ts";

async function setUp(operator, cells, degree) {
  const system = systemOf(new BVP(boxMesh({ cells }), new PDE(operator), { degree }).setDirichlet(1, 0).discretize());
  const structure = analyse(system);
  const matrix = reduce(system, structure.pivots);
  return { system, matrix, hierarchy: await buildHierarchy(system, matrix, structure, pacer()) };
}

function times(matrix, x) {
  const y = new Float64Array(rowCount(matrix) * matrix.height);
  multiply(matrix, x, y);
  return y;
}

const [LAPLACE, STEEL] = [scalarOperator({ A: 1 }), elasticityOperator({ E: 2e11, nu: 0.3 })];

/** Pᵀ x */
function restricted({ prolongation: { start, columns, values, height, width }, count }, x) {
  const y = new Float64Array(count * width);
  for (let i = 0; i + 1 < start.length; i++) {
    for (let v = start[i] * height * width; v < start[i + 1] * height * width; v++) {
      const row = Math.floor(v / width);
      y[columns[Math.floor(row / height)] * width + (v % width)] += values[v] * x[i * height + (row % height)];
    }
  }
  return y;
}

describe.each([
  ["Poisson", LAPLACE, [40, 40], 1],
  ["Poisson with a level that is visited twice", LAPLACE, [100, 100], 1],
  ["quadratic Poisson", LAPLACE, [24, 24], 2],
  ["elasticity", STEEL, [8, 8, 8], 1],
  ["quadratic elasticity", STEEL, [16, 16], 2],
])("the hierarchy for %s", (_, operator, cells, degree) => {
  it("coarsens quickly, and each level is the Galerkin product of the one above", async () => {
    const { levels, transfers } = (await setUp(operator, cells, degree)).hierarchy;
    expect(levels.length).toBeGreaterThan(1);
    for (let l = 1; l < levels.length; l++) {
      const [fine, coarse, { prolongation }] = [levels[l - 1].matrix, levels[l].matrix, transfers[l - 1]];
      expect(rowCount(coarse)).toBeLessThan(0.3 * rowCount(fine));
      // Unknowns that the prolongation leaves out have a row of their own.
      const x = restricted(transfers[l - 1], fillNoise(new Float64Array(rowCount(fine) * fine.width)));
      const through = restricted(transfers[l - 1], times(fine, times(prolongation, x)));
      expect(maxGap(times(coarse, x), through)).toBeLessThan(1e-12 * maxAbs(through));
    }
  });

  it("gives a symmetric cycle that takes away most of the error's energy", async () => {
    const { system, matrix, hierarchy } = await setUp(operator, cells, degree);
    const cycle = (r) => {
      const z = new Float64Array(r.length);
      vCycle(hierarchy)(r, z);
      return z;
    };
    let error = fillNoise(new Float64Array(system.load.length)).map((e, u) => (system.fixed[u] ? 0 : e));
    const other = error.toReversed().map((e, u) => (system.fixed[u] ? 0 : e));
    expect(dot(other, cycle(error)) / dot(error, cycle(other))).toBeCloseTo(1, 9);
    const energies = Array.from({ length: 8 }, () => {
      const correction = cycle(times(matrix, error));
      error = error.map((e, u) => e - correction[u]);
      return dot(error, times(matrix, error));
    });
    expect(energies[7] / energies[6]).toBeLessThan(0.5);
  });
});

it("finds the linear elements' own matrix below the quadratic ones", async () => {
  const [linear, quadratic] = [await setUp(LAPLACE, [5, 6, 4], 1), await setUp(LAPLACE, [5, 6, 4], 2)];
  const x = fillNoise(new Float64Array(linear.system.load.length));
  expect(maxGap(times(quadratic.hierarchy.levels[1].matrix, x), times(linear.matrix, x))).toBeLessThan(1e-13);
});

it("carries a rotation for a displacement that stands beside another field, and none for two temperatures", async () => {
  const shear = (p, q) => ({
    A: [0, 1].map((i) => [0, 1].map((j) => Number(i === q && j === p) + Number(p === q && i === j))),
  });
  const own = { A: 1 };
  const mixed = systemOperator([
    [own, null, null],
    [null, shear(0, 0), shear(0, 1)],
    [null, shear(1, 0), shear(1, 1)],
  ]);
  const { system, hierarchy } = await setUp(mixed, [12, 12], 1);
  expect(system.traits.displacement).toEqual([1, 2]);
  expect(hierarchy.transfers[0].prolongation.width).toBe(4);
  const uncoupled = systemOperator([
    [own, null],
    [null, own],
  ]);
  expect((await setUp(uncoupled, [12, 12], 1)).hierarchy.transfers[0].prolongation.width).toBe(2);
});
