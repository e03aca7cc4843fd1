import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hasFreeFem, hasGmsh, hasPython, PYTHON, run, scratchFolder } from "../../../test/external.ts";
import { contentOf, defectsOf, labelsOf, measureOf, pointsOf, totalMeasure } from "../../../test/mesh-checks.ts";
import { buildMesh } from "../../problem/build-mesh.ts";
import { findPart, nodeCount, simplexCount } from "../mesh.ts";
import { readMesh } from "./read.ts";
import { writeGmsh } from "./write-gmsh.ts";

const scratch = scratchFolder();
const read = (name) => readMesh(readFileSync(scratch(name)));

/** The file that gmsh writes for a fixture's geometry, with these flags and this script after it. */
function gmsh(geometry, flags, script = "") {
  writeFileSync(scratch("in.geo"), `${readFileSync(`test/fixtures/meshes/${geometry}.geo`)}\n${script}\n`);
  run("gmsh", scratch("in.geo"), geometry === "block" ? "-3" : "-2", ...flags.split(" "), "-o", scratch("out"));
  return readFileSync(scratch("out"));
}

/** The hole is a regular 12-gon, whose area is 3r². */
const PLATE_AREA = 2 - 3 / 16;

describe.skipIf(!hasGmsh)("files from gmsh", () => {
  it("reads groups that overlap, are negated or have accents in their names", () => {
    const mesh = readMesh(gmsh("plate", "-format msh41"));
    expect([mesh.d, mesh.dim, mesh.notes, defectsOf(mesh)]).toEqual([2, 2, [], []]);
    expect(totalMeasure(mesh)).toBeCloseTo(PLATE_AREA, 7);
    expect(measureOf(mesh, 2, "plate")).toBeCloseTo(PLATE_AREA, 7);
    expect(measureOf(mesh, 2, "right")).toBeCloseTo(1, 12);
    expect(measureOf(mesh, 1, "côté gauche")).toBeCloseTo(1, 12);
    expect(measureOf(mesh, 1, "rim")).toBeCloseTo(6, 12);
    expect(measureOf(mesh, 1, 3)).toBeCloseTo(6 * Math.sin(Math.PI / 12), 7);
    expect(pointsOf(mesh, 0, "corner")).toEqual([[2, 1]]);
  });

  it.each([
    ["-format msh22", ""],
    ["-format msh22 -bin", ""],
    ["-format msh40", ""],
    ["-format msh41 -bin", ""],
    ["-format msh22 -save_parametric", ""],
    ["-format msh22 -bin -save_parametric", ""],
    ["-format msh40 -save_parametric", ""],
    ["-format msh41 -save_parametric", ""],
    ["-format msh41 -bin -save_parametric", ""],
    ["-format msh41 -save_all", ""],
    ["-format msh41 -part 3", ""],
    ["-format msh41 -bin -part 3 -part_ghosts", ""],
    ["-format msh40 -part 3", ""],
    ["-format msh22 -part 3 -part_ghosts", ""],
    ["-format msh41 -order 2", ""],
    ["-format msh22 -bin -order 3", ""],
    ["-format msh41 -order 4", "Mesh.SecondOrderIncomplete = 1;"],
  ])("reads the same mesh with %s %s", (flags, script) => {
    const expected = contentOf(readMesh(gmsh("plate", "-format msh41")), 9);
    expect(contentOf(readMesh(gmsh("plate", flags, script)), 9)).toEqual(expected);
  });

  it("splits quadrilaterals of any order, and says so", () => {
    const mesh = readMesh(gmsh("plate", "-format msh22 -order 2", "Recombine Surface{1, 2};"));
    expect(defectsOf(mesh)).toEqual([]);
    expect(mesh.notes.join(" ")).toMatch(/Split \d+ quadrilaterals.*\d+ second-order cells.*only the corners\.$/);
    const cubic = readMesh(gmsh("plate", "-format msh22 -order 3", "Recombine Surface{1, 2};"));
    expect(cubic.notes.join(" ")).toMatch(/Split \d+ quadrilaterals.*corners of \d+ higher-order.*Dropped \d+ unused/);
    expect(measureOf(mesh, 2, "right")).toBeCloseTo(1, 12);
  });

  it.each(["msh22", "msh41", "mesh"])("gives a usable boundary to a %s file with no groups", (format) => {
    const mesh = readMesh(gmsh("block", `-format ${format} -order ${format === "mesh" ? 1 : 2}`));
    expect(defectsOf(mesh)).toEqual([]);
    expect(totalMeasure(mesh)).toBeCloseTo(6, 12);
    const areas = labelsOf(mesh, 2).map((label) => Number(measureOf(mesh, 2, label).toFixed(9)));
    expect(areas.sort()).toEqual([2, 2, 3, 3, 6, 6]);
  });

  it("drops a circle's centre, and splits a bare boundary at its corners only", () => {
    const mesh = readMesh(gmsh("plate", "-format msh22 -setnumber groups 0"));
    expect(mesh.notes).toContain("Dropped 1 unused node.");
    expect(labelsOf(mesh, 2)).toEqual([1, 2]);
    const lengths = labelsOf(mesh, 1).map((label) => measureOf(mesh, 1, label).toFixed(3));
    expect(lengths).toEqual(["1.000", "1.553", "2.000", "2.000", "1.000"]);
  });

  it("explains groups that Mesh.SaveAll erased", () => {
    expect(readMesh(gmsh("plate", "-format msh22 -save_all")).notes.join()).toContain("Mesh.SaveAll");
  });

  it.each(["msh22", "msh41"])("says that a %s file with only its curves in groups has no triangles", (format) => {
    expect(() => readMesh(gmsh("plate", `-format ${format} -setnumber groups 1`))).toThrow(
      /no triangles.*Physical Surface/,
    );
  });

  it("warns of volumes that touch without being joined", () => {
    const { notes } = readMesh(gmsh("block", "-format msh41", "Box(2) = {1, 0.3, 0.4, 1, 1, 1};"));
    expect(notes.join()).toMatch(/touch but share no nodes .* such as \(1, /);
  });
});

describe.skipIf(!hasFreeFem())("files from FreeFEM", () => {
  it("reads its own format and Medit's, in the plane and in space", () => {
    const script = `load "msh3"
      mesh Th = square(4, 3, [2 * x, y]);
      mesh3 Vh = cube(2, 2, 2, [x, 2 * y, 3 * z]);
      savemesh(Th, "${scratch("square.msh")}"); savemesh(Th, "${scratch("square.mesh")}");
      savemesh(Vh, "${scratch("cube.mesh")}");`;
    writeFileSync(scratch("save.edp"), script);
    run("FreeFem++", "-nw", "-v", "0", scratch("save.edp"));
    const square = read("square.msh");
    expect([nodeCount(square), simplexCount(square), labelsOf(square, 2), square.notes]).toEqual([20, 24, [0], []]);
    expect([1, 2, 3, 4].map((label) => measureOf(square, 1, label).toFixed(9))).toEqual(
      ["2", "1", "2", "1"].map((x) => `${x}.000000000`),
    );
    expect(contentOf(read("square.mesh"), 9)).toEqual(contentOf(square, 9));
    expect(totalMeasure(read("cube.mesh"))).toBeCloseTo(6, 12);
    expect(labelsOf(read("cube.mesh"), 2)).toEqual([1, 2, 3, 4, 5, 6]);
  });
});

const shapes = [
  { shape: "rectangle", min: [0, 0], max: [2, 1], sides: ["entrée", "outlet"], regionName: "fluid" },
  { shape: "rectangle", role: "inclusion", min: [0.5, 0.25], max: [1, 0.75], region: 7 },
];

describe.each([
  ["an interval", { type: "box", cells: [5] }],
  ["a plane domain", { type: "shapes", size: 0.2, shapes, labels: [{ name: "load", at: [1.5, 0.5] }] }],
  ["a sphere", { type: "sphere", size: 0.5 }],
  ["a solid", { type: "shapes", size: 0.3, shapes, extrude: { to: 1 } }],
])("the file that we write for %s", (_, spec) => {
  async function write() {
    const mesh = await buildMesh(spec);
    writeFileSync(scratch("ours.msh"), writeGmsh(mesh));
    return mesh;
  }

  it.skipIf(!hasGmsh)("passes through gmsh unchanged and without a warning", async () => {
    const mesh = await write();
    const log = run(
      "sh",
      "-c",
      'gmsh "$0" -save -format msh22 -bin -o "$1" 2>&1',
      scratch("ours.msh"),
      scratch("back.msh"),
    );
    expect(log).not.toMatch(/warning|error/i);
    expect(contentOf(read("back.msh"))).toEqual(contentOf(mesh));
  });

  it.skipIf(!hasPython("meshio"))("opens in meshio with its nodes, names and groups", async () => {
    const mesh = await write();
    const script = `import collections, json, sys, meshio
m = meshio.read(sys.argv[1], "gmsh")
groups = collections.Counter(f"{c.dim} {t}" for c, tags in zip(m.cells, m.cell_data["gmsh:physical"]) for t in tags)
print(json.dumps([m.points[:, :${mesh.dim}].ravel().tolist(), groups, {k: v.tolist() for k, v in m.field_data.items()}]))`;
    const [points, groups, names] = JSON.parse(run(PYTHON, "-c", script, scratch("ours.msh")));
    expect(points).toEqual(Array.from(mesh.points, (x) => x + 0));
    expect(groups).toEqual(
      Object.fromEntries(mesh.parts.map((part) => [`${part.dimension} ${part.label}`, part.members.length])),
    );
    expect(Object.keys(names)).toHaveLength(mesh.parts.filter(({ name }) => name).length);
    for (const [name, [label, dimension]] of Object.entries(names))
      expect(findPart(mesh, dimension, name).label).toBe(label);
  });
});
