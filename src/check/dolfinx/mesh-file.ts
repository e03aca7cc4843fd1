import { strToU8, zipSync } from "fflate";
import { type Mesh, range } from "../../mesh/mesh.ts";
import { linearMesh, quadraticMesh } from "../../mesh/quadratic/quadratic.ts";
import type { Tags } from "./tags.ts";

/** NumPy wants the numbers to start at a multiple of this many bytes. */
const ALIGNMENT = 64;
const MAGIC = [0x93, ...strToU8("NUMPY"), 1, 0];

/** An array in NumPy's format. */
function npy(values: Float64Array | Uint32Array | Int32Array, shape: number[]): Uint8Array {
  const type = values instanceof Float64Array ? "<f8" : "<i4";
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((n) => `${n},`).join(" ")})}`;
  const start = Math.ceil((MAGIC.length + 3 + header.length) / ALIGNMENT) * ALIGNMENT;
  const length = start - MAGIC.length - 2;
  const bytes = new Uint8Array(start + values.byteLength);
  bytes.set([...MAGIC, length, 0, ...strToU8(`${header.padEnd(length - 1)}\n`)]);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), start);
  return bytes;
}

/** The curved edges, and the vectors from their middles to their curves. Linear cells ignore those of an imported mesh. */
function bulgesOf(linear: Mesh, degree: number): { edges: Uint32Array; offsets: Float64Array } {
  const { dim, geometry, bulges } = linear;
  const { points, quadratic } = (bulges ? degree === 2 : geometry) ? quadraticMesh(linear) : linear;
  const { curved = [], parents = [] } = quadratic ?? {};
  const nodes = range(0, curved.length).filter((node) => curved[node]);
  const edges = new Uint32Array(2 * nodes.length).map((_, k) => parents[2 * nodes[k >> 1] + (k % 2)]);
  const offsets = new Float64Array(dim * nodes.length).map((_, k) => {
    const [edge, axis] = [Math.floor(k / dim), k % dim];
    const middle = (linear.points[edges[2 * edge] * dim + axis] + linear.points[edges[2 * edge + 1] * dim + axis]) / 2;
    return points[nodes[edge] * dim + axis] - middle;
  });
  return { edges, offsets };
}

/** The mesh as NumPy's .npz. `degree` is the highest among the problem's elements. */
export function meshFile(mesh: Mesh, tags: Tags, degree: number): Uint8Array {
  const linear = linearMesh(mesh);
  const { d, dim, points, simplices } = linear;
  const { edges, offsets } = bulgesOf(linear, degree);
  const rows = (values: Float64Array | Uint32Array, width: number) => npy(values, [values.length / width, width]);
  const arrays = [
    ["d", npy(Int32Array.of(d), [])],
    ["degree", npy(Int32Array.of(edges.length > 0 ? degree : 1), [])],
    ["points", rows(points, dim)],
    ["edges", rows(edges, 2)],
    ["bulges", rows(offsets, dim)],
    ...simplices.map((corners, k) => [`simplices${k}`, rows(corners, k + 1)] as const),
    ...tags.byDimension.map(({ of }, k) => [`labels${k}`, npy(of, [of.length])] as const),
  ] as const;
  // A fixed date makes the same mesh the same bytes.
  return zipSync(Object.fromEntries(arrays.map(([name, bytes]) => [`${name}.npy`, bytes])), {
    level: 0,
    mtime: "2000-01-02",
  });
}
