import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hasGmsh, hasPython, PYTHON, run, scratchFolder } from "../../../test/external.ts";
import { pointOf } from "../../../test/mesh-checks.ts";
import { maxError } from "../../../test/problems.ts";
import { boxMesh, buildMesh, convergenceStudy, normL2, readMesh, resultFile, solveProblem } from "../../index.ts";
import { embedMesh } from "../../problem/embed-mesh.ts";
import { nodeCount } from "../mesh.ts";
import { bisect } from "../refine/bisect.ts";
import { refineUniformly } from "../refine/uniform.ts";
import { linearMesh, quadraticMesh } from "./quadratic.ts";

const measure = (mesh) => normL2(mesh, new Float64Array(nodeCount(mesh)).fill(1)) ** 2;
const curvedNodes = (mesh) =>
  [...(mesh.quadratic.curved ?? []).entries()].flatMap(([node, flag]) => (flag ? node : []));

/** One second-order triangle with the corners (0, 0), (1, 0) and (0, 1), whose bottom passes through (0.5, y). */
const triangle = (y) =>
  `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0.5 ${y} 0\n5 0.5 0.5 0\n6 0 0.5 0\n` +
  "$EndNodes\n$Elements\n1\n1 9 2 1 1 1 2 3 4 5 6\n$EndElements\n";

it.each([[[5]], [[3, 4]], [[2, 3, 2]], [[2, 1, 2, 1]]])(
  "gives a box of %j cells the nodes of one twice as fine",
  (cells) => {
    const [mesh, fine] = [quadraticMesh(boxMesh({ cells })), boxMesh({ cells: cells.map((count) => 2 * count) })];
    const keys = (of) =>
      Array.from({ length: nodeCount(of) }, (_, node) =>
        pointOf(of, node)
          .map((x) => x.toFixed(9))
          .join(),
      ).sort();
    expect(keys(mesh)).toEqual(keys(fine));
    expect(mesh.quadratic.curved).toBeUndefined();
  },
);

it("puts the edge nodes of a rim on its circle, and no others off their edges", async () => {
  const mesh = quadraticMesh(await buildMesh({ type: "shapes", size: 0.4, shapes: [{ shape: "disk", radius: 2 }] }));
  expect(curvedNodes(mesh)).toHaveLength(mesh.simplices[1].length / 2);
  for (const node of curvedNodes(mesh)) expect(Math.hypot(...pointOf(mesh, node))).toBeCloseTo(2, 14);
});

it("follows a map that bends the box, but not one that only grades it", () => {
  const ring = quadraticMesh(boxMesh({ cells: [20, 4], min: [1, 0], max: [2, 1], map: ["x*cos(y)", "x*sin(y)"] }));
  expect(ring.notes).toEqual([]);
  expect(measure(ring)).toBeCloseTo(1.5, 4);
  expect(quadraticMesh(boxMesh({ cells: [4, 4], map: ["x^3 + y^2/2", "y^2"] })).quadratic.curved).toBeUndefined();
});

it("keeps a cell straight, with a note, if curving would turn it inside out", () => {
  // A parabola of height y over a side of length 1 takes away 2y/3, and folds the corner at (1, 0) from y = 1/4.
  const sound = quadraticMesh(readMesh(triangle(0.2)));
  expect(measure(sound)).toBeCloseTo(0.5 - 0.4 / 3, 14);
  expect(sound.notes.join()).not.toMatch(/straight/);
  const folded = quadraticMesh(readMesh(triangle(0.26)));
  expect(measure(folded)).toBeCloseTo(0.5, 14);
  expect(folded.notes.at(-1)).toMatch(/^1 cell stayed straight/);
});

it("keeps an imported shape under refinement for quadratic elements, and its corners alone for linear ones", () => {
  const curved = quadraticMesh(readMesh(triangle(-0.3)));
  const once = quadraticMesh(refineUniformly(curved).mesh);
  for (const mesh of [once, quadraticMesh(refineUniformly(once).mesh), quadraticMesh(bisect(once, [0, 1, 3]).mesh)]) {
    expect(measure(mesh)).toBeCloseTo(0.7, 14);
  }
  expect(measure(quadraticMesh(refineUniformly(linearMesh(curved)).mesh))).toBeCloseTo(0.5, 14);
});

it("extrudes an imported curve", async () => {
  const spec = { ...embedMesh(new TextEncoder().encode(triangle(-0.3))), extrude: { to: 2, layers: 3 } };
  expect(measure(quadraticMesh(await buildMesh(spec)))).toBeCloseTo(1.4, 13);
});

