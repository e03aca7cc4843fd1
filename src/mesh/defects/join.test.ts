import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { block, embedded, kindsOf, RING, TORUS } from "../../../test/defective-meshes.ts";
import { defectsOf, labelsOf, measureOf, pointOf, refusalOf, totalMeasure } from "../../../test/mesh-checks.ts";
import { maxError } from "../../../test/problems.ts";
import { solveProblem } from "../../index.ts";
import { buildMesh } from "../../problem/build-mesh.ts";
import { embedMesh } from "../../problem/embed-mesh.ts";
import { boxMesh } from "../box.ts";
import { boundaryFacets } from "../facets.ts";
import { writeGmsh } from "../formats/write-gmsh.ts";
import { nodeCount, range, simplexCount } from "../mesh.ts";
import { quadraticMesh } from "../quadratic/quadratic.ts";
import { bisect } from "../refine/bisect.ts";

const stored = JSON.parse(readFileSync("test/fixtures/version-1/joined-ring.json", "utf8"));
const solve = (problem) => solveProblem(problem, { backend: "cpu" });
const pointsIn = (mesh) => Array.from(range(0, nodeCount(mesh)), (node) => pointOf(mesh, node));

/** The places that a mesh has nodes at. */
const placesIn = (mesh) =>
  [...new Set(pointsIn(mesh).map((point) => point.map((x) => Math.round(x * 1e8) + 0).join()))].sort();

const MOEBIUS = {
  type: "box",
  cells: [5, 2],
  min: [0, -1],
  max: ["2*pi", 1],
  map: ["(3+y*cos(x/2))*cos(x)", "(3+y*cos(x/2))*sin(x)", "y*sin(x/2)"],
};

describe("a joined box", () => {
  it("gives u = y on a ring, whose seam's labels go", async () => {
    const result = await solve(stored);
    expect(maxError(result, "y")).toBeLessThan(1e-8);
    expect([nodeCount(result.mesh), labelsOf(result.mesh, 1), result.mesh.notes]).toEqual([9 * 48, [1, 2], []]);
    expect(maxError(await solve({ ...stored, mesh: RING }), "y")).toBeGreaterThan(0.3);
  });

  it.each(
    Object.entries({
      ring: { ...RING, cells: [2, 12] },
      torus: { ...TORUS, cells: [8, 6] },
      "Möbius strip": MOEBIUS,
      "circle of three cells": { type: "box", cells: [3], max: ["2*pi"], map: ["cos(x)", "sin(x)"] },
      "extruded ring": { ...RING, cells: [1, 12], extrude: { to: 1, layers: 2 } },
    }),
  )("has its nodes where the open %s has them, refined and quadratic", async (_, spec) => {
    const open = quadraticMesh(await buildMesh({ ...spec, refine: spec.extrude ? 0 : 2 }));
    const linear = await buildMesh({ ...spec, refine: spec.extrude ? 0 : 2, join: true });
    const joined = quadraticMesh(linear);
    expect([defectsOf(linear), joined.notes]).toEqual([[], []]);
    expect(placesIn(joined)).toEqual(placesIn(open));
    expect(nodeCount(joined)).toBe(placesIn(open).length);
  });

  it("stays on the torus under bisection, and its area tends to 4π²Rr", async () => {
    let mesh = await buildMesh({ ...TORUS, join: true });
    for (let round = 0; round < 5; round++) {
      const marked = range(0, simplexCount(mesh)).filter((cell) => round > 1 || cell % 3 === 0);
      mesh = bisect(structuredClone(mesh), marked).mesh;
    }
    const off = pointsIn(mesh).map(([x, y, z]) => Math.abs(Math.hypot(Math.hypot(x, y) - 3, z) - 1));
    expect(Math.max(...off)).toBeLessThan(1e-14);
    expect(boundaryFacets(mesh).sides).toHaveLength(0);
    expect(totalMeasure(mesh) / (12 * Math.PI ** 2)).toBeCloseTo(1, 2);
  });

  it.each([
    ["disk", { ...RING, cells: [4, 24], min: [0, 0], max: [1, "2*pi"] }, Math.PI, [2]],
    [
      "sphere",
      { type: "box", cells: [12, 24], max: ["pi", "2*pi"], map: ["sin(x)*cos(y)", "sin(x)*sin(y)", "cos(x)"] },
      4 * Math.PI,
      [],
    ],
    ["cylinder", { type: "box", cells: [2, 24, 1], max: [1, "2*pi", 1], map: [...RING.map, "z"] }, Math.PI, [2, 5, 6]],
  ])("closes the poles of a %s, whose measure converges at second order", async (_, spec, measure, labels) => {
    const meshes = await Promise.all([1, 2].map((refine) => buildMesh({ ...spec, join: true, refine })));
    const [coarse, fine] = meshes.map((mesh) => measure - totalMeasure(mesh));
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
    expect([meshes[0].notes, defectsOf(meshes[0]), labelsOf(meshes[0], meshes[0].d - 1)]).toEqual([[], [], labels]);
  });

  it("takes a second turn once", () => {
    const mesh = boxMesh({ ...RING, max: [2, "4*pi"], join: true });
    expect(mesh.notes).toEqual([expect.stringContaining("384 doubled cells")]);
    expect(totalMeasure(mesh)).toBeCloseTo(36 * Math.sin(Math.PI / 12), 12);
  });

  it("warns of a twist that leaves the seam's faces unmatched", () => {
    const [u, v] = ["(x*cos(z/4)-y*sin(z/4))", "(x*sin(z/4)+y*cos(z/4))"];
    const map = [`(5+${u})*cos(z)`, `(5+${u})*sin(z)`, v];
    const mesh = boxMesh({ cells: [2, 2, 24], min: [-1, -1, 0], max: [1, 1, "2*pi"], map, join: true });
    expect(mesh.notes).toEqual([expect.stringContaining("not their faces")]);
  });

  it("says if there was nothing to join, or would be nothing left", async () => {
    expect(boxMesh({ ...RING, max: [2, 6], join: true }).notes).toEqual([expect.stringContaining("no effect")]);
    const error = await refusalOf({ type: "box", cells: [1], max: ["2*pi"], map: ["cos(x)", "sin(x)"], join: true });
    expect(error.message).toMatch(/^mesh\.join: .*at least 3 cells/);
  });
});

