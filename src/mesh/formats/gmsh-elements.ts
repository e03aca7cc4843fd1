import { EDGE_ORDERS } from "./edge-nodes.ts";
import { type ElementKind, quadrilateralKind, simplexKind, solidKind } from "./element-kinds.ts";
import type { Scanner } from "./scanner.ts";

/** Gmsh's type numbers, each followed by its count of nodes. */
const LINES = "1:2 8:3 26:4 27:5 28:6 62:7 63:8 64:9 65:10 66:11";
const TRIANGLES =
  "2:3 9:6 20:9 21:10 22:12 23:15 24:15 25:21 42:28 43:36 44:45 45:55 46:66 52:18 53:21 54:24 55:27 56:30";
const QUADRILATERALS =
  "3:4 10:9 16:8 36:16 37:25 38:36 39:12 40:16 41:20 47:49 48:64 49:81 50:100 51:121 57:24 58:28 59:32 60:36 61:40";
const TETRAHEDRA =
  "4:4 11:10 29:20 30:35 31:56 32:22 33:28 71:84 72:120 73:165 74:220 75:286 137:16 79:34 80:40 81:46 82:52 83:58";
const HEXAHEDRA =
  "5:8 12:27 17:20 92:64 93:125 94:216 95:343 96:512 97:729 98:1000 99:32 100:44 101:56 102:68 103:80 104:92 105:104";
const PRISMS =
  "6:6 13:18 18:15 90:40 91:75 106:126 107:196 108:288 109:405 110:550 111:24 112:33 113:42 114:51 115:60 116:69 117:78";
const PYRAMIDS =
  "7:5 14:14 19:13 118:30 119:55 120:91 121:140 122:204 123:285 124:385 125:21 126:29 127:37 128:45 129:53 130:61 131:69";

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
  ...kindsOf(HEXAHEDRA, (nodes) => solidKind("hexahedron", nodes, "gmsh")),
  ...kindsOf(PRISMS, (nodes) => solidKind("prism", nodes, "gmsh")),
  ...kindsOf(PYRAMIDS, (nodes) => solidKind("pyramid", nodes, "gmsh")),
]);

/** The type of the simplex of each dimension. */
export const SIMPLEX_TYPES = { linear: [15, 1, 2, 4], quadratic: [15, 8, 9, 11] };

export function elementKind(type: number, scanner: Scanner): ElementKind {
  const kind = KINDS.get(type);
  if (kind) return kind;
  throw scanner.error(
    `Element type ${type} is not supported. Points, lines, triangles, quadrilaterals, tetrahedra, hexahedra, prisms and pyramids are.`,
  );
}
