import { quadraticSize } from "../quadratic/edges.ts";
import { EDGE_ORDERS, type EdgeOrder, QUADRILATERAL_EDGES } from "./edge-nodes.ts";

/** Lists of corners, from words such as "0123". */
const cornerLists = (text: string) => text.split(" ").map((word) => Array.from(word, Number));

/** A solid that is no simplex. Gmsh, Medit and VTK number its corners alike, up to a reflection. */
export interface Solid {
  one: string;
  many: string;
  corners: number;
  /** Each face's corners, all running the same way round as seen from outside. */
  faces: number[][];
}

export const SOLIDS = {
  hexahedron: { one: "hexahedron", many: "hexahedra", corners: 8, faces: cornerLists("0321 4567 0154 1265 2376 3047") },
  prism: { one: "prism", many: "prisms", corners: 6, faces: cornerLists("021 345 0143 1254 2035") },
  pyramid: { one: "pyramid", many: "pyramids", corners: 5, faces: cornerLists("0321 014 124 234 304") },
} satisfies Record<string, Solid>;

export type SolidName = keyof typeof SOLIDS;

/** The corners that each further node of a second-order solid lies among: those of an edge, a face or the whole. */
const SOLID_ORDERS = {
  gmsh: {
    hexahedron: "01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567",
    prism: "01 02 03 12 14 25 34 35 45 0134 0235 1245",
    pyramid: "01 03 04 12 14 23 24 34 0123",
  },
  vtk: {
    hexahedron: "01 12 23 03 45 56 67 47 04 15 26 37 0347 1256 0145 2367 0123 4567 01234567",
    prism: "01 12 02 34 45 35 03 14 25 0134 1245 0235",
    pyramid: "01 12 23 03 04 14 24 34 0123",
  },
};

/** A kind of element. Its corners come first among its nodes; a quadrilateral has dimension 2 and 4 corners. */
export interface ElementKind {
  dimension: number;
  corners: number;
  nodes: number;
  /** Set for an element of second order. */
  edges?: EdgeOrder;
  solid?: Solid;
  /** Set for a solid of second order, as in `SOLID_ORDERS`. It goes on past `nodes` if the faces have no nodes. */
  middles?: number[][];
}

/** The most nodes of a second-order element. */
export const MOST_KEPT = 27;

/** How many of an element's nodes are of use: all at second order, and otherwise the corners. */
export const keptNodes = (kind: ElementKind): number => (kind.edges ? kind.nodes : kind.corners);

export const simplexKind = (dimension: number, nodes = dimension + 1, orders = EDGE_ORDERS.vtk): ElementKind => ({
  dimension,
  corners: dimension + 1,
  nodes,
  edges: dimension > 0 && nodes === quadraticSize(dimension) ? orders[dimension] : undefined,
});

export const quadrilateralKind = (nodes = 4): ElementKind => ({
  dimension: 2,
  corners: 4,
  nodes,
  edges: nodes === 8 || nodes === 9 ? QUADRILATERAL_EDGES : undefined,
});

export function solidKind(name: SolidName, nodes = SOLIDS[name].corners, order?: "gmsh" | "vtk"): ElementKind {
  const solid = SOLIDS[name];
  const kind = { dimension: 3, corners: solid.corners, nodes, solid };
  if (!order) return kind;
  const middles = cornerLists(SOLID_ORDERS[order][name]);
  const edges = middles.filter((among) => among.length === 2).map(([a, b]) => [a, b] as const);
  const secondOrder = [edges.length, middles.length].includes(nodes - solid.corners);
  return secondOrder ? { ...kind, edges, middles } : kind;
}

/** The same shape with this many nodes, in an order of which only the corners are known. */
export const cornersOnly = ({ dimension, corners, solid }: ElementKind, nodes: number): ElementKind => ({
  dimension,
  corners,
  nodes,
  solid,
});
