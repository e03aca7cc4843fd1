import { readFileSync } from "node:fs";
import fc from "fast-check";
import { gzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { contentOf, defectsOf, labelsOf, measureOf, pointsOf, totalMeasure } from "../../../test/mesh-checks.ts";
import { VfemError } from "../../support/errors.ts";
import { boxMesh } from "../box.ts";
import { nodeCount, simplexCount } from "../mesh.ts";
import { readMesh } from "./read.ts";
import { writeGmsh } from "./write-gmsh.ts";

const gmsh2 = (nodes, elements, names = "") =>
  `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${names}$Nodes\n${nodes.length}\n${nodes.join("\n")}\n$EndNodes\n` +
  `$Elements\n${elements.length}\n${elements.map((element, k) => `${k + 1} ${element}`).join("\n")}\n$EndElements\n`;

const CORNERS = ["1 0 0 0", "2 2 0 0", "3 2 1 0", "4 0 1 0"];
const HALVES = ["2 2 7 1 1 2 3", "2 2 7 1 1 4 3"];
const RIM = ["1 2 5 1 1 2", "1 2 5 1 2 3", "1 2 5 1 3 4", "1 2 5 1 4 1"];

/** One rectangle, with the region 7 and the boundary 5, in each format. */
const TEXTS = {
  "Gmsh 2.2": gmsh2(CORNERS, [...RIM, ...HALVES]),
  "Gmsh 4.1": writeGmsh(readMesh(gmsh2(CORNERS, [...RIM, ...HALVES]))),
  "Gmsh 4.0": `$MeshFormat\n4 0 8\n$EndMeshFormat\n$Entities\n0 1 1 0\n1 0 0 0 2 1 0 1 5 0\n3 0 0 0 2 1 0 1 7 1 1\n$EndEntities
$Nodes\n1 4\n3 2 0 4\n${CORNERS.join("\n")}\n$EndNodes
$Elements\n2 6\n1 1 1 4\n1 1 2\n2 2 3\n3 3 4\n4 4 1\n3 2 2 2\n5 1 2 3\n6 1 3 4\n$EndElements\n`,
  Medit: `# a plate\nMeshVersionFormatted 2\nDimension 2\nVertices 4\n0 0 1\n2.0D0 0 1 # far end\n2 1 1\n0 1 1
Corners 1 1\nEdges 4\n1 2 5\n2 3 5\n3 4 5\n4 1 5\nTriangles 2\n1 2 3 7\n1 3 4 7\nEnd\n`,
  FreeFEM: "4 2 4\n0 0 5\n2 0 5\n2 1 5\n0 1 5\n1 2 3 7\n1 3 4 7\n1 2 5\n2 3 5\n3 4 5\n4 1 5\n",
};

/** The same in binary 4.1, in a byte order and with a width of sizes that the local gmsh does not write. */
function binary(littleEndian, width) {
  const packed = (length, write) => (values) =>
    values.map((value) => {
      const view = new DataView(new ArrayBuffer(length));
      write(view, value);
      return Buffer.from(view.buffer);
    });
  const int = packed(4, (view, value) => view.setInt32(0, value, littleEndian));
  const real = packed(8, (view, value) => view.setFloat64(0, value, littleEndian));
  const size = width === 4 ? int : packed(8, (view, value) => view.setBigUint64(0, BigInt(value), littleEndian));
  const entity = (group) => [int([1]), real([0, 0, 0, 2, 1, 0]), size([1]), int([group]), size([0])];
  const pieces = [
    [
      `$MeshFormat\n4.1 1 ${width}\n`,
      int([1]),
      "\n$EndMeshFormat\n$Entities\n",
      size([0, 1, 1, 0]),
      entity(-5),
      entity(7),
    ],
    ["\n$EndEntities\n$Nodes\n", size([1, 4, 1, 4]), int([2, 1, 0]), size([4, 1, 2, 3, 4])],
    [real([0, 0, 0, 2, 0, 0, 2, 1, 0, 0, 1, 0]), "\n$EndNodes\n$Elements\n", size([2, 6, 1, 6])],
    [int([1, 1, 1]), size([4, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 1]), int([2, 1, 2]), size([2, 5, 1, 2, 3, 6, 1, 3, 4])],
    "\n$EndElements\n",
  ];
  return Buffer.concat(pieces.flat(3).map((piece) => Buffer.from(piece)));
}

const RECTANGLE = {
  d: 2,
  dim: 2,
  nodes: 4,
  parts: { "2 7 ": "0 0,0 1,2 1;0 0,2 0,2 1", "1 5 ": "0 0,0 1;0 0,2 0;0 1,2 1;2 0,2 1" },
};

const utf16 = (text) => Buffer.from(text, "utf16le");

describe.each(Object.entries(TEXTS))("a %s file", (_, text) => {
  it.each([
    ["as it is", text],
    ["with CRLF", text.replaceAll("\n", "\r\n")],
    ["with CR", text.replaceAll("\n", "\r")],
    ["with a byte-order mark", Buffer.from(`\uFEFF${text}`)],
    ["in UTF-16", utf16(`\uFEFF${text}`)],
    ["in big-endian UTF-16 with no mark", utf16(text).swap16()],
    ["with tabs and blank lines", `\n${text.replaceAll(" ", "\t").replaceAll("\n", " \n\n  ")}`],
    ["with no final line end", text.trimEnd()],
    ["gzipped", gzipSync(Buffer.from(text))],
  ])("reads %s", (_, data) => {
    const mesh = readMesh(data);
    expect([contentOf(mesh), mesh.notes]).toEqual([RECTANGLE, []]);
  });

  it("is refused, or read with a warning, wherever it is cut short", () => {
    for (let length = 0; length < text.trimEnd().length; length++) {
      let message: string;
      try {
        message = readMesh(text.slice(0, length)).notes.join();
      } catch (error) {
        expect(error).toBeInstanceOf(VfemError);
        continue;
      }
      expect(message).toContain("cut short");
    }
  });
});

describe("reading a mesh", () => {
  it.each([
    [true, 8],
    [false, 8],
    [false, 4],
  ])("follows a binary file's byte order (little-endian: %s) and width of sizes (%i)", (little, width) => {
    expect(contentOf(readMesh(binary(little, width)))).toEqual(RECTANGLE);
  });

  it("takes sparse node tags in any order, any number of element tags, and unknown sections", () => {
    const nodes = ["9000000000 0 1 0", "70 2 0 0", "5 0 0 0", "300 2 1 0"];
    const text = gmsh2(nodes, ["2 1 7 5 70 300", "2 4 7 1 1 2 5 300 9000000000"], "$Comments\n$Nodes\n$EndComments\n");
    expect(contentOf(readMesh(text)).parts["2 7 "]).toBe(RECTANGLE.parts["2 7 "]);
  });

  it("reads every number to the last bit", () => {
    const reals = fc.double({ min: -1e90, max: 1e90, noNaN: true });
    const decimals = fc
      .tuple(fc.double({ min: -1e3, max: 1e3, noNaN: true }), fc.nat(25))
      .map(([x, n]) => x.toFixed(n));
    const reads = (x) => readMesh(gmsh2([`1 ${x} 0 0`, "2 1e95 0 0"], ["1 0 1 2"])).points[0] === Number(x);
    fc.assert(fc.property(fc.oneof(reals, decimals), reads), { seed: 1, numRuns: 1000 });
  });

  it("counts an element that is written once for each of its groups once", () => {
    const mesh = readMesh(gmsh2(CORNERS, [...HALVES, "2 2 8 1 3 1 2"]));
    expect([simplexCount(mesh), measureOf(mesh, 2, 7), measureOf(mesh, 2, 8)]).toEqual([2, 2, 1]);
  });

  it("keeps a name in Windows-1252", () => {
    const text = gmsh2(CORNERS, HALVES, '$PhysicalNames\n1\n2 7 "c\x9cur chaud\xe9"\n$EndPhysicalNames\n');
    expect(readMesh(Buffer.from(text, "latin1")).parts[0].name).toBe("cœur chaudé");
  });

  it("cuts a concave quadrilateral along the diagonal inside it, though that is the longer", () => {
    const mesh = readMesh(gmsh2(["1 0 -1 0", "2 9 0 0", "3 0 1 0", "4 1 0 0"], ["3 0 1 2 3 4"]));
    expect([totalMeasure(mesh), mesh.notes[0]]).toEqual([8, "Split 1 quadrilateral into triangles."]);
  });

  it("keeps a surface that is not in the plane z = 0 in space", () => {
    expect(readMesh(gmsh2(CORNERS.with(2, "3 2 1 0.5"), HALVES)).dim).toBe(3);
  });

  it("labels only what is bare of a boundary, after the labels that exist", () => {
    const mesh = readMesh(gmsh2(CORNERS, [RIM[0], ...HALVES]));
    expect([labelsOf(mesh, 1), defectsOf(mesh)]).toEqual([[5, 6, 7, 8], []]);
    expect(pointsOf(mesh, 1, 6).map(([x]) => x)).toEqual([0, 0]);
  });

  it("keeps a labelled curve that sticks out, but not a labelled point that is joined to nothing", () => {
    const mesh = readMesh(
      gmsh2([...CORNERS, "5 3 1 0", "6 9 9 0"], [...RIM, ...HALVES, "1 1 6 3 5", "15 1 2 6", "15 1 3 5"]),
    );
    expect([nodeCount(mesh), measureOf(mesh, 1, 6), labelsOf(mesh, 0)]).toEqual([5, 1, [3]]);
    expect(mesh.notes.join(" ")).toMatch(/points that are in no cell, labelled 2.*labelled 6 are not sides/);
  });

  it("warns of a node that is doubled, and of one in the middle of another part's side", () => {
    const beside = (first) =>
      readMesh(gmsh2([...CORNERS, first, "6 3 0 0", "7 3 1 0"], [...HALVES, "2 1 7 5 6 7"])).notes.join();
    expect(beside("5 2 0 0")).toContain("touch but share no nodes (2 nodes, such as (2, 0))");
    expect(beside("5 2 0.4 0")).toContain("(1 node, such as (2, 0.4))");
    expect(beside("5 2.001 0.4 0")).not.toContain("touch");
  });

  const text = TEXTS["Gmsh 2.2"];
  it.each([
    [text.slice(0, text.indexOf("5 2 2 7") + 5), /^a\.msh: Line 17: .*truncated/],
    [text.replace("$Nodes\n4", "$Nodes\n4000000000000"), /Line 5: The file announces 4,000,000,000,000 nodes/],
    [text.replace("$Nodes\n4", "$Nodes\n5"), /Line 10: .*fewer entries/],
    [text.replace("$Nodes\n4", "$Nodes\n3"), /Line 9: .*more entries/],
    [text.replace("2 2 0 0", "2 2,5 0 0"), /Line 7: .*"2,5".*point, not a comma/],
    [text.replace("2 2 0 0", "2 nan 0 0"), /Line 7: Expected a number/],
    [text.replace("2 2 0 0", "1 2 0 0"), /Line 7: There are two nodes numbered 1/],
    [text.replace("1 4 3", "1 4 8"), /Line 18: .*node 8/],
    [text.replace("1 4 3", "1 4 4"), /Line 18: .*same node twice/],
    [text.replace("6 2 2 7", "6 34 2 7"), /Line 18: Element type 34 is not supported/],
    [text.replace("2.2", "3.0"), /format 3.0 is not supported/],
    [binary(true, 8).subarray(0, 400), /Offset \d+: .*truncated/],
    [gzipSync(Buffer.from(text)).subarray(0, 60), /compressed data is damaged/],
    ["", /empty/],
    ["<html>", /not a Gmsh .msh, Medit/],
  ])("refuses a broken file with the place and the cause: %#", (data, message) => {
    expect(() => readMesh(data, "a.msh")).toThrow(message);
  });

  it("gives the command that would mesh a .geo file", () => {
    const geometry = (name) => readFileSync(`test/fixtures/meshes/${name}.geo`);
    expect(() => readMesh(geometry("plate"), "plate.geo")).toThrow("gmsh plate.geo -2 -o plate.msh");
    expect(() => readMesh(geometry("block"), "my block.geo")).toThrow('gmsh "my block.geo" -3 -o "my block.msh"');
  });

  it("gives a sound mesh or an error of ours for any mutated file", () => {
    const solid = writeGmsh(boxMesh({ cells: [1, 1, 1] }));
    const files = [...Object.values(TEXTS), solid, binary(true, 8), gzipSync(Buffer.from(solid))].map((file) =>
      Buffer.from(file),
    );
    const words = [
      "0",
      "1",
      "2",
      "3",
      "4",
      "15",
      "-1",
      "1e308",
      "4294967295",
      "0.5",
      "$Nodes",
      "$constructor",
      "\n",
      "",
    ];
    const change = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...words), fc.nat(255));
    const mutate = (file, [place, kind, word, byte]) => {
      const text = file.toString("latin1");
      const at = place % (text.length || 1);
      const tokens = text.split(/(\s+)/);
      const mutants = [
        tokens.with(2 * (place % Math.ceil(tokens.length / 2)), word).join(""),
        text.slice(0, at) + String.fromCharCode(byte) + text.slice(at + 1),
        text.slice(0, at) + text.slice(at + (byte % 24)),
        text.slice(0, at + byte) + text.slice(at),
      ];
      return Buffer.from(mutants[kind], "latin1");
    };
    let meshes = 0;
    const survives = (file, changes) => {
      try {
        const mesh = readMesh(changes.reduce(mutate, file));
        meshes++;
        return (
          mesh.points.every(Number.isFinite) &&
          mesh.simplices.every((list) => list.every((node) => node < nodeCount(mesh)))
        );
      } catch (error) {
        if (error instanceof VfemError) return true;
        throw error;
      }
    };
    const changes = fc.array(change, { minLength: 1, maxLength: 3 });
    fc.assert(fc.property(fc.constantFrom(...files), changes, survives), { seed: 8, numRuns: 8000 });
    expect(meshes).toBeGreaterThan(200);
  });
});

describe("writing a mesh", () => {
  it("keeps parts that overlap", () => {
    const mesh = readMesh(gmsh2(CORNERS, [...RIM, ...HALVES, "2 1 8 1 2 3", "1 1 6 1 2", "15 1 1 1", "15 1 1 3"]));
    expect(contentOf(readMesh(writeGmsh(mesh)))).toEqual(contentOf(mesh));
  });

  it("keeps a negative label as a name, since Gmsh would drop its sign", () => {
    const mesh = readMesh(writeGmsh(readMesh(TEXTS.FreeFEM.replace("\n1 2 5", "\n1 2 -5"))));
    expect([measureOf(mesh, 1, -5), measureOf(mesh, 1, 5)]).toEqual([2, 4]);
  });

  it("refuses four dimensions", () => {
    expect(() => writeGmsh(boxMesh({ cells: [1, 1, 1, 1] }))).toThrow(/at most three dimensions/);
  });
});
