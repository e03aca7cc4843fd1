import { VfemError } from "../support/errors.ts";
import { bounds, describeNode, type Mesh, nodeCount, range } from "./mesh.ts";
import { linearMesh, meshOfDegree } from "./quadratic/quadratic.ts";

/** A radius below this share of the largest is 0 but for rounding, even in a file with single precision. */
const ON_AXIS = 1e-7;

/** The radius up to which a point counts as on the axis. */
export const axisWidth = (mesh: Mesh): number => ON_AXIS * bounds(mesh).max[0];

export function axisNodes(mesh: Mesh): Uint32Array {
  const width = axisWidth(mesh);
  return range(0, nodeCount(mesh)).filter((node) => mesh.points[2 * node] <= width);
}

/** Whether all these nodes are on the axis of an axisymmetric mesh, so that their simplices sweep nothing. */
export function liesOnAxis(mesh: Mesh, nodes: Uint32Array): boolean {
  if (!mesh.axisymmetric || nodes.length === 0) return false;
  const width = axisWidth(mesh);
  return nodes.every((node) => mesh.points[2 * node] <= width);
}

function refuseUnfit(mesh: Mesh): void {
  if (mesh.dim !== 2) {
    throw new VfemError("input", `An axisymmetric body is given by a plane section, but this mesh is in ${mesh.dim}D.`);
  }
  const width = axisWidth(mesh);
  const beyond = range(0, nodeCount(mesh)).find((node) => mesh.points[2 * node] < -Math.abs(width));
  if (beyond === undefined) return;
  const reason = `x is the radius of an axisymmetric body, but the mesh reaches x < 0 at ${describeNode(mesh, beyond)}.`;
  throw new VfemError("input", `${reason} Draw only the half that lies right of the axis x = 0.`);
}

/** Of a linear mesh, the one that differs in `axisymmetric` alone. Caches are keyed on meshes, so it is made once. */
const twins = new WeakMap<Mesh, Mesh>();

/** The mesh as the section of a body of revolution about the y axis; or with `false`, as a plane domain again. */
export function axisymmetricMesh(mesh: Mesh, revolved = true): Mesh {
  if (revolved === Boolean(mesh.axisymmetric)) return mesh;
  const linear = linearMesh(mesh);
  if (!twins.has(linear)) {
    if (revolved) refuseUnfit(linear);
    const { axisymmetric: _, ...plane } = linear;
    const twin: Mesh = revolved ? { ...plane, axisymmetric: true } : plane;
    twins.set(linear, twin).set(twin, linear);
  }
  return meshOfDegree(twins.get(linear) as Mesh, mesh.quadratic ? 2 : 1);
}
