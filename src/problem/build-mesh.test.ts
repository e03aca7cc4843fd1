import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { defectsOf, labelsOf, least, measureOf, pointsOf, refusalOf, totalMeasure } from "../../test/mesh-checks.ts";
import { readMesh } from "../mesh/formats/read.ts";
import { nodeCount, simplexCount } from "../mesh/mesh.ts";
import { cellAngles } from "../mesh/quality.ts";
import { buildMesh } from "./build-mesh.ts";
import { embedMesh } from "./embed-mesh.ts";
import { estimateMesh, meshDimensions } from "./estimate-mesh.ts";
import { meshKey } from "./mesh-key.ts";
import { meshSchema } from "./mesh-schema.ts";

const section = {
  type: "shapes",
  size: 0.25,
  shapes: [
    { shape: "rectangle", min: [0, 0], max: [2, 1], name: "wall" },
    { shape: "rectangle", role: "inclusion", min: [0.5, 0.25], max: [1, 0.75], region: 5, regionName: "core" },
  ],
};
const square = { type: "box", cells: [4, 4] };

describe("extrusion", () => {
  it("gives conforming tetrahedra, with walls, and caps by region", async () => {
    const mesh = await buildMesh({ ...section, extrude: { from: 1, to: 4 } });
    expect(defectsOf(mesh)).toEqual([]);
    expect(labelsOf(mesh, 2)).toEqual([1, 2, 1001, 1005, 2001, 2005]);
    expect(measureOf(mesh, 3, "core")).toBeCloseTo(0.75, 12);
    expect(measureOf(mesh, 2, "wall")).toBeCloseTo(18, 12);
    expect(measureOf(mesh, 2, 2005)).toBeCloseTo(0.25, 12);
    expect(pointsOf(mesh, 2, 1001).every(([, , z]) => z === 1)).toBe(true);
    expect(pointsOf(mesh, 2, 2005).every(([, , z]) => z === 4)).toBe(true);
    expect(least(cellAngles(mesh).least)).toBeGreaterThan(15);
  });

  it("labels a whole cap, or its regions one by one", async () => {
    const mesh = await buildMesh({
      ...section,
      extrude: { to: 1, layers: 2, bottom: "wall", top: { core: { label: 7, name: "lid" } } },
    });
    expect(labelsOf(mesh, 2)).toEqual([1, 2, 7, 2001]);
    expect(measureOf(mesh, 2, "wall")).toBeCloseTo(8, 12);
    expect(measureOf(mesh, 2, "lid")).toBeCloseTo(0.25, 12);
  });
});

describe("a sphere", () => {
  it("is a closed surface of even triangles, whose area converges at second order", async () => {
    const [coarse, fine] = [
      await buildMesh({ type: "sphere", radius: 2, size: 0.4 }),
      await buildMesh({ type: "sphere", radius: 2, size: 0.2 }),
    ];
    expect([defectsOf(fine), nodeCount(fine) - simplexCount(fine) / 2]).toEqual([[], 2]);
    expect(least(cellAngles(fine).least)).toBeGreaterThan(50);
    expect((totalMeasure(coarse) - 16 * Math.PI) / (totalMeasure(fine) - 16 * Math.PI)).toBeCloseTo(4, 1);
  });
});

describe("label rules", () => {
  it("rename a label, and move part of a boundary to a new one", async () => {
    const mesh = await buildMesh({
      ...square,
      labels: [
        { label: 3, name: "floor" },
        { name: "heater", where: "x > 0.5", of: ["floor"] },
      ],
    });
    expect(defectsOf(mesh)).toEqual([]);
    expect([measureOf(mesh, 1, "floor"), measureOf(mesh, 1, 5), measureOf(mesh, 1, 4)]).toEqual([0.5, 0.5, 1]);
    expect(pointsOf(mesh, 1, "heater").map(String).sort()).toEqual(["0.5,0", "0.75,0", "1,0"]);
  });

  it("leave interfaces alone unless they are named, and drop a label that is emptied", async () => {
    expect(measureOf(await buildMesh({ ...section, labels: [{ label: 9, where: "y < 0.5" }] }), 1, 2)).toBeCloseTo(
      2,
      12,
    );
    const merged = await buildMesh({ ...square, labels: [{ label: 1, of: [2, 3] }] });
    expect([labelsOf(merged, 1), measureOf(merged, 1, 1)]).toEqual([[1, 4], 3]);
  });

  it("select facets inside the domain on request", async () => {
    const mesh = await buildMesh({ ...square, labels: [{ label: 9, where: "x == 0.5", interior: true }] });
    expect([defectsOf(mesh), measureOf(mesh, 1, 9), labelsOf(mesh, 1)]).toEqual([[], 1, [1, 2, 3, 4, 9]]);
  });

  it("label regions, curves and points by position", async () => {
    const labels = [
      { label: 2, dimension: 3, where: "z > h" },
      { label: 1, dimension: 1, where: "x == 1 && z == h" },
      { name: "load", at: [0.5, 0.5, 1] },
    ];
    const mesh = await buildMesh({ type: "box", cells: [2, 2, 4], labels }, { scope: { parameters: { h: 0.75 } } });
    expect([defectsOf(mesh), mesh.notes, measureOf(mesh, 1, 1), pointsOf(mesh, 0, "load")]).toEqual([
      [],
      [],
      1,
      [[0.5, 0.5, 1]],
    ]);
    expect(measureOf(mesh, 3, 2)).toBeCloseTo(0.25, 12);
    expect(measureOf(mesh, 3, 1)).toBeCloseTo(0.75, 12);
  });

  it("get a node exactly at a point from shapes, and otherwise say which node was taken", async () => {
    const labels = [
      { label: 1, at: [1.234, 0.567] },
      { label: 2, at: [0.321, 0] },
    ];
    const exact = await buildMesh({ ...section, labels });
    expect([pointsOf(exact, 0, 1), pointsOf(exact, 0, 2), exact.notes]).toEqual([[[1.234, 0.567]], [[0.321, 0]], []]);
    const { notes } = await buildMesh({ ...square, labels: labels.slice(1) });
    expect(notes).toEqual(["There is no node at (0.321, 0), so the nearest was labelled: (0.25, 0)."]);
  });
});

