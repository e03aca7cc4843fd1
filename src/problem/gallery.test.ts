import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hasGmsh, run, scratchFolder } from "../../test/external.ts";
import { greatest, labelsOf, measureOf, pointOf, pointsOf, simplexOf } from "../../test/mesh-checks.ts";
import { readMesh } from "../mesh/formats/read.ts";
import { bounds, nodeCount, range, simplexCount } from "../mesh/mesh.ts";
import { PointTree } from "../mesh/point-tree.ts";
import { partMeasure } from "../mesh/quality.ts";
import { SimplexGeometry } from "../mesh/simplex.ts";
import { solveProblem } from "../run/runner.ts";
import { buildMesh } from "./build-mesh.ts";
import { scopeOf } from "./scope.ts";
import { validateProblem } from "./validate.ts";

const json = (path) => JSON.parse(readFileSync(path, "utf8"));
const NAMES = readdirSync("test/cases").flatMap((file) => file.match(/^(.*)\.expected\.json$/)?.[1] ?? []);

function example(name, changes = {}) {
  const problem = validateProblem(json(`public/examples/${name}.json`));
  for (const [parameter, value] of Object.entries(changes)) problem.parameters[parameter].value = value;
  return problem;
}

const meshOf = (problem) =>
  buildMesh(problem.mesh, { scope: scopeOf(problem), readFile: async (path) => readFileSync(`test/cases/${path}`) });
const solve = (problem, mesh?) => solveProblem(problem, { backend: "cpu", mesh });

describe.each(NAMES)("the gallery's %s", (name) => {
  const original = json(`test/cases/${name}.json`);

  it("has a description, and sliders at whose ends it can be meshed", async () => {
    const { description, parameters } = example(name);
    expect([2, 3]).toContain(description.match(/\.( |$)/g).length);
    expect(Object.keys(parameters).length).toBeGreaterThan(1);
    for (const [parameter, { value, min, max }] of Object.entries(parameters)) {
      expect(min <= value && value <= max).toBe(true);
      for (const end of [min, max]) {
        const mesh = await meshOf(example(name, { [parameter]: end, resolution: parameters.resolution.min }));
        expect(mesh.notes).toEqual([]);
      }
    }
  });

  it("has the labels of the reference mesh, in the same places", async () => {
    const [ours, theirs] = [await meshOf(example(name)), await meshOf(original)];
    const { min, max } = bounds(theirs);
    expect(labelsOf(ours, ours.d - 1)).toEqual(expect.arrayContaining(labelsOf(theirs, theirs.d - 1)));
    // An extrusion also has regions under the patches of its caps.
    for (const part of theirs.parts.filter(({ dimension }) => !ours.geometry || dimension < 3)) {
      const { dimension, label } = part;
      expect(Math.abs(measureOf(ours, dimension, label) / partMeasure(theirs, part) - 1)).toBeLessThan(0.05);
      const [a, b] = [ours, theirs].map((mesh) =>
        bounds({ dim: mesh.dim, points: pointsOf(mesh, dimension, label).flat() }),
      );
      const shifts = min.flatMap((low, k) =>
        [a.min[k] - b.min[k], a.max[k] - b.max[k]].map((shift) => Math.abs(shift) / (max[k] - low)),
      );
      expect(greatest(shifts)).toBeLessThan(0.01);
    }
  });

  it("gives the independently computed values on the reference mesh", async () => {
    const problem = example(name);
    // The values are those of Galerkin's method. Where the gallery adds SUPG, the last test of this file covers that.
    for (const step of problem.steps) delete step.stabilization;
    const { mesh, fields } = await solve(problem, await meshOf(original));
    const expected = json(`test/cases/${name}.expected.json`);
    const key = (point) => point.map((x) => Math.round(x * 1e6 + 0.123)).join();
    const nodeAt = new Map(Array.from(range(0, nodeCount(mesh)), (node) => [key(pointOf(mesh, node)), node]));
    for (const [field, values] of Object.entries(expected.fields)) {
      const errors = values.map((value, k) => Math.abs(value - fields[field][nodeAt.get(key(expected.points[k]))]));
      expect(greatest(errors)).toBeLessThan(1e-5 * greatest(values.map(Math.abs)));
    }
  });
});

