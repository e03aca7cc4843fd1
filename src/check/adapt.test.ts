import { expect, test } from "vitest";
import { example } from "../../test/examples.ts";
import { onBox, sides } from "../../test/problems.ts";
import { boundaryFacets } from "../mesh/facets.ts";
import { nodeCount, simplexCount } from "../mesh/mesh.ts";
import { partMeasure } from "../mesh/quality.ts";
import { OUTDATED_NOTE } from "../problem/adapted.ts";
import { solveProblem } from "../run/runner.ts";
import { adapt } from "./adapt.ts";
import { errorNorms } from "./errors.ts";
import { errorIndicator } from "./indicator.ts";
import { logSlope } from "./orders.ts";
import { convergenceStudy } from "./study.ts";

const corner = example("l-shape", { resolution: 4 });

test("on the L-shaped corner the H1 error falls as N^−1/2, where uniform refinement gives N^−1/3", async () => {
  const { levels } = await adapt(corner, { nodes: 6000 });
  const uniform = (await convergenceStudy(corner)).levels;
  const fine = levels.filter(({ nodes }) => nodes > 500);
  expect(Math.abs(logSlope(fine.map(({ nodes, H1 }) => [nodes, H1])) + 1 / 2)).toBeLessThan(0.03);
  expect(Math.abs(logSlope(uniform.slice(1).map(({ unknowns, H1 }) => [unknowns, H1])) + 1 / 3)).toBeLessThan(0.02);
  expect(levels.at(-1).nodes).toBeGreaterThan(5800);
  expect(levels.at(-1).nodes).toBeLessThanOrEqual(6000);
  for (const { estimate, H1 } of fine) expect(Math.abs(estimate / H1 - 1)).toBeLessThan(0.1);
});

test("in 3D it beats uniform refinement along a re-entrant edge, and stays conforming and labelled", async () => {
  const mesh = { ...corner.mesh, size: 0.5, extrude: { to: 0.5, layers: 1, bottom: 8, top: 9 } };
  const problem = { ...corner, mesh };
  const uniform = await solveProblem({ ...corner, mesh: { ...mesh, refine: 2 } });
  const blind = { ...problem, steps: [{ ...corner.steps[0], exact: undefined }] };
  const { result } = await adapt(blind, { nodes: nodeCount(uniform.mesh) });
  const errorOf = async (solved) => (await errorNorms(problem, solved, { accuracy: 5e-3 })).H1;
  expect(await errorOf(result)).toBeLessThan(0.9 * (await errorOf(uniform)));
  // A hanging node would leave facets inside the domain with no neighbour.
  expect(boundaryFacets(result.mesh).sides.length).toBe(simplexCount(result.mesh, 2));
  const areas = result.mesh.parts
    .filter(({ dimension }) => dimension === 2)
    .map((part) => partMeasure(result.mesh, part));
  expect(areas).toEqual([1, 3, 3, 3].map((area) => expect.closeTo(area, 10)));
});

test("new nodes on the plate's hole lie on the circle", async () => {
  const { result } = await adapt(example("plate-with-hole", { resolution: 5 }), { rounds: 6 });
  const { points, parts, simplices } = result.mesh;
  for (const facet of parts.find(({ name }) => name === "hole").members) {
    const node = simplices[1][2 * facet];
    expect(Math.hypot(points[2 * node], points[2 * node + 1])).toBeCloseTo(1, 12);
  }
  const start = await solveProblem(example("plate-with-hole", { resolution: 5 }));
  const facetsOf = (mesh) => mesh.parts.find(({ name }) => name === "hole").members.length;
  expect(facetsOf(result.mesh)).toBeGreaterThan(facetsOf(start.mesh));
});

test("the problem that it returns builds the same mesh again, and can be adapted further", async () => {
  const once = await adapt(example("plate-with-hole", { resolution: 5 }));
  const thrice = await adapt(JSON.parse(JSON.stringify(once.problem)), { rounds: 2 });
  const direct = await adapt(example("plate-with-hole", { resolution: 5 }), { rounds: 3 });
  expect(thrice.problem.mesh.adapted).toHaveLength(3);
  expect((await solveProblem(thrice.problem)).mesh.points).toEqual(direct.result.mesh.points);
});

test("refinement that no longer fits the mesh is reported, and a new run replaces it", async () => {
  const { problem } = await adapt(corner, { rounds: 2 });
  const changed = { ...problem, parameters: { resolution: 6 } };
  expect((await solveProblem(changed)).mesh.notes).toContain(OUTDATED_NOTE);
  const again = await adapt(changed);
  expect((await solveProblem(again.problem)).mesh).toMatchObject({ notes: [], points: again.result.mesh.points });
});

test.each(["", "AAAA", "not base64!"])("the damaged record %j is refused", async (marked) => {
  const problem = onBox({ cells: [4, 4], adapted: [{ cells: 32, marked }] }, { equations: [{ operator: { a0: 1 } }] });
  await expect(solveProblem(problem)).rejects.toThrow(/mesh.adapted: The record of adaptive refinement is damaged/);
});

test("a budget below the mesh's size changes nothing, and says so", async () => {
  const { problem, notes } = await adapt(corner, { nodes: 10 });
  expect(problem).toEqual(corner);
  expect(notes[0]).toMatch(/leaves no room/);
});

test("a mesh too coarse to have any unknown is refined all over", async () => {
  const step = { equations: [{ operator: { A: 1 }, f: 1 }], boundary: [{ labels: sides(2), dirichlet: 0 }] };
  expect(nodeCount((await adapt(onBox([1, 1], step))).result.mesh)).toBe(5);
});

test.each([
  ["poisson-2d-mixed", 24],
  ["poisson-3d-mixed", 10],
  ["sphere-surface", 50],
])("the indicator estimates the H1 error of %s to 15 percent", async (name, resolution) => {
  const problem = example(name, { resolution });
  const result = await solveProblem(problem);
  const { H1 } = await errorNorms(problem, result);
  expect(Math.abs(errorIndicator(problem, result).estimate / H1 - 1)).toBeLessThan(0.15);
});

test("the true kink between two materials is not taken for an error", async () => {
  const mesh = { cells: [4, 4], labels: [{ label: 2, dimension: 2, where: "x > 0.5" }] };
  const equations = [{ operator: { A: 1 } }, { regions: [2], operator: { A: 100 } }];
  const problem = onBox(mesh, { equations, boundary: [{ labels: [1, 2], dirichlet: "x" }] });
  expect(errorIndicator(problem, await solveProblem(problem)).estimate).toBeLessThan(1e-9);
});
