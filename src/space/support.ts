import { selectSimplices } from "../mesh/lists.ts";
import { type Mesh, range, simplexCount } from "../mesh/mesh.ts";
import { nodesOfSimplices } from "../mesh/quadratic/quadratic.ts";
import { type Lagrange, lagrange } from "./lagrange.ts";

/** Some labelled simplices of one dimension. */
export interface Support {
  dimension: number;
  /** Their indices in `mesh.simplices[dimension]`, ascending. */
  members: Uint32Array;
  /** Their corners. */
  simplices: Uint32Array;
  /** All their nodes: on a linear mesh, the same list. */
  nodes: Uint32Array;
}

/** Points inside labelled simplices of one dimension: `each` of them in each member. */
export interface Spots {
  dimension: number;
  members: Uint32Array;
  each: number;
  /** Barycentric coordinates, spot after spot. If they are those of one simplex alone, they hold for all. */
  lambda: Float64Array;
}

/** The element that has all the nodes of the mesh's simplices, and so gives them their shape. */
export const shapeElement = (mesh: Mesh, dimension: number): Lagrange => lagrange(dimension, mesh.quadratic ? 2 : 1);

export const sizeOf = ({ members }: Pick<Support, "members">): number => members.length;

export function supportOf(mesh: Mesh, dimension: number, members = range(0, simplexCount(mesh, dimension))): Support {
  const whole = members.length === simplexCount(mesh, dimension);
  const select = (all: Uint32Array, size: number) => (whole ? all : selectSimplices(all, size, members));
  const simplices = select(mesh.simplices[dimension], dimension + 1);
  const { size } = shapeElement(mesh, dimension);
  return {
    dimension,
    members,
    simplices,
    nodes: mesh.quadratic ? select(nodesOfSimplices(mesh, dimension), size) : simplices,
  };
}

/** The nodes of one labelled simplex. */
export function nodesOf(mesh: Mesh, dimension: number, simplex: number): Uint32Array {
  const { size } = shapeElement(mesh, dimension);
  return nodesOfSimplices(mesh, dimension).subarray(simplex * size, (simplex + 1) * size);
}

/** Where the coordinates of a spot start in `lambda`. */
export const lambdaAt = ({ dimension, lambda }: Spots, spot: number): number =>
  (spot * (dimension + 1)) % lambda.length;

/** The usual support is one list of the mesh itself, which every solve asks about again. */
const distinct = new WeakMap<Uint32Array, Uint32Array>();

/** The nodes in a list, ascending and each once. The mesh has `count`. */
export function distinctNodes(list: Uint32Array, count: number): Uint32Array {
  const known = distinct.get(list);
  if (known) return known;
  const nodes = new Uint32Array(count);
  for (let c = 0; c < list.length; c++) nodes[list[c]] = 1;
  let used = 0;
  for (let i = 0; i < count; i++) if (nodes[i]) nodes[used++] = i;
  distinct.set(list, nodes.subarray(0, used));
  return nodes.subarray(0, used);
}
