import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { block, fileOf, kindsOf, RING, TANGENT_HOLES, TORUS, together } from "../../../test/defective-meshes.ts";
import { hasGmsh, run, scratchFolder } from "../../../test/external.ts";
import { totalMeasure } from "../../../test/mesh-checks.ts";
import { solveProblem } from "../../index.ts";
import { buildMesh } from "../../problem/build-mesh.ts";
import { embedMesh } from "../../problem/embed-mesh.ts";
import { boxMesh } from "../box.ts";
import { readMesh } from "../formats/read.ts";
import { quadraticMesh } from "../quadratic/quadratic.ts";
import { sphereMesh } from "../sphere.ts";
import { Frame } from "./frame.ts";
import { inspectCells } from "./inspect.ts";

const all = (d, x) => new Array(d).fill(x);
const placesOf = (mesh) => mesh.defects[0].places;
const within = (low, high) => (place) => place.every((x) => x >= low && x <= high);

describe.each([1, 2, 3])("cells in %iD", (d) => {
  const unit = block(all(d, 0), all(d, 1));

  it.each([
    ["cross", 0.6, 1.7, 3],
    ["cross at their nodes", 0.5, 1.5, 4],
    ["lie deep inside another", 0.42, 0.47, 2],
    ["lie on another, with nodes of their own", 0, 1, 4],
    ["lie on another, cut differently", 0, 1, 3],
  ])("overlap where they %s", (_, low, high, n) => {
    const mesh = together([unit, block(all(d, low), all(d, high), n)]);
    expect(kindsOf(mesh)[0]).toBe("overlap");
    expect(mesh.defects[0].note).toMatch(/^Cells overlap at \(.*BooleanFragments/);
    expect(placesOf(mesh).every(within(low, Math.min(1, high)))).toBe(true);
  });

  it("overlap where a second layer shares the boundary's nodes", () => {
    const mesh = together([block(all(d, 0), all(d, 1), 1), block(all(d, 0), all(d, 1), 2)], true);
    expect(mesh.notes.join()).toContain("overlap");
  });

  it("are folded where a node has crossed its neighbours", () => {
    const points = unit.points.slice();
    points[(points.length - d) / 2] += 0.3;
    const mesh = together([{ ...unit, points }]);
    expect(kindsOf(mesh)).toEqual(["fold"]);
    expect(placesOf(mesh).every(within(0.25, 0.8))).toBe(true);
  });

  it("are taken once where they are listed twice", () => {
    const mesh = together([{ ...unit, parts: [...unit.parts, { ...unit.parts[0], members: [1] }] }]);
    expect(mesh.notes.join()).toContain("1 doubled cell, such as at (");
    expect(totalMeasure(mesh)).toBeCloseTo(1, 12);
  });

  it("are sound whichever way each is turned", () => {
    const cells = unit.simplices[d].slice();
    for (let first = 0; first < cells.length; first += 3 * (d + 1)) cells.subarray(first, first + 2).reverse();
    expect(together([{ ...unit, simplices: unit.simplices.with(d, cells) }]).notes).toEqual([]);
  });

  it("of two blocks overlap, touch or are apart as the blocks are, however space is sheared", () => {
    const interval = fc.tuple(fc.integer({ min: -5, max: 9 }), fc.integer({ min: 1, max: 12 }));
    const intervals = fc.array(interval, { minLength: d, maxLength: d });
    const property = fc.property(intervals, fc.integer({ min: 1, max: 4 }), fc.nat(20), (spans, n, shear) => {
      const min = spans.map(([low]) => low / 8);
      const max = spans.map(([low, width]) => (low + width) / 8);
      const common = Math.min(...min.map((low, k) => Math.min(1, max[k]) - Math.max(0, low)));
      const sheared = [unit, block(min, max, n)].map((piece) => ({
        ...piece,
        points: piece.points.map((x, i, xs) => 100 + x + (i % d > 0 ? (shear / 7) * xs[i - 1] : 0)),
      }));
      const kinds = kindsOf(together(sheared));
      expect(kinds.includes("overlap")).toBe(common > 0);
      if (common < 0) expect(kinds).toEqual([]);
      if (common === 0 && d < 3) expect(kinds).toEqual(["seam"]);
    });
    fc.assert(property, { numRuns: 100, seed: 1 });
  });
});

describe("a mapped box", () => {
  const cylinder = { cells: [24, 3], max: ["2*pi", 1], map: ["cos(x)", "sin(x)", "y"] };
  const circle = { cells: [24], max: ["2*pi"], map: ["cos(x)", "sin(x)"] };
  const tube = { cells: [2, 16, 2], min: [1, 0, 0], max: [2, "2*pi", 1], map: [...RING.map, "z"] };
  const turned = (box, angle) => ({ ...box, max: box.max.with(box.max.indexOf("2*pi"), angle) });
  const closed = Object.entries({ RING, cylinder, circle, tube });

  it.each([...closed, ["torus", TORUS], ["ring that stops at 6.28318", turned(RING, 6.28318)]])(
    "has a seam that can be joined in a %s",
    (_, box) => {
      const mesh = boxMesh(box);
      expect(kindsOf(mesh)).toEqual(["seam"]);
      expect(mesh.notes[0]).toMatch(/seam insulates.*"join": true/);
      expect(boxMesh({ ...box, join: true }).notes).toEqual([]);
    },
  );

  it.each(closed)("overlaps in a %s of more than a turn, and is sound in one of less", (_, box) => {
    for (const angle of [6.3, 7, "3*pi", "4*pi"]) expect(kindsOf(boxMesh(turned(box, angle)))[0]).toBe("overlap");
    for (const angle of [3, 6.27]) expect(boxMesh(turned(box, angle)).notes).toEqual([]);
  });

  it("has its seam marked at the seam's nodes", () => {
    const radii = placesOf(boxMesh(RING)).map(([x, y]) => (y === 0 ? 8 * x : Number.NaN));
    expect(radii.sort((a, b) => a - b)).toEqual([8, 9, 10, 11, 12, 13, 14, 15, 16]);
  });

  it("overlaps where only refinement brings out the overlap", async () => {
    // After a turn the strip lies 1.5 farther out at the coarse nodes, but only 0.15 halfway between them.
    const radius = "(x+1.5*min(1,y/2/pi)*(1-0.9*sin(2*y)^2))";
    const map = [`${radius}*cos(y)`, `${radius}*sin(y)`];
    const spec = { type: "box", cells: [1, 5], min: [4, 0], max: [5, "2.5*pi"], map };
    expect(kindsOf(await buildMesh(spec))).toEqual([]);
    expect(kindsOf(await buildMesh({ ...spec, refine: 3 }))).toEqual(["overlap"]);
  });

  it("is not offered a join where the nodes of its seam do not match", () => {
    const { notes } = boxMesh({ ...RING, map: ["(x+y/100)*cos(y)", "(x+y/100)*sin(y)"] });
    expect(notes).toEqual([expect.stringContaining("do not match")]);
    expect(notes[0]).not.toContain('"join": true');
  });

  it("is folded where a surface or a curve runs back", () => {
    expect(kindsOf(boxMesh({ cells: [4, 4], map: ["abs(x-0.3)", "y", "y"] }))).toContain("fold");
    expect(kindsOf(boxMesh({ cells: [9], map: ["abs(x-0.3)", "2*abs(x-0.3)"] }))).toContain("fold");
  });

  it.each(
    Object.entries({
      "a slanted film": { cells: [20, 1], max: [1, 1e-8], map: ["x-y", "x+y"] },
      "a slanted plate": { cells: [6, 6, 2], max: [1, 1, 1e-7], map: ["x-z", "y+x/3", "x+z+y/5"] },
      "a slanted needle": { cells: [3, 3, 3], max: [1, 1e-6, 1e-6], map: ["x-z", "y+x/3", "x+z+y/5"] },
      "a steep grading": { cells: [40, 40], map: ["x^6", "y^6"] },
      "map coordinates": { cells: [9, 9, 3], map: ["5e5+x-y/3", "6e6+y+x/3", "z/100"] },
      "a tiny box": { cells: [5, 5], map: ["1e-12*x", "1e-12*(y+x^2)"] },
      "a tight spiral": { cells: [2, 400], max: [0.98, "6*pi"], map: ["(1+x+y/2/pi)*cos(y)", "(1+x+y/2/pi)*sin(y)"] },
      "a helix": { cells: [100], max: ["8*pi"], map: ["cos(x)", "sin(x)", "x/50"] },
      "a curve that crosses itself": { cells: [41], min: [-2], max: [2], map: ["x^2", "x^3-x"] },
      "a sharp roof": { cells: [8, 8], map: ["abs(x-0.5)", "y", "x/50"] },
      "four dimensions": { cells: [2, 2, 2, 2], map: ["x1+x2", "x2", "x3", "x4"] },
    }),
  )("is sound as %s", (_, box) => {
    expect(boxMesh(box).notes).toEqual([]);
  });
});

describe("a slit among shapes", () => {
  const points = [
    [0, 0],
    [0.5, 0],
    [0.5, 0.5],
    [0.5, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const slit = { type: "shapes", shapes: [{ shape: "polygon", points }], size: 0.2 };

  it("gets no warning, flat or extruded, though a file of it would", async () => {
    for (const spec of [slit, { ...slit, extrude: { to: 1 }, refine: 1 }]) {
      const mesh = await buildMesh(spec);
      expect([kindsOf(mesh), kindsOf(inspectCells(mesh, "file"))]).toEqual([[], ["seam"]]);
    }
  });
});

describe("a surface in a file", () => {
  it("overlaps a second mesh of the same sphere, but not a sphere inside it", () => {
    const sphere = (radius, size) => sphereMesh({ radius, size });
    expect(kindsOf(together([sphere(1, 0.3), sphere(1, 0.2)]))).toContain("overlap");
    expect(kindsOf(together([sphere(1, 0.3), sphere(0.9, 0.2)]))).toEqual([]);
  });

  it("may branch", () => {
    const sheet = (map) => boxMesh({ cells: [2, 2], map });
    const mesh = together([sheet(["x", "y", 0]), sheet(["-x", "y", 0]), sheet([0, "y", "x"])], true);
    expect(kindsOf(mesh)).toEqual([]);
  });
});

describe("parts that hang together", () => {
  const tangencies = [0, 0.5, 1].map((y) => [expect.closeTo(0.5, 6), expect.closeTo(y, 6)]);
  const byHeight = (places) => places.toSorted((a, b) => a[1] - b[1]);

  it("by points of tangency are found among shapes, and stay marked on finer meshes", async () => {
    const mesh = quadraticMesh(await buildMesh({ ...TANGENT_HOLES, refine: 1 }));
    expect(mesh.defects[0].note).toMatch(/only at a point: \(0\.5, .*A point carries no flux/);
    expect([kindsOf(mesh), byHeight(placesOf(mesh))]).toEqual([["point"], tangencies]);
  });

  it("by those points hang by edges once extruded", async () => {
    const mesh = await buildMesh({ ...TANGENT_HOLES, size: 0.2, extrude: { to: 2, layers: 1 } });
    expect(mesh.notes.filter((note) => note.includes("no flux"))).toEqual([expect.stringContaining("along an edge")]);
    expect(byHeight(placesOf(mesh))).toEqual(tangencies.map((place) => [...place, 2]));
  });

  it.each([
    ["point", [1, 1], [1, 1]],
    ["point", [1, 1, 1], [1, 1, 1]],
    ["edge", [1, 1, 0], [1, 1, 0.5]],
  ])("by a %s are found in a file, with a block at %j", (kind, corner, place) => {
    const far = corner.map((x) => x + 1);
    const mesh = together([block(all(far.length, 0), all(far.length, 1), 1), block(corner, far, 1)], true);
    expect([kindsOf(mesh), placesOf(mesh)]).toEqual([[kind], [place]]);
  });

  it("by a point are found on a surface", () => {
    const sheet = (map) => boxMesh({ cells: [2, 2], min: [-1, -1], map });
    const mesh = together([sheet(["x", "y", "x^2+y^2"]), sheet(["x", "y", "-x^2-y^2"])], true);
    expect([kindsOf(mesh), placesOf(mesh)]).toEqual([["point"], [[0, 0, 0]]]);
  });

  it("by a side, or by regions that meet at a corner, are sound", () => {
    const squares = [0, 1, 2, 3].map((k) => block([k % 2, k >> 1], [(k % 2) + 1, (k >> 1) + 1]));
    expect(readMesh(fileOf(squares, true)).notes).toEqual([]);
  });
});

describe.skipIf(!hasGmsh)("shapes that gmsh meshes on top of each other", () => {
  const scratch = scratchFolder();
  const meshed = (d, script) => {
    writeFileSync(scratch("in.geo"), `SetFactory("OpenCASCADE");\nMesh.MeshSizeMax = 0.2;\n${script}\n`);
    run("gmsh", scratch("in.geo"), `-${d}`, "-o", scratch("out.msh"));
    return readMesh(readFileSync(scratch("out.msh")));
  };

  it.each([
    [2, "Surface", "Rectangle(1) = {0, 0, 0, 1, 1}; Disk(2) = {0.5, 0.5, 0, 0.25};"],
    [3, "Volume", "Box(1) = {0, 0, 0, 1, 1, 1}; Sphere(2) = {0.5, 0.5, 0.5, 0.25};"],
  ])("overlap in %iD until the cure is taken", (d, entity, shapes) => {
    const mesh = meshed(d, shapes);
    expect(kindsOf(mesh)).toEqual(["overlap"]);
    for (const place of placesOf(mesh)) expect(Math.hypot(...place.map((x) => x - 0.5))).toBeLessThan(0.25);
    const mended = meshed(d, `${shapes} BooleanFragments{ ${entity}{1, 2}; Delete; }{}`);
    expect([kindsOf(mended), totalMeasure(mended)]).toEqual([[], expect.closeTo(1, 12)]);
  });

  it("have the flux of a square coaxial line once cured", async () => {
    meshed(
      2,
      `Rectangle(1) = {0, 0, 0, 1, 1}; Disk(2) = {0.5, 0.5, 0, 0.25};
      BooleanFragments{ Surface{1, 2}; Delete; }{}
      Physical Surface(1) = Surface{:};
      Physical Curve(1) = CombinedBoundary{ Surface{:}; };
      Physical Curve(2) = Curve In BoundingBox{0.2, 0.2, -1, 0.8, 0.8, 1};
      Mesh.MeshSizeMax = 0.05; Mesh.ElementOrder = 2;`,
    );
    const boundary = [1, 2].map((label) => ({ labels: [label], dirichlet: label - 1 }));
    const problem = {
      version: 1,
      mesh: embedMesh(readFileSync(scratch("out.msh"))),
      steps: [{ solve: ["u"], degree: 2, equations: [{ operator: { A: 1 }, f: 0 }], boundary }],
      outputs: { flux: { flux: "u", labels: [2] } },
    };
    const { outputs } = await solveProblem(problem, { backend: "cpu" });
    // 2π / ln(R / r), for the conformal radius R = 0.53935 of the unit square.
    expect(outputs.flux).toBeCloseTo((2 * Math.PI) / Math.log(0.53935 / 0.25), 2);
  });
});

describe("the search", () => {
  it.each(
    Object.entries({
      "slanted strips": (n) => ({ cells: [1, 256 * n], map: ["x", "x+y"] }),
      "a graded ring": (n) => ({
        ...RING,
        cells: [64 * n, 8],
        min: [0, 0],
        max: [1, 6],
        map: ["(1+x^3)*cos(y)", "(1+x^3)*sin(y)"],
      }),
      "slanted plates": (n) => ({ cells: [1, 1, 64 * n], map: ["x-z", "y+x/3", "x+z+y/5"] }),
    }),
  )("tests no more pairs for each cell as %s get finer", (_, boxOf) => {
    const [coarse, fine] = [1, 8].map((n) => {
      const mesh = boxMesh(boxOf(n));
      const { weight } = Frame.prototype;
      let calls = 0;
      Frame.prototype.weight = function (...args) {
        calls++;
        return weight.apply(this, args);
      };
      const { notes } = inspectCells(mesh, "file");
      Frame.prototype.weight = weight;
      expect(notes).toEqual([]);
      return calls / n;
    });
    // A quadratic search would make it 8.
    expect(fine / coarse).toBeLessThan(1.5);
  });
});
