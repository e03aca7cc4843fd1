import { withRoom } from "../../mesh/lists.ts";
import { type Pattern, rowCount, sortRow } from "../sparse.ts";
import type { Dissection } from "./dissect.ts";
import { type Graph, invertOrder } from "./graph.ts";

/** What a factorization takes if no pivot is delayed, in numbers stored. */
export interface Cost {
  entries: number;
  /** The peak of the stack of contribution blocks with the current front. */
  workspace: number;
}

/** The fronts, children before their parent. Front f eliminates `order[first[f]]` up to `order[first[f + 1]]`. */
export interface AssemblyTree {
  /** The unknowns that are coupled to no other, such as fixed ones. They are in no front. */
  isolated: Int32Array;
  /** The others in the order of elimination, and each one's place in it. */
  order: Int32Array;
  rank: Int32Array;
  first: Int32Array;
  childCounts: Int32Array;
  /** From `borderStart[f]`: the later unknowns that front f updates, by ascending place in the order. */
  border: Uint32Array;
  borderStart: Int32Array;
  symmetric: Cost;
  general: Cost;
  /** Of an LU factorization; L D Lᵀ takes half. */
  flops: number;
}

/** The entries of the first `pivots` columns of an n × n lower triangle. */
export const trapezoid = (n: number, pivots: number): number => pivots * n - (pivots * (pivots - 1)) / 2;

/** A front's border is made of the later neighbours of its own nodes, and what remains of its children's borders. */
function findBorders({ start, neighbours }: Graph, { order, first }: Dissection, childCounts: Int32Array) {
  const rank = invertOrder(order);
  const seenBy = new Int32Array(order.length).fill(-1);
  const borderStart = new Int32Array(first.length);
  const waiting: number[] = [];
  let border = new Uint32Array(6 * order.length);
  let count = 0;
  for (let f = 0; f < childCounts.length; f++) {
    const later = first[f + 1];
    border = withRoom(border, count + order.length - later);
    for (let c = 0; c < childCounts[f]; c++) {
      const child = waiting.pop() as number;
      for (let k = borderStart[child]; k < borderStart[child + 1]; k++) {
        const place = border[k];
        if (place < later || seenBy[place] === f) continue;
        seenBy[place] = f;
        border[count++] = place;
      }
    }
    for (let own = first[f]; own < later; own++) {
      for (let k = start[order[own]], end = start[order[own] + 1]; k < end; k++) {
        const place = rank[neighbours[k]];
        if (place < later || seenBy[place] === f) continue;
        seenBy[place] = f;
        border[count++] = place;
      }
    }
    sortRow(border, borderStart[f], count);
    borderStart[f + 1] = count;
    waiting.push(f);
  }
  return { border: border.slice(0, count), borderStart };
}

function addCosts(tree: AssemblyTree): void {
  const { first, borderStart, childCounts, symmetric, general } = tree;
  const waiting: number[] = [];
  let squares = 0;
  for (let f = 0; f < childCounts.length; f++) {
    const pivots = first[f + 1] - first[f];
    const rest = borderStart[f + 1] - borderStart[f];
    const n = pivots + rest;
    const entries = trapezoid(n, pivots);
    symmetric.entries += entries;
    general.entries += 2 * entries;
    symmetric.workspace = Math.max(symmetric.workspace, squares / 2 + n * n);
    general.workspace = Math.max(general.workspace, squares + n * n);
    tree.flops += (2 / 3) * (n * n * n - rest * rest * rest);
    for (let c = 0; c < childCounts[f]; c++) squares -= waiting.pop() as number;
    waiting.push(rest * rest);
    squares += rest * rest;
  }
}

/** Each node's coupled unknowns in turn. Those of the node at place p begin at `offsets[p]`. */
function orderUnknowns(pattern: Pattern, nodes: Int32Array, blockSize: number) {
  const all = new Int32Array(rowCount(pattern));
  const rank = new Int32Array(all.length);
  const offsets = new Int32Array(nodes.length + 1);
  let count = 0;
  for (let p = 0, last = all.length; p < nodes.length; p++) {
    for (let u = nodes[p] * blockSize, end = u + blockSize; u < end; u++) {
      rank[u] = pattern.start[u + 1] - pattern.start[u] > 1 ? count++ : --last;
      all[rank[u]] = u;
    }
    offsets[p + 1] = count;
  }
  return { order: all.subarray(0, count), isolated: all.subarray(count).sort(), rank, offsets };
}

/** Turns places of nodes into places of unknowns, and leaves out the fronts that have none. */
function expandFronts(dissection: Dissection, graph: Graph, offsets: Int32Array) {
  const childCounts = new Int32Array(dissection.parent.length);
  for (const parent of dissection.parent) if (parent >= 0) childCounts[parent]++;
  const nodes = findBorders(graph, dissection, childCounts);
  const first = new Int32Array(childCounts.length + 1);
  const borderStart = new Int32Array(first.length);
  let length = 0;
  for (let k = 0; k < nodes.border.length; k++) length += offsets[nodes.border[k] + 1] - offsets[nodes.border[k]];
  const border = new Uint32Array(length);
  let fronts = 0;
  for (let f = 0, count = 0; f < childCounts.length; f++) {
    const end = offsets[dissection.first[f + 1]];
    // Its nodes have no neighbours, so it has neither parent nor child.
    if (end === first[fronts]) continue;
    for (let k = nodes.borderStart[f]; k < nodes.borderStart[f + 1]; k++) {
      for (let place = offsets[nodes.border[k]]; place < offsets[nodes.border[k] + 1]; place++) border[count++] = place;
    }
    childCounts[fronts++] = childCounts[f];
    first[fronts] = end;
    borderStart[fronts] = count;
  }
  return {
    first: first.subarray(0, fronts + 1),
    childCounts: childCounts.subarray(0, fronts),
    border,
    borderStart: borderStart.subarray(0, fronts + 1),
  };
}

/** The symbolic factorization. Each separator and each leaf of the dissection is one dense front. */
export function assemblyTree(pattern: Pattern, graph: Graph, dissection: Dissection, blockSize: number): AssemblyTree {
  const { offsets, ...unknowns } = orderUnknowns(pattern, dissection.order, blockSize);
  const tree = {
    ...unknowns,
    ...expandFronts(dissection, graph, offsets),
    symmetric: { entries: 0, workspace: 0 },
    general: { entries: 0, workspace: 0 },
    flops: 0,
  };
  addCosts(tree);
  return tree;
}
