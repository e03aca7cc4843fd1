import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hasGmsh, hasPython } from "../../../../test/external.ts";
import { contentOf, defectsOf, labelsOf, measureOf, pointOf, totalMeasure } from "../../../../test/mesh-checks.ts";
import { geometry, meshPrograms } from "../../../../test/mesh-programs.ts";
import { solveProblem } from "../../../index.ts";
import { embedMesh } from "../../../problem/embed-mesh.ts";
import { nodeCount, simplexCount } from "../../mesh.ts";
import { readMesh } from "../read.ts";

const { gmsh, python } = meshPrograms();

/** A Medit file. Nodes count from 0, and every reference is 1. */
function medit(points, sections) {
  const section = (name, rows) => `${name}\n${rows.length}\n${rows.map((row) => `${row.join(" ")} 1\n`).join("")}`;
  const elements = Object.entries(sections).map(([name, rows]) =>
    section(
      name,
      rows.map((row) => row.map((node) => node + 1)),
    ),
  );
  return `MeshVersionFormatted 2\nDimension 3\n${section("Vertices", points)}${elements.join("")}End\n`;
}

const digits = (text) => text.split(" ").map((word) => Array.from(word, Number));
const CUBE = digits("000 100 110 010 001 101 111 011");
const ALL = [0, 1, 2, 3, 4, 5, 6, 7];

/** A split that does not conform has inner facets with one cell, which count as boundary. */
const boundaryArea = (mesh) => labelsOf(mesh, 2).reduce((sum, label) => sum + measureOf(mesh, 2, label), 0);

/** The sum of the squares of the distances of the edge nodes from the middles of their edges. */
const bulge = ({ bulges }) => (bulges?.offsets ?? []).reduce((sum, x) => sum + x * x, 0);

function expectSolid(mesh, volume, area) {
  expect(defectsOf(mesh)).toEqual([]);
  expect(totalMeasure(mesh)).toBeCloseTo(volume, 10);
  expect(boundaryArea(mesh)).toBeCloseTo(area, 10);
}

describe("splitting solids", () => {
  it("conforms and adds no node, however a block of hexahedra is numbered, turned or mirrored", () => {
    const grid = Array.from({ length: 36 }, (_, k) => [k % 4, Math.floor(k / 4) % 3, Math.floor(k / 12)]);
    const origins = grid.filter(([x, y, z]) => x < 3 && y < 2 && z < 2);
    const symmetry = fc.tuple(fc.shuffledSubarray([0, 1, 2], { minLength: 3 }), fc.constantFrom(...CUBE));
    const conforms = (points, symmetries) => {
      const cells = origins.map((origin, c) => {
        const [axes, flips] = symmetries[c];
        const places = CUBE.map((corner) => origin.map((x, k) => x + (corner[axes[k]] ^ flips[k])).join());
        return places.map((place) => points.findIndex((point) => point.join() === place));
      });
      const mesh = readMesh(medit(points, { Hexahedra: cells }));
      expectSolid(mesh, 12, 32);
      expect(mesh.notes[0]).toBe("Split 12 hexahedra into 72 tetrahedra.");
    };
    const orders = fc.shuffledSubarray(grid, { minLength: grid.length });
    fc.assert(fc.property(orders, fc.array(symmetry, { minLength: 12, maxLength: 12 }), conforms), { seed: 1 });
  });

  it("follows the triangles that lie on its faces, in all 64 ways", () => {
    const faces = digits("0321 4567 0154 1265 2376 3047");
    const nodes = new Set();
    for (let way = 0; way < 64; way++) {
      const triangles = faces.flatMap((face, f) =>
        [0, 2].map((start) => [0, 1, 2].map((i) => face[(start + i + ((way >> f) & 1)) % 4])),
      );
      const mesh = readMesh(medit(CUBE, { Triangles: triangles, Hexahedra: [ALL] }));
      expectSolid(mesh, 1, 6);
      nodes.add(nodeCount(mesh));
    }
    expect([...nodes].sort()).toEqual([8, 9]);
  });

  it.each([["4568 4678"], ["4578 5678"]])("meets tetrahedra %s that stand on a face with no pyramid", (cells) => {
    const mesh = readMesh(medit([...CUBE, [0.5, 0.5, 1.5]], { Hexahedra: [ALL], Tetrahedra: digits(cells) }));
    expectSolid(mesh, 7 / 6, 5 + Math.SQRT2);
  });

  it.each([
    ["a prism", "01224566", 1 / 2, 3 + Math.SQRT2],
    ["a pyramid", "01234444", 1 / 3, 2 + Math.SQRT2],
    ["a tetrahedron", "01334444", 1 / 6, (3 + Math.sqrt(3)) / 2],
  ])("takes a hexahedron that is collapsed to %s", (_, cell, volume, area) => {
    expectSolid(readMesh(medit(CUBE, { Hexahedra: digits(cell) })), volume, area);
  });

  it("stays inside a concave hexahedron, however it is numbered", () => {
    const dart = [0, 1].flatMap((z) => [
      [0, -3, z],
      [5, 0, z],
      [0, 3, z],
      [4, 0, z],
    ]);
    const fills = (points) => {
      const mesh = readMesh(medit(points, { Hexahedra: [dart.map((point) => points.indexOf(point))] }));
      expectSolid(mesh, 3, 6 + 10 + 2 * Math.sqrt(34));
    };
    fc.assert(fc.property(fc.shuffledSubarray(dart, { minLength: 8 }), fills), { seed: 2 });
  });

  it("refuses a hexahedron that is flat or numbered across itself, and says where", () => {
    const flat = CUBE.map(([x, y, z]) => [x + z / 4, y, 0]);
    expect(() => readMesh(medit(flat, { Hexahedra: [ALL] }))).toThrow("hexahedron at (0.625, 0.5, 0) is flat");
    expect(() => readMesh(medit(CUBE, { Hexahedra: digits("01324576") }))).toThrow("order of its nodes");
  });
});

