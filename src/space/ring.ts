import type { Mesh } from "../mesh/mesh.ts";
import { nodesOfSimplices } from "../mesh/quadratic/quadratic.ts";
import { shapeElement } from "./support.ts";

/** For a labelled simplex, and the barycentric coordinates that start at `lambda[at]`. */
export type Ring = (simplex: number, lambda: ArrayLike<number>, at?: number) => number;

/** What a point counts for in an integral: the length 2πr of its ring if the mesh is axisymmetric, and else 1. */
export function ringOf(mesh: Mesh, dimension: number): Ring {
  if (!mesh.axisymmetric) return () => 1;
  const shape = shapeElement(mesh, dimension);
  const nodes = nodesOfSimplices(mesh, dimension);
  return (simplex, lambda, at = 0) => {
    let radius = 0;
    for (let i = 0; i < shape.size; i++)
      radius += shape.value(i, lambda, at) * mesh.points[2 * nodes[simplex * shape.size + i]];
    return 2 * Math.PI * Math.max(radius, 0);
  };
}
