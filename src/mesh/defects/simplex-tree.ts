import { range } from "../mesh.ts";
import { splitAtMedian } from "../point-tree.ts";

/** Testing a box costs about as much as testing a few of the simplices in it. */
const LEAF = 4;

/** The sides of a query seldom part it from a box that is this many times wider, so they are not tried. */
const LARGER = 3;

/** A direction that keeps less than this share of its squared length, across the axes so far, is too ill-defined for one. */
const INDEPENDENT = 1e-20;

/** A simplex to search with. A point has one corner and needs no gradients. */
export interface Query {
  size: number;
  corners: Float64Array;
  gradients?: Float64Array;
}

/**
 * Finds the simplices that may meet another. Each box of the tree is turned to lie along one of its simplices: boxes
 * along the axes would all overlap on a slanted stack of thin cells, and the search would take quadratic time.
 */
export class SimplexTree {
  private readonly corners: Float64Array;
  private readonly size: number;
  private readonly dim: number;
  private readonly margins: Float64Array;
  private readonly order: Uint32Array;
  /** Box b has the children 2b and 2b + 1. For each axis it holds the direction, then its middle and half its width. */
  private readonly boxes: Float64Array;
  /** The least and the greatest of each coordinate in each box, which settle most cases at less cost. Box 0 is the query. */
  private readonly extents: Float64Array;

  /** Each simplex has `size` corners of `dim` coordinates, and counts as larger by its margin. */
  constructor(corners: Float64Array, size: number, dim: number, margins: Float64Array) {
    const count = margins.length;
    this.corners = corners;
    this.size = size;
    this.dim = dim;
    this.margins = margins;
    this.order = range(0, count);
    let leaves = 1;
    while (leaves * LEAF < count) leaves *= 2;
    this.boxes = new Float64Array(2 * leaves * dim * (dim + 2));
    this.extents = new Float64Array(4 * leaves * dim);
    const centres = new Float64Array(count * dim);
    for (let s = 0; s < count; s++) {
      for (let i = s * size; i < (s + 1) * size; i++) {
        for (let k = 0; k < dim; k++) centres[s * dim + k] += corners[i * dim + k];
      }
    }
    if (count > 0) this.build(1, 0, count, centres);
  }

  /** Calls `visit` with the simplices that may meet the query, until it returns true. Tells whether it did. */
  some(query: Query, visit: (simplex: number) => boolean): boolean {
    this.clear(0);
    this.extend(0, query.corners, 0, query.size, 0);
    return this.order.length > 0 && this.descend(1, 0, this.order.length, query, visit);
  }

  private descend(box: number, start: number, end: number, query: Query, visit: (simplex: number) => boolean): boolean {
    const { dim, extents } = this;
    let boxWidth = 0;
    let queryWidth = 0;
    for (let k = 0, at = 2 * box * dim; k < 2 * dim; k += 2, at += 2) {
      if (extents[k] > extents[at + 1] || extents[k + 1] < extents[at]) return false;
      boxWidth += extents[at + 1] - extents[at];
      queryWidth += extents[k + 1] - extents[k];
    }
    const large = boxWidth > LARGER * queryWidth;
    if (this.missesBox(box, query) || (!large && this.missesQuery(box, query))) return false;
    if (end - start <= LEAF) {
      for (let i = start; i < end; i++) if (visit(this.order[i])) return true;
      return false;
    }
    const middle = (start + end) >> 1;
    return this.descend(2 * box, start, middle, query, visit) || this.descend(2 * box + 1, middle, end, query, visit);
  }

  /** Whether the query lies beyond a side of the box. */
  private missesBox(box: number, { size, corners }: Query): boolean {
    const { dim, boxes } = this;
    for (let a = dim - 1; a >= 0; a--) {
      const axis = (box * dim + a) * (dim + 2);
      const half = boxes[axis + dim + 1];
      let above = 0;
      let below = 0;
      for (let i = 0; i < size; i++) {
        let x = -boxes[axis + dim];
        for (let k = 0; k < dim; k++) x += boxes[axis + k] * corners[i * dim + k];
        if (x > half) above++;
        else if (x < -half) below++;
        else break;
      }
      if (above === size || below === size) return true;
    }
    return false;
  }