describe("a mesh from a file", () => {
  const bytes = readFileSync("test/meshes/condenser.msh");

  it("is the same inside the problem as beside it, and smaller", async () => {
    const spec = embedMesh(bytes, "condenser.msh");
    expect(await buildMesh(JSON.parse(JSON.stringify(spec)))).toEqual(readMesh(bytes));
    expect(await buildMesh({ type: "file", path: "a.msh" }, { readFile: async () => bytes })).toEqual(readMesh(bytes));
    expect(spec.data.length).toBeLessThan(0.7 * bytes.length);
  });

  it("is refused once its embedded data is damaged", async () => {
    const { data } = embedMesh(bytes);
    const damaged = data.slice(0, 5000) + (data[5000] === "A" ? "B" : "A") + data.slice(5001);
    expect((await refusalOf({ type: "embedded", data: damaged })).message).toMatch(/^mesh\.data: .*damaged/);
  });
});

describe("building a mesh", () => {
  it.each([
    [{ type: "file", path: "a.msh" }, /^mesh\.path: .*"a\.msh"/],
    [{ type: "embedded", data: "?" }, /^mesh\.data: .*base64/],
    [{ type: "sphere", size: 1e-5 }, /^mesh\.size: .*limit/],
    [{ type: "sphere", extrude: { to: 1 } }, /^mesh\.extrude: Only a plane mesh/],
    [{ ...square, extrude: { to: 0 } }, /^mesh\.extrude\.to: /],
    [{ ...square, extrude: { to: 1, layers: 1e9 } }, /^mesh\.extrude\.layers: .*limit/],
    [{ ...square, extrude: { to: 1, top: { 3: 1 } } }, /^mesh\.extrude\.top\.3: .*no region label/],
    [{ ...square, refine: 1000 }, /^mesh\.refine: .*limit/],
    [{ ...square, labels: [{ label: 8, name: "a" }] }, /^mesh\.labels\[0\]\.label: .*1, 2, 3 and 4/],
    [{ ...square, labels: [{ label: 8, where: "x > 2" }] }, /^mesh\.labels\[0\]\.where: .*no boundary facet/],
    [
      {
        ...square,
        labels: [
          { label: 1, name: "a" },
          { label: 2, name: "a" },
        ],
      },
      /^mesh\.labels\[1\]\.name: /,
    ],
    [{ ...square, labels: [{ label: 1, at: [0] }] }, /^mesh\.labels\[0\]\.at: Expected 2/],
  ])("refuses %j", async (spec, message) => {
    expect((await refusalOf(spec)).message).toMatch(message);
  });

  it("builds every example in the manual", async () => {
    const examples = [
      ...["meshes", "labels"]
        .map((page) => readFileSync(`docs/${page}.md`, "utf8"))
        .join()
        .matchAll(/```json\n(.*?)```/gs),
    ];
    expect(examples.length).toBeGreaterThan(5);
    for (const [, text] of examples) {
      const mesh = await buildMesh(meshSchema.parse(JSON.parse(text)));
      expect([defectsOf(mesh), mesh.notes]).toEqual([[], []]);
    }
  });

  it("blames a definition for its own mistake", async () => {
    const error = await refusalOf({ type: "box", cells: ["n"] }, { scope: { definitions: { n: "2*" } } });
    expect(error.details.path).toEqual(["definitions", "n"]);
  });

  it.each([
    [{ type: "box", cells: [3, 4, 5], refine: 1 }, 1],
    [{ type: "box", cells: [8, 6], map: ["x", "2*y"], extrude: { to: 1, layers: 3 } }, 1],
    [{ type: "sphere", refine: 1 }, 1.01],
    [{ ...section, size: 0.1, extrude: { to: 2 } }, 1.3],
  ])("estimates %j within a factor of %d", async (spec, factor) => {
    const mesh = await buildMesh(spec);
    const { nodes, cells } = estimateMesh(spec);
    for (const ratio of [nodes / nodeCount(mesh), cells / simplexCount(mesh)])
      expect(Math.max(ratio, 1 / ratio)).toBeLessThanOrEqual(factor);
    expect(meshDimensions(spec)).toEqual({ d: mesh.d, dim: mesh.dim });
  });
});

describe("a mesh's key", () => {
  const spec = { type: "box", cells: ["n", 2], map: ["x", "y*stretch"], labels: [{ label: 1, name: "other" }] };
  const key = (changes, of = spec) =>
    meshKey(of, { parameters: { n: 3, a: 2, other: 1, ...changes }, definitions: { stretch: "1+a*x" } });

  it("changes with a parameter that the mesh uses, even through a definition", () => {
    expect(new Set([key({}), key({ n: 4 }), key({ a: 3 }), key({}, { ...spec, map: ["y", "y*stretch"] })]).size).toBe(
      4,
    );
  });

  it("ignores other parameters, changes lost in rounding, and the order of keys", () => {
    const reordered = Object.fromEntries(Object.entries(spec).reverse());
    expect(new Set([key({}), key({ other: 2 }), key({ n: 3.2 }), key({}, reordered)]).size).toBe(1);
  });
});
