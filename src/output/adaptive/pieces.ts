import { withRoom } from "../../mesh/lists.ts";
import { type Mesh, range } from "../../mesh/mesh.ts";
import { placesOf } from "../../space/field.ts";
import type { Spots, Support } from "../../space/support.ts";

/** The simplices of a support, cut into smaller ones where a quadrature needs it. */
export class Pieces {
  count: number;
  /** The share of its simplex that each piece is. */
  shares: Float64Array;
  /** How often each piece has been halved. */
  depths: Uint8Array;
  /** The simplex that each piece is part of. */
  private owners: Uint32Array;
  /** Where each piece's vertices are in `corners`, in units of n × n. Slot 0 is a whole simplex. */
  private slots: Uint32Array;
  private corners: Float64Array;
  private used = 1;
  private readonly mesh: Mesh;
  private readonly n: number;

  constructor(mesh: Mesh, { dimension, members }: Support) {
    const n = dimension + 1;
    this.mesh = mesh;
    this.n = n;
    this.count = members.length;
    this.shares = new Float64Array(this.count).fill(1);
    this.depths = new Uint8Array(this.count);
    this.owners = members.slice();
    this.slots = new Uint32Array(this.count);
    this.corners = new Float64Array(n * n).map((_, k) => Number(k % (n + 1) === 0));
  }

  /** The same barycentric `points` in each of these pieces. */
  spots(pieces: Uint32Array, points: Float64Array): Spots {
    const { n, corners } = this;
    const shared = { dimension: n - 1, members: pieces.map((piece) => this.owners[piece]), each: points.length / n };
    if (pieces.every((piece) => this.slots[piece] === 0)) return { ...shared, lambda: points };
    const weights = new Float64Array(pieces.length * points.length);
    for (let k = 0; k < pieces.length; k++) {
      const [from, to] = [this.slots[pieces[k]] * n * n, k * points.length];
      if (from === 0) weights.set(points, to);
      for (let q = 0; from > 0 && q < points.length; q += n) {
        for (let i = 0; i < n; i++)
          for (let j = 0; j < n; j++) weights[to + q + j] += points[q + i] * corners[from + i * n + j];
      }
    }
    return { ...shared, lambda: weights };
  }

  /** Cuts each across its longest edge. One half takes its place, and the other goes to the end. Returns all halves. */
  halve(pieces: Uint32Array): Uint32Array {
    const { n } = this;
    const { dim } = this.mesh;
    const points = placesOf(this.mesh, this.spots(pieces, this.corners.subarray(0, n * n)));
    const halves = Uint32Array.from([...pieces, ...range(this.count, this.count + pieces.length)]);
    this.grow(pieces.length);
    for (let k = 0; k < pieces.length; k++) {
      let [longest, a, b] = [-1, 0, 0];
      for (let i = 1; i < n; i++) {
        for (let j = 0; j < i; j++) {
          let square = 0;
          for (let p = 0; p < dim; p++) square += (points[(k * n + i) * dim + p] - points[(k * n + j) * dim + p]) ** 2;
          if (square > longest) [longest, a, b] = [square, i, j];
        }
      }
      const [piece, other] = [pieces[k], this.count++];
      this.owners[other] = this.owners[piece];
      this.shares[piece] /= 2;
      this.shares[other] = this.shares[piece];
      this.depths[other] = ++this.depths[piece];
      this.slots[other] = this.half(this.slots[piece], a, b);
      this.slots[piece] = this.half(this.slots[piece], b, a);
    }
    return halves;
  }

  /** A new slot, like `slot` but with the vertex `moved` halfway to the vertex `kept`. */
  private half(slot: number, moved: number, kept: number): number {
    const { n, corners } = this;
    const to = this.used * n * n;
    corners.copyWithin(to, slot * n * n, (slot + 1) * n * n);
    for (let j = 0; j < n; j++)
      corners[to + moved * n + j] = (corners[to + moved * n + j] + corners[to + kept * n + j]) / 2;
    return this.used++;
  }

  private grow(more: number): void {
    const count = this.count + more;
    this.shares = withRoom(this.shares, count);
    this.depths = withRoom(this.depths, count);
    this.owners = withRoom(this.owners, count);
    this.slots = withRoom(this.slots, count);
    this.corners = withRoom(this.corners, (this.used + 2 * more) * this.n ** 2);
  }
}
