import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hasGmsh, hasPython } from "../../../../test/external.ts";
import { contentOf, defectsOf, labelsOf, measureOf, totalMeasure } from "../../../../test/mesh-checks.ts";
import { geometry, meshPrograms } from "../../../../test/mesh-programs.ts";
import { vtuText } from "../../../export/vtu.ts";
import { buildMesh } from "../../../problem/build-mesh.ts";
import { VfemError } from "../../../support/errors.ts";
import { partsOf } from "../../mesh.ts";
import { meshOfDegree } from "../../quadratic/quadratic.ts";
import { readMesh } from "../read.ts";

const { gmsh, python } = meshPrograms();

const shapes = [
  { shape: "rectangle", min: [0, 0], max: [2, 1] },
  { shape: "disk", role: "inclusion", center: [1, 0.5], radius: 0.3, region: 7 },
];

describe.each([
  ["an interval", { type: "box", cells: [5] }],
  ["a plane domain", { type: "shapes", size: 0.2, shapes }],
  ["a sphere", { type: "sphere", size: 0.5 }],
  ["a solid", { type: "shapes", size: 0.3, shapes, extrude: { to: 1 } }],
])("our own file for %s", (_, spec) => {
  const cellsOf = (mesh) => contentOf({ ...mesh, parts: partsOf(mesh, mesh.d).map(({ name: _, ...part }) => part) });
  const sorted = ({ points }) => points.toSorted();

  it.each([1, 2])("gives back the cells, regions and nodes at degree %i", async (degree) => {
    const linear = await buildMesh(spec);
    const mesh = meshOfDegree(linear, degree);
    const back = readMesh(vtuText({ mesh, fields: { region: sorted(mesh) }, steps: [] }));
    expect([cellsOf(back), defectsOf(back)]).toEqual([cellsOf(linear), []]);
    const expected = sorted(mesh);
    const gaps = sorted(meshOfDegree(back, degree)).map((x, i) => Math.abs(x - expected[i]));
    expect([gaps.length, gaps.every((gap) => gap < 1e-15)]).toEqual([expected.length, true]);
  });
});

const SQUARE = {
  points: [0, 0, 0, 2, 0, 0, 2, 1, 0, 0, 1, 0],
  cells: [
    [5, 0, 1, 2],
    [5, 0, 2, 3],
  ],
  data: { region: [3, 4] },
};

/** A file laid out as VTK's own writer does, after its "XML file formats". */
function vtu({ points, cells, data = {} }, { format = "ascii", zlib = false, wide = false, big = false } = {}) {
  const pack = (type, values) => {
    const width = Number(/\d+/.exec(type)[0]) / 8;
    const view = new DataView(new ArrayBuffer(width * values.length));
    const set = `set${width === 8 ? "Big" : ""}${type.replace("UI", "Ui")}`;
    for (const [i, x] of values.entries()) view[set](i * width, width === 8 ? BigInt(x) : x, !big);
    return Buffer.from(view.buffer);
  };
  const header = wide ? "UInt64" : "UInt32";
  const BLOCK = 16;
  function stored(bytes) {
    if (!zlib) return [pack(header, [bytes.length]), bytes];
    const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK) }, (_, k) =>
      deflateSync(bytes.subarray(BLOCK * k, BLOCK * (k + 1))),
    );
    const sizes = [blocks.length, BLOCK, bytes.length % BLOCK, ...blocks.map(({ length }) => length)];
    return [pack(header, sizes), Buffer.concat(blocks)];
  }
  let appended = "";
  function array(name, type, values, more = "") {
    const start = `<DataArray type="${type}" Name="${name}" ${more}`;
    const key = '<InformationKey name="L2_NORM_RANGE"><Value index="0">7</Value></InformationKey>';
    if (format === "ascii") return `${start} format="ascii">\n${values.join(" ")}\n${key}</DataArray>`;
    const runs = stored(pack(type, values)).map((run) => run.toString(format === "raw" ? "latin1" : "base64"));
    if (format === "binary") return `${start} format='binary'>\n  ${runs.join("")}\n${key}</DataArray>`;
    const offset = appended.length;
    appended += runs.join("");
    return `${start} format="appended" offset="${offset}   "/>`;
  }
  const nodes = cells.map((cell) => cell.slice(1));
  const offsets = nodes.map((_, k) => nodes.slice(0, k + 1).flat().length);
  const types = cells.map(([type]) => type);
  const labels = Object.entries(data).map(([name, values]) => array(name, "Int32", values));
  const text = `<?xml version="1.0"?><!-- a > b -->
<VTKFile type="UnstructuredGrid" byte_order="${big ? "Big" : "Little"}Endian" header_type="${header}"
  ${zlib ? 'compressor="vtkZLibDataCompressor"' : ""}>
<UnstructuredGrid><Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${cells.length}">
<CellData>${labels.join("")}</CellData>
<Points>${array("Points", "Float32", points, 'NumberOfComponents="3"')}</Points>
<Cells>${array("connectivity", "Int64", nodes.flat())}${array("offsets", "Int64", offsets)}${array("types", "UInt8", types)}</Cells>
</Piece></UnstructuredGrid>
${appended && `<AppendedData encoding="${format}">\n _${appended}\n</AppendedData>`}</VTKFile>`;
  return Buffer.from(text, "latin1");
}