  /** Whether the box lies beyond a side of the query: a barycentric coordinate is negative all over it. */
  private missesQuery(box: number, { size, corners, gradients }: Query): boolean {
    if (!gradients) return false;
    const { dim, boxes } = this;
    for (let i = 0; i < size; i++) {
      const origin = i === 0 ? dim : 0;
      let greatest = 0;
      for (let a = 0; a < dim; a++) {
        const axis = (box * dim + a) * (dim + 2);
        let slope = 0;
        let middle = boxes[axis + dim];
        for (let k = 0; k < dim; k++) {
          slope += boxes[axis + k] * gradients[i * dim + k];
          middle -= boxes[axis + k] * corners[origin + k];
        }
        greatest += slope * middle + Math.abs(slope) * boxes[axis + dim + 1];
      }
      if (greatest < 0) return true;
    }
    return false;
  }

  private build(box: number, start: number, end: number, centres: Float64Array): void {
    const middle = (start + end) >> 1;
    if (end - start > LEAF) {
      splitAtMedian(centres, this.dim, this.order, start, end);
      this.build(2 * box, start, middle, centres);
      this.build(2 * box + 1, middle, end, centres);
    }
    this.clear(box);
    for (let i = start; i < end; i++) {
      const simplex = this.order[i];
      this.extend(box, this.corners, simplex * this.size, this.size, this.margins[simplex]);
    }
    this.orient(box, this.order[middle]);
    for (let a = 0; a < this.dim; a++) this.fit((box * this.dim + a) * (this.dim + 2), start, end);
  }

  private clear(box: number): void {
    for (let at = 2 * box * this.dim; at < 2 * (box + 1) * this.dim; at += 2) {
      this.extents[at] = Infinity;
      this.extents[at + 1] = -Infinity;
    }
  }

  private extend(box: number, corners: Float64Array, first: number, count: number, margin: number): void {
    const { dim, extents } = this;
    for (let i = first; i < first + count; i++) {
      for (let k = 0, at = 2 * box * dim; k < dim; k++, at += 2) {
        const x = corners[i * dim + k];
        if (x - margin < extents[at]) extents[at] = x - margin;
        if (x + margin > extents[at + 1]) extents[at + 1] = x + margin;
      }
    }
  }

  /** The corner whose edge to the next is longest. Up to a triangle, those are all the edges. */
  private longestEdge(simplex: number): number {
    const { corners, size, dim } = this;
    const first = simplex * size;
    let longest = 0;
    let start = 0;
    for (let i = 0; i < size; i++) {
      let square = 0;
      for (let k = 0; k < dim; k++)
        square += (corners[(first + i) * dim + k] - corners[(first + ((i + 1) % size)) * dim + k]) ** 2;
      if (square <= longest) continue;
      longest = square;
      start = i;
    }
    return start;
  }

  /** Takes the box's axes from a simplex's edges, the longest first, and those that it lacks from the axes of space. */
  private orient(box: number, simplex: number): void {
    const { corners, size, dim, boxes } = this;
    const start = this.longestEdge(simplex);
    const origin = (simplex * size + start) * dim;
    for (let found = 0, next = 1; found < dim; next++) {
      const axis = (box * dim + found) * (dim + 2);
      const end = (simplex * size + ((start + next) % size)) * dim;
      for (let k = 0; k < dim; k++)
        boxes[axis + k] = next < size ? corners[end + k] - corners[origin + k] : Number(k === next - size);
      const before = this.dot(axis, axis);
      // Gram-Schmidt needs a second pass to leave nearly parallel edges at right angles.
      for (let pass = 0; pass < 2 * found; pass++) {
        const other = (box * dim + (pass % found)) * (dim + 2);
        const along = this.dot(axis, other);
        for (let k = 0; k < dim; k++) boxes[axis + k] -= along * boxes[other + k];
      }
      const after = this.dot(axis, axis);
      if (!(after > INDEPENDENT * before)) continue;
      for (let k = 0; k < dim; k++) boxes[axis + k] /= Math.sqrt(after);
      found++;
    }
  }

  private dot(one: number, other: number): number {
    let sum = 0;
    for (let k = 0; k < this.dim; k++) sum += this.boxes[one + k] * this.boxes[other + k];
    return sum;
  }

  private fit(axis: number, start: number, end: number): void {
    const { corners, size, dim, boxes, order, margins } = this;
    let low = Infinity;
    let high = -Infinity;
    for (let s = start; s < end; s++) {
      const margin = margins[order[s]];
      for (let i = order[s] * size; i < (order[s] + 1) * size; i++) {
        let x = 0;
        for (let k = 0; k < dim; k++) x += boxes[axis + k] * corners[i * dim + k];
        if (x - margin < low) low = x - margin;
        if (x + margin > high) high = x + margin;
      }
    }
    boxes[axis + dim] = (low + high) / 2;
    boxes[axis + dim + 1] = (high - low) / 2;
  }
}
