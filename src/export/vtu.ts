import { EDGE_ORDERS } from "../mesh/formats/edge-nodes.ts";
import { fileNodes } from "../mesh/formats/file-nodes.ts";
import { nodeCount, partsOf, simplexCount } from "../mesh/mesh.ts";
import type { Result, StepReport } from "../problem/result.ts";
import { toBase64 } from "../support/base64.ts";

/** VTK's numbers for the vertex, the line, the triangle and the tetrahedron. */
const CELL_TYPES = { linear: [1, 3, 5, 10], quadratic: [1, 21, 22, 24] };

/** What tells which fields make a vector. */
export type StepFields = Pick<StepReport, "fields" | "complex">;

const halves = (names: string[]) => [names.slice(0, names.length / 2), names.slice(names.length / 2)];

type Data = Float64Array | Int32Array | Uint8Array;

/** Control characters cannot stand in XML at all. */
export const attribute = (text: string) =>
  text.replace(/\p{Cc}/gu, " ").replace(/[^ -~]|[<>&"']/gu, (character) => `&#${character.codePointAt(0)};`);

/** A 64-bit count of bytes and then the bytes, in one run of base64. Unlike text, it keeps NaN for every reader. */
function encoded(data: Data): string {
  const bytes = new Uint8Array(8 + data.byteLength);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(data.byteLength), true);
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), 8);
  return toBase64(bytes);
}

function dataArray(name: string, data: Data, components = 1): string {
  const type = data instanceof Float64Array ? "Float64" : data instanceof Int32Array ? "Int32" : "UInt8";
  const width = components > 1 ? ` NumberOfComponents="${components}"` : "";
  return `<DataArray type="${type}" Name="${attribute(name)}"${width} format="binary">${encoded(data)}</DataArray>`;
}

function triples(count: number, given: number, component: (node: number, k: number) => number): Float64Array {
  const packed = new Float64Array(3 * count);
  for (let node = 0; node < count; node++) for (let k = 0; k < given; k++) packed[3 * node + k] = component(node, k);
  return packed;
}

/**
 * A VTK unstructured grid of up to three dimensions, with each cell's region. A step with a field for each axis also
 * gives a vector, which ParaView's Warp and Glyph filters need. A complex one gives two.
 */
export function vtuText({ mesh, fields, steps }: Pick<Result, "mesh" | "fields"> & { steps: StepFields[] }): string {
  const { dim, d, points } = mesh;
  const [nodes, cells] = [nodeCount(mesh), simplexCount(mesh)];
  const connectivity = fileNodes(mesh, d, EDGE_ORDERS.vtk, true);
  const types = mesh.quadratic ? CELL_TYPES.quadratic : CELL_TYPES.linear;
  const regions = new Int32Array(cells);
  for (const { members, label } of partsOf(mesh, d)) for (const cell of members) regions[cell] = label;
  const vectors = steps
    .flatMap(({ fields: names, complex }) => (complex ? halves(names) : [names]))
    .filter((names) => dim > 1 && names.length === dim)
    .map((names) =>
      dataArray(
        `(${names.join(", ")})`,
        triples(nodes, dim, (node, k) => fields[names[k]][node]),
        3,
      ),
    );
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    "<UnstructuredGrid>",
    `<Piece NumberOfPoints="${nodes}" NumberOfCells="${cells}">`,
    "<Points>",
    dataArray(
      "Points",
      triples(nodes, dim, (node, k) => points[node * dim + k]),
      3,
    ),
    "</Points>",
    "<Cells>",
    dataArray("connectivity", connectivity.nodes),
    dataArray(
      "offsets",
      new Int32Array(cells).map((_, cell) => (cell + 1) * connectivity.size),
    ),
    dataArray("types", new Uint8Array(cells).fill(types[d])),
    "</Cells>",
    "<PointData>",
    ...Object.entries(fields).map(([name, values]) => dataArray(name, values)),
    ...vectors,
    "</PointData>",
    "<CellData>",
    dataArray("region", regions),
    "</CellData>",
    "</Piece>",
    "</UnstructuredGrid>",
    "</VTKFile>",
    "",
  ].join("\n");
}
