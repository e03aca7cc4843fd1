import { boxMesh } from "../src/mesh/box.ts";
import { readMesh } from "../src/mesh/formats/read.ts";
import { embedMesh } from "../src/problem/embed-mesh.ts";

export const RING = { type: "box", cells: [8, 48], min: [1, 0], max: [2, "2*pi"], map: ["x*cos(y)", "x*sin(y)"] };

export const TORUS = {
  type: "box",
  cells: [24, 12],
  max: ["2*pi", "2*pi"],
  map: ["(3+cos(y))*cos(x)", "(3+cos(y))*sin(x)", "sin(y)"],
};

/** A unit square that two holes cut in two, but for their three points of tangency. */
export const TANGENT_HOLES = {
  type: "shapes",
  shapes: [
    { shape: "rectangle", min: [0, 0], max: [1, 1], sides: [1, 2, 3, 4] },
    { shape: "disk", center: [0.5, 0.25], radius: 0.25, role: "hole", label: 5 },
    { shape: "disk", center: [0.5, 0.75], radius: 0.25, role: "hole", label: 5 },
  ],
  size: 0.05,
};

/** A grid of n cells each way. */
export const block = (min, max, n = 4) => boxMesh({ cells: min.map(() => n), min, max });

/** Gmsh's numbers for a point, a segment, a triangle and a tetrahedron. */
const TYPES = [15, 1, 2, 4];

/**
 * A Gmsh 2.2 file of several meshes. Piece p has the region p + 1, and its sides have their labels plus 10p. With
 * `shared`, pieces use one node where they have the same coordinates.
 */
export function fileOf(pieces, shared = false) {
  const nodes = [];
  const elements = [];
  const known = new Map();
  for (const [p, { points, dim, d, simplices, parts }] of pieces.entries()) {
    const tagOf = (node) => {
      const place = [0, 1, 2].map((k) => (k < dim ? points[node * dim + k] : 0)).join(" ");
      const key = shared ? place : `${p} ${node}`;
      if (!known.has(key)) known.set(key, nodes.push(`${nodes.length + 1} ${place}`));
      return known.get(key);
    };
    for (const { dimension: k, label, members } of parts) {
      for (const member of members) {
        const tags = Array.from(simplices[k].subarray(member * (k + 1), (member + 1) * (k + 1)), tagOf);
        elements.push(`${elements.length + 1} ${TYPES[k]} 2 ${k === d ? p + 1 : label + 10 * p} 1 ${tags.join(" ")}`);
      }
    }
  }
  const section = (name, lines) => `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section("Nodes", nodes)}${section("Elements", elements)}`;
}

export const together = (pieces, shared = false) => readMesh(fileOf(pieces, shared));
export const embedded = (pieces) => embedMesh(new TextEncoder().encode(fileOf(pieces)));

/** The kinds of a mesh's defects. It throws if one is missing from the notes. */
export function kindsOf({ defects = [], notes }) {
  if (defects.some(({ note }) => !notes.includes(note))) throw new Error("A defect has no note.");
  return defects.map(({ kind }) => kind);
}
