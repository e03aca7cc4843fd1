import { IndexList } from "../mesh/lists.ts";
import { type Mesh, nodeCount } from "../mesh/mesh.ts";
import { giveBack, takeBuffer } from "../solver/spare.ts";
import { type Pattern, sortRow } from "../solver/sparse.ts";
import { shapeElement } from "../space/support.ts";

/** A search of a node's table gives up after so many slots, so that the hub of a fan costs no more than other nodes. */
const PROBES = 8;
const MOST_SLOT_BITS = 10;
/** For all nodes together: a gigabyte. */
const MOST_SLOTS = 2 ** 28;

/** Engines optimize a function best between its calls, so the simplices go in runs of this many. */
const RUN = 1024;

/** The pairs of nodes that share a simplex. Each node has a small hash table of its neighbours with lower numbers. */
class Pairs {
  /** 2^bits slots a node, each with a neighbour + 1, or 0. */
  private readonly slots: Int32Array;
  private readonly bits: number;
  /** The pairs that found no slot, as higher and lower node in turn. They may repeat. */
  private readonly rest = new IndexList();
  /** Each node's number of neighbours, and later where the next of its higher ones goes. */
  private readonly counts: Int32Array;

  /** The tables are made twice as large as a box needs, where a node has fewer than 2^d lower neighbours. */
  constructor(nodes: number, d: number, degree: number) {
    this.bits = Math.min(Math.max(d + 1, degree * d), MOST_SLOT_BITS, Math.floor(Math.log2(MOST_SLOTS / nodes)));
    const slots = nodes * 2 ** this.bits;
    // Large enough to hold a scalar matrix afterwards.
    const buffer = takeBuffer(Math.max(4 * (slots + nodes), 8 * nodes * 2 ** Math.min(d + 1, 4) * degree));
    this.counts = new Int32Array(buffer, 0, nodes);
    this.slots = new Int32Array(buffer, 4 * nodes, slots);
  }

  /** Adds the pairs within each simplex of a list. */
  add(list: Uint32Array, size: number): void {
    for (let from = 0; from < list.length; from += RUN * size)
      this.addRun(list, size, from, Math.min(list.length, from + RUN * size));
  }

  private addRun(list: Uint32Array, size: number, from: number, to: number): void {
    const { slots, bits } = this;
    for (let first = from; first < to; first += size) {
      for (let a = first + 1; a < first + size; a++) {
        const i = list[a] | 0;
        for (let b = first; b < a; b++) {
          const j = list[b] | 0;
          const high = Math.max(i, j);
          const low = Math.min(i, j);
          // Fibonacci hashing. On a regular mesh the differences repeat from node to node, and so do the branches taken.
          const home = Math.imul(high - low, 0x9e3779b1) >>> (32 - bits);
          if (slots[((high << bits) + home) | 0] !== low + 1 && low < high) this.insert(high, low, home);
        }
      }
    }
  }

  private insert(high: number, low: number, home: number): void {
    const { slots, bits } = this;
    for (let probe = 0; probe < PROBES; probe++) {
      const slot = (high << bits) + ((home + probe) & ((1 << bits) - 1));
      if (slots[slot] === low + 1) return;
      if (slots[slot] !== 0) continue;
      slots[slot] = low + 1;
      this.counts[high]++;
      this.counts[low]++;
      return;
    }
    this.rest.push(high);
    this.rest.push(low);
  }

  /** The pairs that found no slot, ascending and each once, as higher node · nodes + lower node. It counts them. */
  private leftOver(): Float64Array {
    const { counts, rest } = this;
    const keys = new Float64Array(rest.length / 2).map(
      (_, k) => rest.items[2 * k] * counts.length + rest.items[2 * k + 1],
    );
    const distinct = keys.sort().filter((key, k) => key !== keys[k - 1]);
    for (const key of distinct) {
      counts[Math.floor(key / counts.length)]++;
      counts[key % counts.length]++;
    }
    return distinct;
  }

  /** Rows are finished in order, so each learns of its higher neighbours in order too. */
  finish(): Pattern {
    const { slots, bits, counts } = this;
    const nodes = counts.length;
    const rest = this.leftOver();
    const start = new Uint32Array(nodes + 1);
    for (let i = 0; i < nodes; i++) start[i + 1] = start[i] + counts[i] + 1;
    const columns = new Uint32Array(start[nodes]);
    for (let i = 0, k = 0; i < nodes; i++) {
      let own = start[i];
      for (let slot = i << bits, end = (i + 1) << bits; slot < end; slot++)
        if (slots[slot] !== 0) columns[own++] = slots[slot] - 1;
      for (; k < rest.length && rest[k] < (i + 1) * nodes; k++) columns[own++] = rest[k] % nodes;
      sortRow(columns, start[i], own);
      for (let e = start[i]; e < own; e++) columns[counts[columns[e]]++] = i;
      columns[own] = i;
      counts[i] = own + 1;
    }
    giveBack(slots);
    return { start, columns };
  }
}

function build(mesh: Mesh): Pattern {
  const pairs = new Pairs(nodeCount(mesh), mesh.d, shapeElement(mesh, mesh.d).degree);
  // Simplices of lower dimension are nearly always faces of cells, but a tie between two nodes need not be.
  const lists = mesh.quadratic?.nodes ?? mesh.simplices;
  for (let k = lists.length - 1; k > 0; k--) if (lists[k].length > 0) pairs.add(lists[k], shapeElement(mesh, k).size);
  return pairs.finish();
}

const patterns = new WeakMap<Mesh, Pattern>();

/** Which nodes share a simplex. Built once for each mesh. */
export function patternOf(mesh: Mesh): Pattern {
  const pattern = patterns.get(mesh) ?? build(mesh);
  patterns.set(mesh, pattern);
  return pattern;
}