describe("a joined file", () => {
  it.each([1, 2, 3])("conducts from one block to the next in %iD", async (d) => {
    const at = (x, rest) => [x, ...new Array(d - 1).fill(rest)];
    const mesh = embedded([block(at(0, 0), at(1, 1)), block(at(1, 0), at(2, 1))]);
    expect((await buildMesh(mesh)).notes).toEqual([expect.stringContaining('"join": true')]);
    const steps = [{ ...stored.steps[0], boundary: [{ labels: [1, 12], dirichlet: "x" }] }];
    const result = await solve({ version: 1, mesh: { ...mesh, join: true }, steps });
    expect(maxError(result, "x")).toBeLessThan(1e-8);
    expect([result.mesh.notes, result.mesh.defects, defectsOf(result.mesh)]).toEqual([[], undefined, []]);
    expect(labelsOf(result.mesh, d - 1).filter((label) => label === 2 || label === 11)).toEqual([]);
  });

  it("keeps the part of a label that is still boundary", async () => {
    const mesh = await buildMesh({ ...embedded([block([0, 0], [1, 1]), block([1, 0], [1.5, 0.5], 2)]), join: true });
    expect([measureOf(mesh, 1, 2), mesh.notes]).toEqual([0.5, []]);
  });

  it("still warns where the nodes do not match", async () => {
    const mesh = await buildMesh({ ...embedded([block([0, 0], [1, 1]), block([1, 0], [2, 1], 3)]), join: true });
    expect(kindsOf(mesh)).toContain("seam");
    expect(mesh.notes.join()).not.toContain('"join": true');
  });

  it("keeps its curved edges, those of the seam too", async () => {
    const open = quadraticMesh(boxMesh({ ...RING, cells: [2, 12], map: ["x*cos(y+x/3)", "x*sin(y+x/3)"] }));
    const file = embedMesh(new TextEncoder().encode(writeGmsh(open)));
    const joined = quadraticMesh(await buildMesh({ ...file, join: true }));
    expect(placesIn(joined)).toEqual(placesIn(open));
    expect(nodeCount(joined)).toBe(5 * 24);
  });
});