const ENCODINGS = ["ascii", "binary", "raw", "base64"].flatMap((format) => [
  { format },
  { format, zlib: true },
  { format, wide: true, big: true },
  { format, zlib: true, wide: true },
]);

describe("a VTU file", () => {
  it.each(ENCODINGS)("is read with %j", (encoding) => {
    const { parts } = contentOf(readMesh(vtu(SQUARE, encoding)));
    expect([parts["2 3 "], parts["2 4 "]]).toEqual(["0 0,2 0,2 1", "0 0,0 1,2 1"]);
  });

  const CUBE = Array.from("000100010110001101011111", Number);
  it.each([
    ["a voxel", [11, 0, 1, 2, 3, 4, 5, 6, 7], 1],
    ["a pixel", [8, 0, 1, 2, 3], 1],
    ["a strip", [6, 0, 1, 2, 3], 1],
    ["a polygon", [7, 0, 1, 3, 2], 1],
    ["a polyline", [4, 0, 1, 3, 7], 3],
    ["a Lagrange triangle", [69, 0, 1, 2, 3, 4, 5], 0.5],
  ])("may hold %s", (_, cell, measure) => {
    expect(totalMeasure(readMesh(vtu({ points: CUBE, cells: [cell] })))).toBeCloseTo(measure, 12);
  });

  it("has a quadratic pyramid's further nodes round its base, and then up its edges", () => {
    const points = Array.from("000 400 440 040 224 200 420 240 020 112 312 332 132".replaceAll(" ", ""), Number);
    const mesh = readMesh(vtu({ points, cells: [[27, ...Array(13).keys()]] }));
    expect(mesh.bulges).toBeUndefined();
    expect(totalMeasure(mesh)).toBeCloseTo(64 / 3, 12);
  });

  it("takes labels from the only whole numbers, but does not choose between two", () => {
    const one = readMesh(vtu({ ...SQUARE, data: { zone: [5, 6], vtkOriginalCellIds: [0, 1] } }));
    expect([labelsOf(one, 2), one.notes[0]]).toEqual([[5, 6], 'The labels are the values of the cell data "zone".']);
    const two = readMesh(vtu({ ...SQUARE, data: { zone: [5, 6], rank: [0, 1] } }));
    expect([labelsOf(two, 2), two.notes[0]]).toEqual([[1], expect.stringContaining('"zone" and "rank"')]);
  });

  const text = String(vtu(SQUARE));
  it.each([
    [String(vtu(SQUARE, { format: "binary", zlib: true })).replace("ZLib", "LZ4"), /LZ4.*Save the file with ZLib/],
    [text.replace("</Piece>", "</Piece><Piece/>"), /2 pieces/],
    [text.replace('Points="4"', 'Points="5"'), /"Points" has 12 numbers, and needs 15/],
    [text.slice(0, -200), /truncated/],
    [vtu({ ...SQUARE, cells: SQUARE.cells.with(1, [42, 0, 1, 2, 3]) }), /type 42 .*Tetrahedralize/],
    [vtu({ ...SQUARE, cells: SQUARE.cells.with(1, [5, 0, 1, 4]) }), /uses node 4/],
  ])("is refused with the cause: %#", (data, message) => {
    expect(() => readMesh(data)).toThrow(message);
  });

  it("gives a mesh or an error of ours after any damage, and never other coordinates from packed data", () => {
    const survives = (encoding, place, byte) => {
      const bytes = vtu(SQUARE, encoding);
      const at = bytes.length - 1 - (place % bytes.length);
      const inData = encoding.format === "raw" && encoding.zlib && at > bytes.indexOf("\n _");
      bytes[at] = byte;
      try {
        const mesh = readMesh(bytes);
        return !inData || totalMeasure(mesh) === 2;
      } catch (error) {
        if (error instanceof VfemError) return true;
        throw error;
      }
    };
    fc.assert(fc.property(fc.constantFrom(...ENCODINGS), fc.nat(), fc.nat(255), survives), { seed: 3, numRuns: 1500 });
  });

  it.skipIf(!hasGmsh || !hasPython("meshio")).each(["", "binary=False", "compression=None", 'header_type="UInt64"'])(
    "keeps the labels of cells and sides from meshio.vtu.write(%s)",
    (options) => {
      gmsh(geometry("hybrid"), "-3 -format msh22");
      const script = `meshio.vtu.write(target, meshio.read(source, "gmsh"), ${options})`;
      const mesh = readMesh(python(script, "out.msh", "out.vtu"));
      expect(defectsOf(mesh)).toEqual([]);
      expect(measureOf(mesh, 3, 2)).toBeCloseTo(1, 9);
      expect(measureOf(mesh, 2, 6)).toBeCloseTo(3, 9);
    },
  );
});
