import { IndexList } from "../lists.ts";
import type { Geometry, Mesh } from "../mesh.ts";
import { followBulges } from "./bulges.ts";
import { finerMap } from "./finer-map.ts";
import { followGeometry } from "./follow.ts";
import { interpolate } from "./interpolate.ts";

/** How a mesh is cut, before the new nodes are placed. */
export interface Subdivision {
  /** See `Refinement`. */
  parents: Uint32Array;
  simplices: Uint32Array[];
  /** By dimension: the children of simplex s are those from `firstChild[s]` up to `firstChild[s + 1]`. */
  firstChild: Uint32Array[];
}

export interface Refinement {
  mesh: Mesh;
  /**
   * Two entries for each node of the finer mesh: the ends of the edge that it halves, or its old number twice. An entry
   * below the old count of nodes is an old number; any other is an earlier node of the finer mesh.
   */
  parents: Uint32Array;
  /** The children of the old cell c are the cells from `firstChild[c]` up to `firstChild[c + 1]`. */
  firstChild: Uint32Array;
}

function childrenOf(members: Uint32Array, firstChild: Uint32Array): Uint32Array {
  const children = new IndexList();
  for (let m = 0; m < members.length; m++) {
    for (let child = firstChild[members[m]]; child < firstChild[members[m] + 1]; child++) children.push(child);
  }
  return children.toArray();
}

function finerGeometry({ geometry, d }: Mesh, { parents, firstChild }: Subdivision): Geometry | undefined {
  if (geometry?.kind === "map") return finerMap(geometry, parents, d);
  if (geometry?.kind !== "ellipses") return geometry;
  const curves = geometry.curves.map((curve) => ({ ...curve, members: childrenOf(curve.members, firstChild[d - 1]) }));
  return { ...geometry, curves };
}

/**
 * Hands the labels down to the children, and puts the new nodes on the true shape where it is known. Failing that, they
 * follow the edges of a quadratic mesh. The subdivision is that of the corners, and the finer mesh is linear.
 */
export function subdivide(given: Mesh, subdivision: Subdivision): Refinement {
  const { parents, simplices, firstChild } = subdivision;
  const { bulges: _, ...coarse } = given.quadratic?.linear ?? given;
  const straight: Mesh = {
    ...coarse,
    points: interpolate(coarse.points, parents, coarse.dim),
    simplices,
    parts: coarse.parts.map((part) => ({ ...part, members: childrenOf(part.members, firstChild[part.dimension]) })),
  };
  const geometry = finerGeometry(coarse, subdivision);
  const mesh = geometry
    ? followGeometry({ ...straight, geometry }, coarse.points, parents)
    : followBulges(given, straight, parents, firstChild[coarse.d]);
  return { mesh, parents, firstChild: firstChild[coarse.d] };
}
