import { gzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { hasGmsh, hasPython } from "../../../../test/external.ts";
import { defectsOf, labelsOf, measureOf, totalMeasure } from "../../../../test/mesh-checks.ts";
import { geometry, meshPrograms } from "../../../../test/mesh-programs.ts";
import { VfemError } from "../../../support/errors.ts";
import { nodeCount, simplexCount } from "../../mesh.ts";
import { readMesh } from "../read.ts";

const { gmsh, python } = meshPrograms();

/** The surface of the tetrahedron between the origin and the unit points. */
const FACES = ["000 010 100", "000 100 001", "000 001 010", "100 010 001"].map((face) =>
  face.split(" ").map((corner) => Array.from(corner, Number)),
);
const AREA = (3 + Math.sqrt(3)) / 2;

function textStl(faces, name = "") {
  const facet = (face) =>
    `facet normal nan nan nan\nouter loop\n${face.map((p) => `vertex ${p.join(" ")}\n`).join("")}endloop\nendfacet\n`;
  return `solid ${name}\n${faces.map(facet).join("")}endsolid ${name}\n`;
}

function binaryStl(faces, title: string | Buffer = "") {
  const bytes = Buffer.alloc(84 + 50 * faces.length);
  bytes.set(Buffer.from(title));
  bytes.writeUInt32LE(faces.length, 80);
  for (const [f, face] of faces.entries()) {
    for (const [i, x] of face.flat().entries()) bytes.writeFloatLE(x, 96 + 50 * f + 4 * i);
  }
  return bytes;
}

const obj = (faces) => faces.map((face) => `${face.map((p) => `v ${p.join(" ")}\n`).join("")}f -3 -2 -1\n`).join("");

describe("a closed surface", () => {
  it.each([
    ["text STL", textStl(FACES)],
    ["text STL in capitals, with CRLF", textStl(FACES).toUpperCase().replaceAll("\n", "\r\n")],
    ["text STL in UTF-16", Buffer.from(`\uFEFF${textStl(FACES)}`, "utf16le")],
    ["text STL padded with zero bytes", `${textStl(FACES)}\0\0\0`],
    ["binary STL", binaryStl(FACES)],
    ["binary STL whose title starts with solid", binaryStl(FACES, "solid part")],
    ["binary STL whose title is in UTF-16", binaryStl(FACES, Buffer.from("part", "utf16le"))],
    ["binary STL with padding", Buffer.concat([binaryStl(FACES, "solid"), Buffer.alloc(228)])],
    ["gzipped STL", gzipSync(binaryStl(FACES))],
    ["OBJ", obj(FACES)],
  ])("is joined up from %s", (_, data) => {
    const mesh = readMesh(data, "a.stl");
    expect([mesh.d, mesh.dim, nodeCount(mesh), labelsOf(mesh, 1), defectsOf(mesh)]).toEqual([2, 3, 4, [], []]);
    expect(totalMeasure(mesh)).toBeCloseTo(AREA, 12);
    expect(mesh.notes).toEqual(["Merged 12 vertices into 4 nodes.", expect.stringContaining("not in the solid")]);
  });

  it.each([1e-9, 1, 1e9])("is joined up despite rounding, at the size %d", (size) => {
    const rounded = FACES.map((face, f) => face.map((p) => p.map((x) => size * (x + (f - 1.5) * 1e-7))));
    expect(nodeCount(readMesh(textStl(rounded)))).toBe(4);
  });

  it("keeps detail that is far smaller than the whole", () => {
    const speck = FACES.map((face) => face.map((p) => p.map((x) => 2 + 1e-8 * x)));
    const mesh = readMesh(textStl([...FACES, ...speck]));
    expect([nodeCount(mesh), simplexCount(mesh)]).toEqual([8, 8]);
  });

  it("drops a face with no area, and says so", () => {
    const mesh = readMesh(binaryStl([...FACES, FACES[0].with(1, [-0, 0, 1e-17])]));
    expect([simplexCount(mesh), mesh.notes[1]]).toEqual([4, "Dropped 1 face with coinciding corners and no area."]);
  });

  it("has a region for each solid", () => {
    const mesh = readMesh(textStl(FACES.slice(0, 3), "three walls") + textStl(FACES.slice(3), "lid"));
    expect([nodeCount(mesh), measureOf(mesh, 2, "three walls"), labelsOf(mesh, 2)]).toEqual([4, 1.5, [1, 2]]);
  });

  it.each([
    ["text", Buffer.from(textStl(FACES)).subarray(0, -3)],
    ["binary", binaryStl(FACES, "solid")],
  ])("is refused wherever a %s STL file is cut short", (_, bytes) => {
    for (let length = 0; length < bytes.length; length++) {
      expect(() => readMesh(bytes.subarray(0, length), "a.stl")).toThrow(VfemError);
    }
  });
});

describe("an OBJ file", () => {
  const SQUARE = "v 0 0 0\nv 1 0 0 1\nv 1 1 0 0.5 0.5 0.5 # red\nv 0 1 0\n";

  it("may have groups, textures, normals, colours and continued lines", () => {
    const mesh = readMesh(
      `mtllib a.mtl\no plate\n${SQUARE}v 3 0 0\nvt 0 0\nvn 0 0 1\ns off\nf 1/1/1 2/1/1 \\\n3/1/1 4/1/1\n` +
        "g tip\nusemtl steel\nf 2//1 -1//1 3//1 # last\nl 1 3\n",
    );
    expect([mesh.dim, measureOf(mesh, 2, "plate"), measureOf(mesh, 2, "tip"), defectsOf(mesh)]).toEqual([2, 1, 1, []]);
    expect(mesh.notes).toContain("Only faces were read, not the file's lines.");
  });

  it("may have concave polygons with corners on straight sides, starting anywhere", () => {
    const horseshoe = "00 10 20 30 32 22 21 11 12 02 01".split(" ");
    for (const start of horseshoe.keys()) {
      const vertices = horseshoe.map(([x, y]) => `v ${x} ${0.6 * y} ${0.8 * y}\n`).join("");
      const mesh = readMesh(`${vertices}f ${horseshoe.map((_, i) => ((start + i) % 11) + 1).join(" ")}\n`);
      expect([simplexCount(mesh), defectsOf(mesh)]).toEqual([9, []]);
      expect(totalMeasure(mesh)).toBeCloseTo(5, 12);
    }
  });

  it.each([
    ["f 1 2 5", /Line 5: A face uses vertex 5/],
    ["f 0 1 2", /Line 5: A face uses vertex 0/],
    ["f 1 2", /Line 5: A face has 2 corners/],
    ["f 1 2 3.5", /Line 5: .*not "3.5"/],
    ["v 1,5 0 0", /Line 5: .*not a comma/],
    ["v 1 2\nv 1 2 3", /Line 6: Expected a number/],
    ["l 1 2", /no faces/],
  ])("is refused with %s", (line, message) => {
    expect(() => readMesh(`${SQUARE}${line}\n`)).toThrow(message);
  });
});

describe.skipIf(!hasGmsh)("surfaces from other programs", () => {
  function expectBlock(mesh) {
    // Euler's formula for a sphere, V − E + F = 2 with E = 3F/2.
    expect([nodeCount(mesh) - simplexCount(mesh) / 2, defectsOf(mesh)]).toEqual([2, []]);
    expect(totalMeasure(mesh)).toBeCloseTo(22, 10);
  }

  it.each(["-2", "-2 -bin"])("are closed in gmsh's STL with %s", (flags) => {
    expectBlock(readMesh(gmsh(geometry("block"), flags, "block.stl")));
  });

  it.skipIf(!hasPython("meshio"))("are closed in meshio's OBJ", () => {
    gmsh(geometry("block"), "-2", "block.stl");
    expectBlock(readMesh(python("meshio.read(source).write(target)", "block.stl", "block.obj")));
  });

  it("are filled by the script in the note", () => {
    const { notes } = readMesh(gmsh(geometry("block"), "-2", "FILE.stl"));
    const solid = readMesh(gmsh(/Merge ".*/.exec(notes.join("\n"))[0], "-3"));
    expect(solid.d).toBe(3);
    expect(totalMeasure(solid)).toBeCloseTo(6, 10);
  });
});
