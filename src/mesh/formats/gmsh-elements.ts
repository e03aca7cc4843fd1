import { type ElementKind, quadrilateralKind, simplexKind } from "./draft.ts";
import { EDGE_ORDERS } from "./edge-nodes.ts";
import type { Scanner } from "./scanner.ts";

/** Gmsh's type numbers, each followed by its count of nodes. */
const LINES = "1:2 8:3 26:4 27:5 28:6 62:7 63:8 64:9 65:10 66:11";
const TRIANGLES =
  "2:3 9:6 20:9 21:10 22:12 23:15 24:15 25:21 42:28 43:36 44:45 45:55 46:66 52:18 53:21 54:24 55:27 56:30";
const QUADRILATERALS = "3:4 10:9 16:8 36:16 37:25 38:36 39:12 40:16 41:20 47:49 48:64 49:81 50:100 51:121";
const TETRAHEDRA = "4:4 11:10 29:20 30:35 31:56 32:22 33:28 71:84 72:120 73:165 74:220 75:286 137:16";

const kindsOf = (list: string, kind: (nodes: number) => ElementKind) =>
  list.split(" ").map((entry): [number, ElementKind] => {
    const [type, nodes] = entry.split(":").map(Number);
    return [type, kind(nodes)];
  });

const KINDS = new Map([
  ...["15:1", LINES, TRIANGLES, TETRAHEDRA].flatMap((list, k) =>
    kindsOf(list, (nodes) => simplexKind(k, nodes, EDGE_ORDERS.gmsh)),
  ),
  ...kindsOf(QUADRILATERALS, quadrilateralKind),
]);

const SOLIDS = { hexahedra: [5, 12, 17, 92, 93], prisms: [6, 13, 18, 90, 91], pyramids: [7, 14, 19, 118, 119] };

/** The type of the simplex of each dimension. */
export const SIMPLEX_TYPES = { linear: [15, 1, 2, 4], quadratic: [15, 8, 9, 11] };

export function elementKind(type: number, scanner: Scanner): ElementKind {
  const kind = KINDS.get(type);
  if (kind) return kind;
  const solid = Object.entries(SOLIDS).find(([, types]) => types.includes(type))?.[0];
  throw scanner.error(
    solid
      ? `The mesh has ${solid} (element type ${type}), which are not supported. Mesh it with tetrahedra: in Gmsh, without Recombine.`
      : `Element type ${type} is not supported. Points, lines, triangles, quadrilaterals and tetrahedra are.`,
  );
}
