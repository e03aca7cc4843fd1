import { VfemError } from "../../support/errors.ts";
import { lines } from "../../support/lines.ts";
import { groupBy } from "../lists.ts";
import { bounds, type Mesh, nodeCount, type Part, simplexCount } from "../mesh.ts";
import { nodesOfSimplices } from "../quadratic/quadratic.ts";
import { zonesOf } from "../zones.ts";
import { EDGE_ORDERS } from "./edge-nodes.ts";
import { fileNodes } from "./file-nodes.ts";
import { SIMPLEX_TYPES } from "./gmsh-elements.ts";

/** JavaScript's strings end near 2^29 characters. */
const MOST_CHARACTERS = 500_000_000;

/** Simplices that are in exactly the same parts. Gmsh gives groups to entities, not to elements. */
interface Entity {
  dimension: number;
  tag: number;
  groups: number[];
  members: Uint32Array;
}

/** Gmsh reads a minus sign as an orientation, so a negative label gets a new number, and the old one as its name. */
function physicalGroups({ parts }: Mesh): Part[] {
  let last = parts.reduce((most, { label }) => Math.max(most, label), 0);
  return parts.map((part) =>
    part.label < 0 ? { ...part, label: ++last, name: part.name ?? String(part.label) } : part,
  );
}

function entitiesOf(mesh: Mesh, dimension: number): Entity[] {
  const { zones, zoneOf } = zonesOf(mesh, dimension);
  const groups = zones.map((parts) => parts.map(({ label }) => label));
  // A point entity is a single point.
  const sets =
    dimension === 0 ? Array.from(zoneOf, (_, s) => Uint32Array.of(s)) : groupBy(zoneOf).map(([, set]) => set);
  return sets.map((members, k) => ({ dimension, tag: k + 1, groups: groups[zoneOf[members[0]]], members }));
}

/** The format has no escapes. */
export const quotedName = (name: string): string => `"${name.replaceAll('"', "'").replace(/[\r\n]/g, " ")}"`;

const inSpace = (point: ArrayLike<number>) => `${point[0]} ${point[1] ?? 0} ${point[2] ?? 0}`;

function entityLine({ points, dim, simplices }: Mesh, { dimension, tag, groups, members }: Entity): string {
  const size = dimension + 1;
  const corners = new Float64Array(members.length * size * dim);
  for (let i = 0; i < members.length * size; i++) {
    const node = simplices[dimension][members[Math.floor(i / size)] * size + (i % size)];
    for (let k = 0; k < dim; k++) corners[i * dim + k] = points[node * dim + k];
  }
  const { min, max } = bounds({ points: corners, dim });
  const physical = [groups.length, ...groups].join(" ");
  return dimension === 0
    ? `${tag} ${inSpace(min)} ${physical}`
    : `${tag} ${inSpace(min)} ${inSpace(max)} ${physical} 0`;
}

function elementBlocks(mesh: Mesh, entities: Entity[]): string[] {
  const types = mesh.quadratic ? SIMPLEX_TYPES.quadratic : SIMPLEX_TYPES.linear;
  const byDimension = mesh.simplices.map((_, k) => fileNodes(mesh, k, EDGE_ORDERS.gmsh, k > 1));
  let element = 0;
  return entities.flatMap(({ dimension: k, tag, members }) => [
    `${k} ${tag} ${types[k]} ${members.length}`,
    lines(members.length, (m) => {
      const { nodes, size } = byDimension[k];
      let line = String(++element);
      for (let i = 0; i < size; i++) line += ` ${nodes[members[m] * size + i] + 1}`;
      return line;
    }),
  ]);
}

/** The mesh in Gmsh's format 4.1, as text, with its labels as physical groups. Node i has the tag i + 1. */
export function writeGmsh(source: Mesh): string {
  const { d, dim, points } = source;
  if (dim > 3) throw new VfemError("input", `A Gmsh file holds at most three dimensions, and this mesh has ${dim}.`);
  const nodes = nodeCount(source);
  if (nodes * (12 + 21 * dim) + 9 * (simplexCount(source) + nodesOfSimplices(source, d).length) > MOST_CHARACTERS) {
    throw new VfemError("limit", "The mesh is too large to write: its file would pass 500 MB.");
  }
  const mesh = { ...source, parts: physicalGroups(source) };
  const byDimension = [0, 1, 2, 3].map((k) => (k <= d ? entitiesOf(mesh, k) : []));
  const entities = byDimension.flat();
  const elements = entities.reduce((sum, { members }) => sum + members.length, 0);
  const names = mesh.parts.flatMap(({ dimension, label, name }) =>
    name ? `${dimension} ${label} ${quotedName(name)}` : [],
  );
  const section = (name: string, content: string[]) => `$${name}\n${content.join("\n")}\n$End${name}\n`;
  return [
    section("MeshFormat", ["4.1 0 8"]),
    names.length > 0 ? section("PhysicalNames", [String(names.length), ...names]) : "",
    section("Entities", [
      byDimension.map(({ length }) => length).join(" "),
      ...entities.map((entity) => entityLine(mesh, entity)),
    ]),
    section("Nodes", [
      `1 ${nodes} 1 ${nodes}`,
      `${d} 1 0 ${nodes}`,
      lines(nodes, (node) => String(node + 1)),
      lines(nodes, (node) => inSpace(points.subarray(node * dim, (node + 1) * dim))),
    ]),
    section("Elements", [`${entities.length} ${elements} 1 ${elements}`, ...elementBlocks(mesh, entities)]),
  ].join("");
}
