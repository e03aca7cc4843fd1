import { VfemError } from "../../../support/errors.ts";
import { plural } from "../../../support/words.ts";
import type { Draft } from "../draft.ts";
import {
  cornersOnly,
  type ElementKind,
  keptNodes,
  quadrilateralKind,
  simplexKind,
  solidKind,
} from "../element-kinds.ts";
import { addPolygon } from "../split/polygon.ts";

const [POINT, LINE, TRIANGLE, TETRAHEDRON] = [0, 1, 2, 3].map((k) => simplexKind(k));
const QUADRILATERAL = quadrilateralKind();
const HEXAHEDRON = solidKind("hexahedron");
const PRISM = solidKind("prism");
const PYRAMID = solidKind("pyramid");

/** By VTK's type numbers, the cells with a fixed count of nodes. */
const FIXED: Record<number, ElementKind | undefined> = {
  1: POINT,
  3: LINE,
  5: TRIANGLE,
  8: QUADRILATERAL,
  9: QUADRILATERAL,
  10: TETRAHEDRON,
  11: HEXAHEDRON,
  12: HEXAHEDRON,
  13: PRISM,
  14: PYRAMID,
  21: simplexKind(1, 3),
  22: simplexKind(2, 6),
  23: quadrilateralKind(8),
  24: simplexKind(3, 10),
  25: solidKind("hexahedron", 20, "vtk"),
  26: solidKind("prism", 15, "vtk"),
  27: solidKind("pyramid", 13, "vtk"),
  28: quadrilateralKind(9),
  29: solidKind("hexahedron", 27, "vtk"),
  32: solidKind("prism", 18, "vtk"),
  34: cornersOnly(TRIANGLE, 7),
  35: cornersOnly(LINE, 4),
};

/** Pixels and voxels number their corners by rows, not round the face. */
const BY_ROWS = { types: [8, 11], places: [0, 1, 3, 2, 4, 5, 7, 6] };

/** Chains of points, lines and triangles, in which each node after the first few adds one. */
const CHAINS: Record<number, ElementKind | undefined> = { 2: POINT, 4: LINE, 6: TRIANGLE };

const POLYGON = 7;

/** Lagrange cells, which have any order. */
const ANY_ORDER: Record<number, ElementKind | undefined> = {
  68: LINE,
  69: TRIANGLE,
  70: QUADRILATERAL,
  71: TETRAHEDRON,
  72: HEXAHEDRON,
  73: PRISM,
  74: PYRAMID,
};

function addFixed(draft: Draft, kind: ElementKind, nodes: Float64Array, labels: number[], places?: number[]): void {
  for (let i = 0; i < keptNodes(kind); i++) draft.setCorner(i, nodes[places ? places[i] : i]);
  draft.addElement(kind, labels);
}

export function addCell(draft: Draft, type: number, nodes: Float64Array, labels: number[]): void {
  const fixed = FIXED[type];
  const chain = CHAINS[type];
  const shape = fixed ?? chain ?? ANY_ORDER[type] ?? (type === POLYGON ? TRIANGLE : undefined);
  if (!shape) {
    throw new VfemError("mesh", `VTK's cell type ${type} is not supported. In ParaView, apply Tetrahedralize first.`);
  }
  if (fixed ? nodes.length !== fixed.nodes : nodes.length < shape.nodes) {
    throw new VfemError("mesh", `A cell of VTK's type ${type} cannot have ${plural(nodes.length, "node")}.`);
  }
  if (fixed) addFixed(draft, fixed, nodes, labels, BY_ROWS.types.includes(type) ? BY_ROWS.places : undefined);
  else if (type === POLYGON) addPolygon(draft, nodes, labels);
  else if (!chain) addFixed(draft, cornersOnly(shape, nodes.length), nodes, labels);
  else for (let i = 0; i + chain.nodes <= nodes.length; i++) addFixed(draft, chain, nodes.subarray(i), labels);
}
