import { coordinateNames } from "../../expression/tree.ts";
import { type Mesh, nodeCount, type Quadratic } from "../../mesh/mesh.ts";
import { type Degree, lagrange } from "../../space/lagrange.ts";
import { shapeElement } from "../../space/support.ts";
import { lines } from "../../support/lines.ts";

/** How the script speaks of one of our nodes, given by a variable or a number. */
export interface Numbering {
  /** Component a's unknown there, in the step's space Wh. */
  unknown(node: string, a: number): string;
  /** Its coordinates. */
  place(node: string): string[];
  /** A field's value there. */
  value(field: string, degree: Degree, node: string): string;
}

/** Linear elements keep our numbers. */
const byVertex = (dim: number, m: number): Numbering => ({
  unknown: (node, a) => (m === 1 ? node : `${m}*${node} + ${a}`),
  place: (node) => coordinateNames(dim).map((axis) => `Th(${node}).${axis}`),
  value: (field, _, node) => `${field}[][${node}]`,
});

/** Quadratic ones go through the tables of `nodeTableLines`. Within a cell, one component's unknowns follow another's. */
function byTable({ d, dim }: Mesh, degrees: Degree[]): Numbering {
  const offset = (a: number) => degrees.slice(0, a).reduce((sum, degree) => sum + lagrange(d, degree).size, 0);
  const mean = (at: (corner: string) => string, node: string) => `(${at(`endA[${node}]`)} + ${at(`endB[${node}]`)})/2.`;
  return {
    unknown: (node, a) => `Wh(cellOf[${node}], ${offset(a)} + localOf[${node}])`,
    place: (node) => coordinateNames(dim).map((axis) => mean((corner) => `Th(${corner}).${axis}`, node)),
    value: (field, degree, node) =>
      degree === 2
        ? `${field}[][Qh(cellOf[${node}], localOf[${node}])]`
        : mean((corner) => `${field}[][${corner}]`, node),
  };
}

export const numberingOf = (mesh: Mesh, degrees: Degree[]): Numbering =>
  mesh.quadratic ? byTable(mesh, degrees) : byVertex(mesh.dim, degrees.length);

/** Statements that make a node the point at which formulas are read. */
export const moveTo = (numbering: Numbering, node: string): string =>
  numbering
    .place(node)
    .map((coordinate, p) => `${"xyz"[p]} = ${coordinate};`)
    .join(" ");

/** For each node of a quadratic mesh, a cell that has it and the two corners that it lies between. */
export function nodeTable(mesh: Mesh, { nodes, parents }: Quadratic): string {
  const { size } = shapeElement(mesh, mesh.d);
  const cellOf = new Uint32Array(nodeCount(mesh));
  for (const [place, node] of nodes[mesh.d].entries()) cellOf[node] = Math.floor(place / size);
  return `${lines(cellOf.length, (node) => `${cellOf[node]} ${parents[2 * node]} ${parents[2 * node + 1]}`)}\n`;
}

/** The corners that FreeFEM's quadratic unknowns lie between, in a triangle and in a tetrahedron. */
const LOCAL_ENDS: Record<number, string[]> = {
  2: ["0, 1, 2, 1, 0, 0", "0, 1, 2, 2, 2, 1"],
  3: ["0, 1, 2, 3, 0, 0, 0, 1, 1, 2", "0, 1, 2, 3, 1, 2, 3, 2, 3, 3"],
};

/** Reads that table, and finds each node's number within its cell. */
export function nodeTableLines(mesh: Mesh, fileName: string): string[] {
  const count = nodeCount(mesh);
  const [first, second] = LOCAL_ENDS[mesh.d];
  return [
    "fespace Qh(Th, P2);",
    "// Where each of vfem's nodes is: in which cell, between which corners, and as which unknown of that cell.",
    `int[int] cellOf(${count}), endA(${count}), endB(${count}), localOf(${count});`,
    "{",
    `  int[int] first = [${first}], second = [${second}];`,
    `  ifstream table("${fileName}");`,
    "  for (int i = 0; i < cellOf.n; i++) {",
    "    table >> cellOf[i] >> endA[i] >> endB[i];",
    "    for (int j = 0; j < first.n; j++) {",
    "      int a = Th[cellOf[i]][first[j]], b = Th[cellOf[i]][second[j]];",
    "      if (min(a, b) == endA[i] && max(a, b) == endB[i]) localOf[i] = j;",
    "    }",
    "  }",
    "}",
  ];
}
