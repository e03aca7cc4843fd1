const LEAF = 8;

/** A k-d tree over some of the points of a list, for finding those in a box. */
export class PointTree {
  private readonly points: ArrayLike<number>;
  private readonly dim: number;
  private readonly order: Uint32Array;
  /** The axis that each middle position of `order` splits. */
  private readonly axes: Uint8Array;

  constructor(points: ArrayLike<number>, dim: number, nodes: Uint32Array) {
    this.points = points;
    this.dim = dim;
    this.order = nodes.slice();
    this.axes = new Uint8Array(nodes.length);
    this.build(0, nodes.length);
  }

  /** Calls `visit` with each node from `min` to `max`, both included. */
  search(min: ArrayLike<number>, max: ArrayLike<number>, visit: (node: number) => void): void {
    const { points, dim, order, axes } = this;
    const test = (node: number) => {
      for (let k = 0; k < dim; k++) if (points[node * dim + k] < min[k] || points[node * dim + k] > max[k]) return;
      visit(node);
    };
    const descend = (start: number, end: number) => {
      if (end - start <= LEAF) {
        for (let i = start; i < end; i++) test(order[i]);
        return;
      }
      const middle = (start + end) >> 1;
      const split = points[order[middle] * dim + axes[middle]];
      if (min[axes[middle]] <= split) descend(start, middle);
      test(order[middle]);
      if (max[axes[middle]] >= split) descend(middle + 1, end);
    };
    descend(0, order.length);
  }

  private build(start: number, end: number): void {
    if (end - start <= LEAF) return;
    const { points, dim, order } = this;
    const middle = (start + end) >> 1;
    this.axes[middle] = splitAtMedian(points, dim, order, start, end);
    this.build(start, middle);
    this.build(middle + 1, end);
  }
}

/** Orders the nodes from `start` up to `end` about the middle one, along the axis of their widest spread, which it gives. */
export function splitAtMedian(
  points: ArrayLike<number>,
  dim: number,
  order: Uint32Array,
  start: number,
  end: number,
): number {
  let [axis, widest] = [0, -1];
  for (let k = 0; k < dim; k++) {
    let [low, high] = [Infinity, -Infinity];
    for (let i = start; i < end; i++) {
      low = Math.min(low, points[order[i] * dim + k]);
      high = Math.max(high, points[order[i] * dim + k]);
    }
    if (high - low > widest) [axis, widest] = [k, high - low];
  }
  select(points, dim, order, start, end - 1, (start + end) >> 1, axis);
  return axis;
}

/** Hoare's selection: puts at `rank` the node that sorting along the axis would put there. */
function select(
  points: ArrayLike<number>,
  dim: number,
  order: Uint32Array,
  first: number,
  last: number,
  rank: number,
  axis: number,
): void {
  for (let [low, high] = [first, last]; low < high; ) {
    // A scattered pivot, since nodes along a closed curve rise and fall, the worst case for the middle one.
    const pivot = points[order[low + ((Math.imul(low + high, 0x9e3779b1) >>> 0) % (high - low))] * dim + axis];
    let [i, j] = [low, high];
    while (i <= j) {
      while (points[order[i] * dim + axis] < pivot) i++;
      while (points[order[j] * dim + axis] > pivot) j--;
      if (i > j) break;
      const node = order[i];
      order[i++] = order[j];
      order[j--] = node;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
}
