import { cornersOnly, type ElementKind, quadrilateralKind, simplexKind, solidKind } from "./element-kinds.ts";

export interface MeditShape {
  linear: ElementKind;
  /** Set where the order of the further nodes is known, so that edges can be curved. */
  quadratic?: ElementKind;
  /** How many nodes it has at order p. */
  nodes: (p: number) => number;
  edges: number;
  /** Each corner's row in an "Ordering" section, divided by p. */
  corners: string;
}

const HEXAHEDRA: MeditShape = {
  linear: solidKind("hexahedron"),
  nodes: (p) => (p + 1) ** 3,
  edges: 12,
  corners: "000 100 110 010 001 101 111 011",
};

const PRISMS: MeditShape = {
  linear: solidKind("prism"),
  nodes: (p) => ((p + 1) ** 2 * (p + 2)) / 2,
  edges: 9,
  corners: "1000 0100 0010 1001 0101 0011",
};

const SHAPES = new Map<string, MeditShape>(
  Object.entries({
    edges: { linear: simplexKind(1), quadratic: simplexKind(1, 3), nodes: (p) => p + 1, edges: 1, corners: "0 1" },
    triangles: {
      linear: simplexKind(2),
      quadratic: simplexKind(2, 6),
      nodes: (p) => ((p + 1) * (p + 2)) / 2,
      edges: 3,
      corners: "100 010 001",
    },
    quadrilaterals: {
      linear: quadrilateralKind(),
      quadratic: quadrilateralKind(9),
      nodes: (p) => (p + 1) ** 2,
      edges: 4,
      corners: "00 10 11 01",
    },
    tetrahedra: {
      linear: simplexKind(3),
      quadratic: simplexKind(3, 10),
      nodes: (p) => ((p + 1) * (p + 2) * (p + 3)) / 6,
      edges: 6,
      corners: "1000 0100 0010 0001",
    },
    pyramids: {
      linear: solidKind("pyramid"),
      nodes: (p) => ((p + 1) * (p + 2) * (2 * p + 3)) / 6,
      edges: 8,
      corners: "000 100 110 010 001",
    },
    hexahedra: HEXAHEDRA,
    hexaedra: HEXAHEDRA,
    prisms: PRISMS,
    pentahedra: PRISMS,
  } satisfies Record<string, MeditShape>),
);

/** Gmsh's highest. */
const HIGHEST_ORDER = 10;

export interface MeditSection {
  shape: MeditShape;
  order: number;
  kind: ElementKind;
}

/** What a keyword in lower case, such as "trianglesp3", announces. */
export function meditSection(keyword: string): MeditSection | undefined {
  const [, name = "", digit = "1"] = /^([a-z]+?)(?:[pq]([1-9]))?$/.exec(keyword) ?? [];
  const shape = SHAPES.get(name);
  if (!shape) return undefined;
  const order = Number(digit);
  const kind = (order === 2 && shape.quadratic) || cornersOnly(shape.linear, shape.nodes(order));
  return { shape, order, kind };
}

/** Whether the shape has this many nodes at some order above 1, with or without those inside its faces. */
export function isHigherOrder({ linear, nodes, edges }: MeditShape, count: number): boolean {
  for (let p = 2; p <= HIGHEST_ORDER; p++) {
    if (count === nodes(p) || count === linear.corners + edges * (p - 1)) return true;
  }
  return false;
}
