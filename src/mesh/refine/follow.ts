import { elementary } from "../../support/elementary.ts";
import { mapPoints } from "../box.ts";
import { angleOf, ellipsePoint } from "../ellipse.ts";
import { type Geometry, type Mesh, nodeCount, simplexCount } from "../mesh.ts";
import { determinants } from "../orientation.ts";
import { interpolate } from "./interpolate.ts";

/** A cell may shrink to this share of its straight measure as its nodes move. */
const LEAST_SHARE = 0.1;

const HELD_NOTE = "Refinement left some nodes off the true curves, where moving them would have flattened a cell.";

type Move = (points: Float64Array, node: number) => void;

/** What moves a new node from the middle of its edge onto the true shape. */
export function moveOnto(geometry: Geometry, mesh: Mesh): Move {
  const { d, dim } = mesh;
  if (geometry.kind === "sphere") {
    const { center, radius } = geometry;
    return (points, node) => {
      const at = 3 * node;
      const scale =
        radius / elementary.hypot(points[at] - center[0], points[at + 1] - center[1], points[at + 2] - center[2]);
      for (let k = 0; k < 3; k++) points[at + k] = center[k] + scale * (points[at + k] - center[k]);
    };
  }
  if (geometry.kind === "map") {
    const images = mapPoints(geometry.map, geometry.scope, geometry.reference, d);
    return (points, node) => {
      for (let k = node * dim; k < (node + 1) * dim; k++) if (Number.isFinite(images[k])) points[k] = images[k];
    };
  }
  const curveAt = new Int32Array(nodeCount(mesh)).fill(-1);
  const facets = (mesh.quadratic?.nodes ?? mesh.simplices)[d - 1];
  const size = facets.length / simplexCount(mesh, d - 1);
  geometry.curves.forEach(({ members }, curve) => {
    for (const facet of members) for (let i = 0; i < size; i++) curveAt[facets[facet * size + i]] = curve;
  });
  return (points, node) => {
    if (curveAt[node] < 0) return;
    const { ellipse } = geometry.curves[curveAt[node]];
    const [x, y] = [points[node * dim], points[node * dim + 1]];
    const target = ellipsePoint(ellipse, angleOf(ellipse, [x, y]));
    // A node on a vertical edge of a wall is there already, and must stay exactly above its parents.
    const rounding = 4 * Number.EPSILON * (Math.abs(x) + Math.abs(y) + ellipse.radii[0] + ellipse.radii[1]);
    if (elementary.hypot(target[0] - x, target[1] - y) > rounding) points.set(target, node * dim);
  };
}

/** Moves the new nodes of a straight refinement onto its geometry, but for those that would turn a cell over. */
export function followGeometry(
  straight: Mesh & { geometry: Geometry },
  coarse: Float64Array,
  parents: Uint32Array,
): Mesh {
  const { d, dim } = straight;
  const cells = straight.simplices[d];
  const move = moveOnto(straight.geometry, straight);
  const held = new Uint8Array(nodeCount(straight));
  const hold = (node: number) => {
    if (held[node]) return;
    held[node] = 1;
    for (const parent of parents.subarray(2 * node, 2 * node + 2)) if (parent * dim >= coarse.length) hold(parent);
  };
  for (let notes = straight.notes; ; notes = [...new Set([...notes, HELD_NOTE])]) {
    const points = interpolate(coarse, parents, dim, (fine, node) => held[node] || move(fine, node));
    if (dim > d) return { ...straight, points };
    const [before, after] = [determinants(straight.points, d, cells), determinants(points, d, cells)];
    const moved = held.map((_, node) => {
      for (let k = node * dim; k < (node + 1) * dim; k++) if (points[k] !== straight.points[k]) return 1;
      return 0;
    });
    let sound = true;
    for (let cell = 0, count = simplexCount(straight); cell < count; cell++) {
      let touched = 0;
      for (let i = 0; i <= d; i++) touched |= moved[cells[cell * (d + 1) + i]];
      if (!touched || !(after(cell) / before(cell) < LEAST_SHARE)) continue;
      sound = false;
      for (let i = 0; i <= d; i++) hold(cells[cell * (d + 1) + i]);
    }
    if (sound) return { ...straight, points, notes };
  }
}