describe("Medit's higher orders", () => {
  const grid = digits("00 10 20 01 11 02").map(([x, y]) => [x, y, 0]);

  it("find the corners by an Ordering section, even one that comes afterwards", () => {
    const ordering = "TrianglesP2Ordering 6\n2 0 0\n1 1 0\n0 2 0\n1 0 1\n0 1 1\n0 0 2\nEnd";
    const mesh = readMesh(medit(grid, { TrianglesP2: digits("012345") }).replace("End", ordering));
    expect([totalMeasure(mesh), nodeCount(mesh), mesh.bulges]).toEqual([2, 3, undefined]);
  });

  it.each([
    ["HexahedraQ2", "01234567", 27, 1],
    ["HexahedraQ3", "01234567", 64, 1],
    ["PrismsP2", "013457", 18, 1 / 2],
    ["PyramidsP2", "01234", 14, 1 / 3],
    ["TetrahedraP4", "0134", 35, 1 / 6],
    ["TrianglesP4", "013", 15, 1 / 2],
    ["QuadrilateralsQ3", "0123", 16, 1],
  ])("give the corners of %s", (keyword, corners, nodes, measure) => {
    const cell = Array.from(corners.padEnd(nodes, "8"), Number);
    const mesh = readMesh(medit([...CUBE, [9, 9, 9]], { [keyword]: [cell] }));
    expect(totalMeasure(mesh)).toBeCloseTo(measure, 12);
    expect(mesh.notes).toContain("Took only the corners of 1 higher-order cell.");
  });

  it("are not mistaken for several linear elements on one line", () => {
    const text = medit(CUBE, { Edges: digits("01 12 23 30") }).replace("2 1\n2 3 1\n3", "2 1 2 3 1 3");
    expect(simplexCount(readMesh(text))).toBe(4);
  });
});

