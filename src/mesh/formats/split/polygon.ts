import { elementary } from "../../../support/elementary.ts";
import { VfemError } from "../../../support/errors.ts";
import { plural } from "../../../support/words.ts";
import { describePoint } from "../../mesh.ts";
import type { Draft } from "../draft.ts";
import { quadrilateralKind, simplexKind } from "../element-kinds.ts";

const TRIANGLE = simplexKind(2);
const QUADRILATERAL = quadrilateralKind();

/** The search for ears takes at least quadratic time. */
const MOST_CORNERS = 2000;

/** A triangle with less than this share of its polygon's area is flat but for the rounding of a file's coordinates. */
const FLAT = 1e-12;

/** Corners that turn by less than this, in radians, lie on a straight side. Files often have only six digits. */
const STRAIGHT = 1e-4;

const minus = (p: number[], q: number[]) => p.map((x, k) => x - q[k]);
const cross = (u: number[], v: number[]) =>
  [0, 1, 2].map((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);

const lengthOf = ([x, y, z]: number[]) => elementary.hypot(x, y, z);

/** Triangles that fill a polygon, convex or not, as places in the list of its corners. */
function clipEars(corners: number[][]): number[][] {
  const normal = [0, 0, 0];
  for (let i = 2; i < corners.length; i++) {
    const fan = cross(minus(corners[i - 1], corners[0]), minus(corners[i], corners[0]));
    for (let k = 0; k < 3; k++) normal[k] += fan[k];
  }
  const area = lengthOf(normal);
  /** The sine of the angle by which the way from a through b to c turns left. */
  const turn = (a: number, b: number, c: number) => {
    const u = minus(corners[b], corners[a]);
    const v = minus(corners[c], corners[b]);
    const along = cross(u, v).reduce((sum, x, k) => sum + (x * normal[k]) / area, 0);
    return along / (lengthOf(u) * lengthOf(v) + FLAT * area);
  };
  const left = corners.map((_, i) => i);
  const isEar = ([a, b, c]: number[]) => {
    const inside = (p: number) => Math.min(turn(a, b, p), turn(b, c, p), turn(c, a, p)) >= -STRAIGHT;
    return turn(a, b, c) > STRAIGHT && !left.some((p) => p !== a && p !== b && p !== c && inside(p));
  };
  const triangles: number[][] = [];
  for (let at = 0, tried = 0; left.length > 2; at = (at + 1) % left.length) {
    const ear = [0, 1, 2].map((i) => left[(at + i) % left.length]);
    if (isEar(ear)) {
      triangles.push(ear);
      left.splice((at + 1) % left.length, 1);
      tried = 0;
    } else if (++tried > left.length) {
      const place = describePoint(corners[0], 6);
      throw new VfemError("mesh", `The polygon at ${place} is flat or crosses itself. Export triangles instead.`);
    }
  }
  return triangles;
}

/** Adds a face with any number of corners, to a draft whose nodes are tagged with their indices. */
export function addPolygon(draft: Draft, nodes: ArrayLike<number>, labels: readonly number[]): void {
  if (nodes.length <= 4) {
    for (let i = 0; i < nodes.length; i++) draft.setCorner(i, nodes[i]);
    draft.addElement(nodes.length === 3 ? TRIANGLE : QUADRILATERAL, labels);
    return;
  }
  if (nodes.length > MOST_CORNERS) {
    throw new VfemError("limit", `A polygon may have ${plural(MOST_CORNERS, "corner")}. Export triangles instead.`);
  }
  const corners = Array.from(nodes, (node) => {
    // This refuses a node that does not exist.
    draft.setCorner(0, node);
    return draft.pointOf(node);
  });
  for (const triangle of clipEars(corners)) {
    const ends = triangle.map((i) => nodes[i]);
    addPolygon(draft, ends, labels);
  }
  draft.polygons++;
}