/** The last field's interpolant at each of the points, from the cell that holds it best. */
function valuesAt({ mesh, fields }, points) {
  const { d, dim } = mesh;
  const field = Object.values(fields).at(-1);
  const tree = new PointTree(points.flat(), dim, range(0, points.length));
  const cell = new SimplexGeometry(mesh, d);
  const found = points.map(() => ({ depth: -Infinity, value: Number.NaN }));
  const [min, max] = [[], []];
  for (let c = 0; c < simplexCount(mesh); c++) {
    const nodes = simplexOf(mesh, d, c);
    for (let k = 0; k < dim; k++) {
      const coordinates = nodes.map((node) => mesh.points[node * dim + k]);
      [min[k], max[k]] = [Math.min(...coordinates) - 0.03, Math.max(...coordinates) + 0.03];
    }
    tree.search(min, max, (p) => {
      cell.load(mesh.simplices[d], c);
      const offset = points[p].map((x, k) => x - mesh.points[nodes[0] * dim + k]);
      const weights = nodes.map((_, i) =>
        offset.reduce((sum, x, k) => sum + x * cell.gradients[i * dim + k], i ? 0 : 1),
      );
      const depth = Math.min(...weights);
      if (depth > found[p].depth)
        found[p] = { depth, value: nodes.reduce((sum, node, i) => sum + weights[i] * field[node], 0) };
    });
  }
  return found.map(({ value }) => value);
}

describe.skipIf(!hasGmsh)("as its resolution rises, the gallery approaches a fine mesh from gmsh", () => {
  const scratch = scratchFolder();

  // The mixed forms are held against the split ones, which solve the same problem.
  it.each([
    [["condenser", "coupled-condenser"], "condenser", "-2 -clmax 0.07", [10, 20, 40]],
    [["convection-2d"], "holes", "-2 -clmax 0.015", [16, 32, 64]],
    [["heat-flow-2d-split", "heat-flow-2d-mixed"], "holes", "-2 -clmax 0.015 -setnumber holes 5", [16, 32, 64]],
    [["electrostatics", "electrostatics-floating"], "six-regions", "-2 -clmax 0.018", [16, 32, 64]],
    [["sphere-surface"], "sphere", "-2 -clmax 0.04", [16, 32, 64]],
    [["convection-3d"], "cylinder-holes", "-3 -clmax 0.08 -clcurv 16", [6, 10, 18]],
    [["heat-flow-3d-split", "heat-flow-3d-mixed"], "cylinder-key", "-3 -clmax 0.07", [4, 12]],
  ])("in %s", async (names, geometry, flags, resolutions) => {
    run("gmsh", `test/fixtures/meshes/${geometry}.geo`, ...flags.split(" "), "-bin", "-o", scratch("fine.msh"));
    const fine = readMesh(readFileSync(scratch("fine.msh")));
    const probes = Array.from({ length: 400 }, (_, k) => pointOf(fine, Math.floor((k * nodeCount(fine)) / 400)));
    let reference: number[];
    for (const name of names) {
      if (!name.endsWith("mixed")) reference = valuesAt(await solve(example(name), fine), probes);
      const errors = [];
      for (const resolution of resolutions) {
        const values = valuesAt(await solve(example(name, { resolution })), probes);
        errors.push(Math.hypot(...values.map((value, k) => value - reference[k])) / Math.hypot(...reference));
      }
      for (let level = 1; level < errors.length; level++) expect(errors[level]).toBeLessThan(0.7 * errors[level - 1]);
      expect(errors.at(-1)).toBeLessThan(fine.d === 3 ? 0.05 : 0.02);
    }
  });
});