describe.skipIf(!hasGmsh)("solids from gmsh", () => {
  const INCOMPLETE = "Mesh.SecondOrderIncomplete = 1;";
  const hybrid = (flags, script = "") => gmsh(geometry("hybrid") + script, `-3 ${flags}`);

  function expectHybrid(mesh) {
    // The wall inside is labelled too.
    expectSolid(mesh, 3, 14 + 1);
    for (const region of [1, 2, 3]) expect(measureOf(mesh, 3, region)).toBeCloseTo(1, 10);
    expect([4, 5, 6, 7].map((label) => Number(measureOf(mesh, 2, label).toFixed(10)))).toEqual([1, 1, 3, 1]);
    expect(mesh.notes.join(" ")).toMatch(/Split 8 hexahedra, 16 prisms and 4 pyramids into \d+ tetrahedra\./);
  }

  it.each([
    ["-format msh41", ""],
    ["-format msh40", ""],
    ["-format msh22 -bin", ""],
    ["-format msh41 -bin -order 2", ""],
    ["-format msh22 -order 2", INCOMPLETE],
    ["-format msh22 -order 3", ""],
    ["-format msh41 -order 3", INCOMPLETE],
    ["-format msh41 -order 4", INCOMPLETE],
    ["-format msh41 -order 5", ""],
  ])("keep their volumes and labels in a mixed mesh with %s %s", (flags, script) => {
    expectHybrid(readMesh(hybrid(flags, script)));
  });

  it.each(["", INCOMPLETE])("stay straight at second order if they were %s", (script) => {
    expect(bulge(readMesh(hybrid("-order 2", script)))).toBeLessThan(1e-18);
  });

  it("are counted once when format 2.2 repeats them for a second group", () => {
    const mesh = readMesh(hybrid("-format msh22", "Physical Volume(9) = Volume{:};"));
    expectHybrid(mesh);
    expect(measureOf(mesh, 3, 9)).toBeCloseTo(3, 10);
  });

  it("pass the patch test", async () => {
    const boundary = [
      { labels: ["left"], dirichlet: 0 },
      { labels: ["right"], dirichlet: 3 },
    ];
    const steps = [{ solve: ["u"], equations: [{ operator: { A: 1 }, f: 0 }], boundary }];
    const { mesh, fields } = await solveProblem({ version: 1, mesh: embedMesh(hybrid("-format msh41")), steps });
    for (const [node, u] of fields.u.entries()) expect(u).toBeCloseTo(pointOf(mesh, node)[0], 7);
  });

  it.each([1, 2, 3])("fill a block with unstructured hexahedra in Medit's format, at order %i", (order) => {
    const script = `${geometry("block")} Mesh.SubdivisionAlgorithm = 2; Mesh.CharacteristicLengthFactor = 3;`;
    expectSolid(readMesh(gmsh(script, `-3 -order ${order}`, "out.mesh")), 6, 22);
  });

  it("give the corners of triangles and tetrahedra of order 4 in Medit's format", () => {
    expectSolid(readMesh(gmsh(geometry("block"), "-3 -order 4", "out.mesh")), 6, 22);
  });

  // Gmsh leaves prisms and pyramids out of a Medit file.
  it.skipIf(!hasPython("meshio"))("keep their volumes and labels in meshio's Medit file", () => {
    hybrid("-format msh22");
    expectHybrid(readMesh(python('meshio.read(source, "gmsh").write(target)', "out.msh", "out.mesh")));
  });

  /** A quarter of a tube with the radii 1 and 2 and the length 1, in four steps round. */
  const tube = (recombine) => `Point(1) = {1, 0, 0}; Extrude {1, 0, 0} {Point{1}; Layers{2};}
    Extrude {0, 0, 1} {Curve{1}; Layers{2}; ${recombine}}
    Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} {Surface{5}; Layers{4}; Recombine;} Physical Volume(1) = {1};`;

  async function curvedVolume(bytes) {
    const steps = [{ solve: ["u"], degree: 2, equations: [{ operator: { A: 1, a0: 1 }, f: 1 }] }];
    const problem = { version: 1, mesh: embedMesh(bytes), steps, outputs: { volume: { integral: 1 } } };
    return (await solveProblem(problem)).outputs.volume;
  }

  describe.each([
    ["27-node hexahedra", tube("Recombine;")],
    ["20-node hexahedra", tube("Recombine;") + INCOMPLETE],
    ["18-node prisms", tube("")],
    ["15-node prisms", tube("") + INCOMPLETE],
  ])("as %s", (_, script) => {
    it("are curved", async () => {
      const bytes = gmsh(script, "-3 -order 2");
      expect(totalMeasure(readMesh(bytes))).toBeCloseTo(6 * Math.sin(Math.PI / 8), 7);
      // Parabolas through the arcs miss 5e-5 of the area, and chords 3e-2.
      expect(Math.abs((await curvedVolume(bytes)) / (0.75 * Math.PI) - 1)).toBeLessThan(1e-4);
    });
  });

  it.skipIf(!hasPython("meshio")).each([
    ["linear solids", geometry("hybrid"), "-3"],
    ["27-node hexahedra", tube("Recombine;"), "-3 -order 2"],
    ["20-node hexahedra", tube("Recombine;") + INCOMPLETE, "-3 -order 2"],
  ])("are the same %s in meshio's VTU", (_, script, flags) => {
    const original = readMesh(gmsh(script, `${flags} -format msh22`));
    const copy = readMesh(python('meshio.read(source, "gmsh").write(target)', "out.msh", "out.vtu"));
    const unnamed = original.parts.map(({ name: _, ...part }) => part);
    expect(contentOf(copy)).toEqual(contentOf({ ...original, parts: unnamed }));
    expect(bulge(copy)).toBeCloseTo(bulge(original), 12);
  });

  it.each([
    ["15-node prisms", tube("") + INCOMPLETE],
    ["18-node prisms", tube("")],
  ])("have the same curved %s in VTK's order, as gmsh writes it", (_, script) => {
    const original = readMesh(gmsh(script, "-3 -order 2"));
    const legacy = String(gmsh(script, "-3 -order 2", "out.vtk"));
    const [, nodes, points, cells, rows, types] =
      /POINTS (\d+) double([^C]*)CELLS (\d+) \d+([^C]*)CELL_TYPES \d+([^C]*)/.exec(legacy);
    const lists = rows.match(/\d.*/g).map((row) => row.split(" ").slice(1));
    const offsets = lists.map((_, cell) => lists.slice(0, cell + 1).flat().length);
    const array = (name, values) => `<DataArray Name="${name}" format="ascii">${values} </DataArray>`;
    const copy = readMesh(`<VTKFile type="UnstructuredGrid"><Piece NumberOfPoints="${nodes}" NumberOfCells="${cells}">
      <Points>${array("Points", points)}</Points><Cells>${array("connectivity", lists.flat().join(" "))}
      ${array("offsets", offsets.join(" "))}${array("types", types)}</Cells></Piece></VTKFile>`);
    expect(totalMeasure(copy)).toBeCloseTo(totalMeasure(original), 12);
    expect(bulge(copy)).toBeCloseTo(bulge(original), 12);
  });
});
