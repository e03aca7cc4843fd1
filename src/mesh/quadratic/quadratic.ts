import { type Mesh, nodeCount } from "../mesh.ts";
import { interpolate } from "../refine/interpolate.ts";
import { curveEdges } from "./curve.ts";
import { numberEdges } from "./edges.ts";

const built = new WeakMap<Mesh, Mesh>();

/** The mesh with a node on each edge, on the true shape where that is known. Built once for each mesh. */
export function quadraticMesh(linear: Mesh): Mesh {
  if (linear.quadratic) return linear;
  const known = built.get(linear);
  if (known) return known;
  const quadratic = { linear, ...numberEdges(linear) };
  const { bulges: _, ...shared } = linear;
  const straight = {
    ...shared,
    points: interpolate(linear.points, quadratic.parents, linear.dim),
    simplices: linear.simplices.map((corners) => renumbered(corners, quadratic.vertices)),
    quadratic,
  };
  const mesh = curveEdges(straight);
  built.set(linear, mesh);
  return mesh;
}

function renumbered(nodes: Uint32Array, numbers: Uint32Array): Uint32Array {
  const list = new Uint32Array(nodes.length);
  for (let k = 0; k < list.length; k++) list[k] = numbers[nodes[k]];
  return list;
}

/** The mesh of the corners alone. */
export function linearMesh(mesh: Mesh): Mesh {
  if (!mesh.quadratic) return mesh;
  // A mesh that has crossed from a worker is not known yet.
  built.set(mesh.quadratic.linear, mesh);
  return mesh.quadratic.linear;
}

export const meshOfDegree = (mesh: Mesh, degree: number): Mesh =>
  degree === 2 ? quadraticMesh(mesh) : linearMesh(mesh);

/** The version of a mesh to refine for elements of a degree. Only quadratic ones keep to the edges of an imported mesh. */
export const toRefine = (mesh: Mesh, degree: number): Mesh => meshOfDegree(mesh, linearMesh(mesh).bulges ? degree : 1);

/** The nodes of each labelled simplex of a dimension: its corners, then its edge nodes if the mesh has any. */
export const nodesOfSimplices = (mesh: Mesh, dimension: number): Uint32Array =>
  (mesh.quadratic?.nodes ?? mesh.simplices)[dimension];

/** The linear or the quadratic version of a mesh, whichever has `count` nodes. */
export function meshWithNodes(mesh: Mesh, count: number): Mesh | undefined {
  if (count === nodeCount(mesh)) return mesh;
  const other = meshOfDegree(mesh, count < nodeCount(mesh) ? 1 : 2);
  return count === nodeCount(other) ? other : undefined;
}

/**
 * Values at the nodes of either version of a mesh, at those of `mesh` itself. Edge nodes are dropped, or get the mean of
 * their ends.
 */
export function onNodesOf(mesh: Mesh, values: Float64Array): Float64Array {
  if (values.length === nodeCount(mesh)) return values;
  if (mesh.quadratic) return interpolate(values, mesh.quadratic.parents);
  return Float64Array.from(quadraticMesh(mesh).quadratic?.vertices ?? [], (node) => values[node]);
}