describe.skipIf(!hasGmsh)("second-order files", () => {
  const scratch = scratchFolder();
  const BALL =
    'SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; Physical Volume(1) = {1}; Physical Surface(1) = {1};';
  const DISK = 'SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Physical Surface(1) = {1}; Physical Curve(1) = {1};';
  const meshed = (script, flags, name = "out.msh") => {
    writeFileSync(scratch("in.geo"), `${script}\n`);
    run("gmsh", scratch("in.geo"), "-3", "-order", "2", ...flags.split(" "), "-o", scratch(name));
    return readFileSync(scratch(name));
  };
  const poisson = (bytes, f, exact) => ({
    version: 1,
    mesh: embedMesh(bytes),
    steps: [
      {
        solve: ["u"],
        degree: 2,
        equations: [{ operator: { A: 1 }, f }],
        boundary: [{ labels: [1], dirichlet: 0 }],
        exact,
      },
    ],
  });

  it.each([
    ["a ball in format 4.1", BALL, "-clmax 0.4 -format msh41", "out.msh", (4 * Math.PI) / 3],
    ["a ball in binary 2.2", BALL, "-clmax 0.4 -format msh22 -bin", "out.msh", (4 * Math.PI) / 3],
    ["a ball in Medit's format", BALL, "-clmax 0.4", "out.mesh", (4 * Math.PI) / 3],
    ["a disk of quadrilaterals with 9 nodes", `${DISK} Recombine Surface{1};`, "-clmax 0.3", "out.msh", Math.PI],
    [
      "a disk of those with 8",
      `${DISK} Recombine Surface{1}; Mesh.SecondOrderIncomplete = 1;`,
      "-clmax 0.3",
      "out.msh",
      Math.PI,
    ],
  ])("have the true size of %s", (_, script, flags, name, size) => {
    const mesh = readMesh(meshed(script, flags, name));
    expect(Math.abs(measure(mesh) / size - 1)).toBeGreaterThan(0.01);
    expect(Math.abs(measure(quadraticMesh(mesh)) / size - 1)).toBeLessThan(1e-3);
  });

  it("are solved on, and studied without losing their shape", async () => {
    const problem = { ...poisson(meshed(DISK, "-clmax 0.4"), 4, "1 - x^2 - y^2"), outputs: { area: { integral: 1 } } };
    const { levels } = await convergenceStudy(problem, { levels: 2 });
    expect(levels[1].outputs.area).toBeCloseTo(levels[0].outputs.area, 12);
    expect(maxError(await solveProblem(problem), "1 - x^2 - y^2")).toBeLessThan(2e-3);
  });

  it("are written so that gmsh reads and saves the same curved cells", async () => {
    const result = await solveProblem(poisson(meshed(BALL, "-clmax 0.6"), 6));
    writeFileSync(scratch("ours.msh"), resultFile(result, "ours.msh"));
    run("gmsh", scratch("ours.msh"), "-save", "-format", "msh22", "-o", scratch("theirs.msh"));
    const back = quadraticMesh(readMesh(readFileSync(scratch("theirs.msh"))));
    expect(nodeCount(back)).toBe(nodeCount(result.mesh));
    expect(measure(back)).toBeCloseTo(measure(result.mesh), 12);
  });

  const READ = `
import sys, meshio, numpy as np
mesh = meshio.read(sys.argv[1])
cells = np.concatenate([block.data for block in mesh.cells if block.type == sys.argv[2]])
x = mesh.points
ends = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]
n = {3: 2, 6: 3, 10: 4}[cells.shape[1]]
gap = max(abs(x[cells[:, n + e]] - (x[cells[:, a]] + x[cells[:, b]]) / 2).max() for e, (a, b) in enumerate(ends[: cells.shape[1] - n]))
size = np.linalg.det((x[cells[:, 1:n]] - x[cells[:, :1]])[:, :, : n - 1]).min()
print(len(cells), gap, abs(mesh.point_data["u"] - x[:, 0] ** 2).max(), size)`;

  it.skipIf(!hasPython("meshio")).each([
    [[4], "line3", 4],
    [[3, 2], "triangle6", 12],
    [[2, 1, 2], "tetra10", 24],
  ])("are written so that meshio finds each node of a box of %j on its own edge", async (cells, type, count) => {
    const step = { solve: ["u"], degree: 2, equations: [{ operator: { a0: 1 }, f: "x^2" }] };
    const result = await solveProblem({ version: 1, mesh: { type: "box", cells }, steps: [step] });
    for (const name of ["box.vtu", "box.msh"]) {
      writeFileSync(scratch(name), resultFile(result, name));
      const [found, gap, error, size] = run(PYTHON, "-c", READ, scratch(name), type).trim().split(" ").map(Number);
      expect(found).toBe(count);
      expect(gap).toBeLessThan(1e-15);
      expect(error).toBeLessThan(1e-9);
      expect(size).toBeGreaterThan(0);
    }
  });
});
