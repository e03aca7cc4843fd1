import { VfemError } from "../../../support/errors.ts";
import { describePoint } from "../../mesh.ts";
import type { Draft } from "../draft.ts";
import type { Solid } from "../element-kinds.ts";
import type { Diagonal } from "./diagonals.ts";

/** Two for each face of a hexahedron. */
const MOST_TRIANGLES = 12;

/** A tetrahedron with less than this share of its solid's volume is a sliver, to be taken only as a last resort. */
const SLIVER = 1e-3;

/** With less than this share it is flat but for rounding. */
const FLAT = 1e-10;

const mean = (points: number[][]) => [0, 1, 2].map((k) => points.reduce((sum, p) => sum + p[k], 0) / points.length);

/** Splits one solid at a time: its faces are cut into triangles, and those are joined to an apex that sees them all. */
export class Cone {
  /** The solid's surface, three nodes a triangle. */
  readonly triangles = new Uint32Array(3 * MOST_TRIANGLES);
  count = 0;
  /** The nodes that were added inside solids, by the solid's corners, since a file may repeat an element. */
  readonly added = new Map<string, number>();
  /** The faces that were cut, each from its first corner to its third. */
  private readonly quadrilaterals = new Uint32Array(2 * MOST_TRIANGLES);
  private cuts = 0;
  private readonly draft: Draft;
  private readonly diagonal: Diagonal;

  constructor(draft: Draft, diagonal: Diagonal) {
    this.draft = draft;
    this.diagonal = diagonal;
  }

  /** Fills `triangles`, and gives the apex: the best corner, or else a new node inside. */
  split(solid: Solid, nodes: Uint32Array): number {
    this.cutFaces(solid, nodes);
    const { points } = this.draft;
    let apex = -1;
    let best = FLAT;
    for (let i = 0; i < solid.corners; i++) {
      if (!this.allCutThrough(nodes[i])) continue;
      const share = this.leastShare(points, 3 * nodes[i], nodes[i]);
      if (!(share > best)) continue;
      best = share;
      apex = nodes[i];
    }
    return best > SLIVER ? apex : this.innerApex(solid, nodes.slice(0, solid.corners).sort(), apex, best);
  }

  /** Whether the triangle that starts at `first` has this corner. */
  touches(first: number, node: number): boolean {
    const { triangles } = this;
    return triangles[first] === node || triangles[first + 1] === node || triangles[first + 2] === node;
  }

  private cutFaces({ faces }: Solid, nodes: Uint32Array): void {
    this.count = 0;
    this.cuts = 0;
    for (const face of faces) {
      const a = nodes[face[0]];
      const b = nodes[face[1]];
      const c = nodes[face[2]];
      const d = nodes[face[face.length - 1]];
      // A triangle, or a collapsed quadrilateral, is whichever half has an area.
      if (a === b || b === c || c === d || d === a) {
        this.addTriangle(a, b, c);
        this.addTriangle(a, c, d);
      } else if (this.diagonal(a, b, c, d) === 0) this.cut(a, b, c, d);
      else this.cut(b, c, d, a);
    }
  }

  private cut(a: number, b: number, c: number, d: number): void {
    const first = 4 * this.cuts++;
    this.quadrilaterals[first] = a;
    this.quadrilaterals[first + 1] = b;
    this.quadrilaterals[first + 2] = c;
    this.quadrilaterals[first + 3] = d;
    this.addTriangle(a, b, c);
    this.addTriangle(a, c, d);
  }

  private addTriangle(a: number, b: number, c: number): void {
    if (a === b || b === c || a === c) return;
    const first = 3 * this.count++;
    this.triangles[first] = a;
    this.triangles[first + 1] = b;
    this.triangles[first + 2] = c;
  }

  /** A corner can be the apex only if its faces are cut through it, or they would be cut both ways. */
  private allCutThrough(node: number): boolean {
    for (let i = 1; i < 4 * this.cuts; i += 2) if (this.quadrilaterals[i] === node) return false;
    return true;
  }

  /** The least share of the volume in a tetrahedron with its apex at `place[at]`. Negative if one is inside out. */
  private leastShare(place: ArrayLike<number>, at: number, node = -1): number {
    const { triangles } = this;
    const { points } = this.draft;
    let least = Infinity;
    let most = -Infinity;
    let total = 0;
    for (let first = 0; first < 3 * this.count; first += 3) {
      if (this.touches(first, node)) continue;
      const a = 3 * triangles[first];
      const b = 3 * triangles[first + 1];
      const c = 3 * triangles[first + 2];
      let volume = 0;
      for (let k = 0; k < 3; k++) {
        const i = (k + 1) % 3;
        const j = (k + 2) % 3;
        const normal =
          (points[b + i] - points[a + i]) * (points[c + j] - points[a + j]) -
          (points[b + j] - points[a + j]) * (points[c + i] - points[a + i]);
        volume += normal * (points[a + k] - place[at + k]);
      }
      least = Math.min(least, volume);
      most = Math.max(most, volume);
      total += volume;
    }
    return total === 0 ? 0 : (total > 0 ? least : most) / total;
  }

  /** A new node, unless the corner `fallback` with its `share` does as well. */
  private innerApex(solid: Solid, corners: Uint32Array, fallback: number, share: number): number {
    const { draft, quadrilaterals } = this;
    const known = this.added.get(corners.join());
    if (known !== undefined) return known;
    const centre = mean([...new Set(corners)].map((node) => draft.pointOf(node)));
    // The centre of a concave solid may be outside it, unlike a point between the diagonals of its concave faces.
    const middles = Array.from({ length: this.cuts }, (_, q) =>
      mean([draft.pointOf(quadrilaterals[4 * q]), draft.pointOf(quadrilaterals[4 * q + 2])]),
    );
    const places = [centre, ...middles.flatMap((p, i) => middles.slice(0, i).map((q) => mean([p, q])))];
    const shares = places.map((place) => this.leastShare(place, 0));
    const best = Math.max(...shares);
    if (best > share) {
      const [x, y, z] = places[shares.indexOf(best)];
      this.added.set(corners.join(), draft.addPoint(x, y, z));
      return draft.nodes - 1;
    }
    if (fallback >= 0) return fallback;
    throw new VfemError(
      "mesh",
      `The ${solid.one} at ${describePoint(centre, 6)} is flat, or too twisted to be split into tetrahedra. ` +
        "Check the order of its nodes, use smaller cells there, or mesh it with tetrahedra.",
    );
  }
}
