import { Arena, addressesOf, inRuns } from "../kernels/arena.ts";
import { diagonalScales, type Level } from "./level.ts";

/** Marks the diagonal, and the couplings whose scaled size is at least `threshold` of the largest at both ends. */
export function strongCouplings(level: Level, threshold: number): Uint8Array {
  const { matrix, own } = level;
  const arena = Arena.of(own);
  const { findStrongest, markStrong } = arena.kernels;
  const strong = arena.allocate(Uint8Array, matrix.columns.length);
  const scales = diagonalScales(level);
  const strongest = arena.allocate(Float32Array, own.length);
  const scaled = [...addressesOf(matrix), scales.byteOffset, strongest.byteOffset] as const;
  inRuns(own.length, (from, to) => findStrongest(...scaled, matrix.width, from, to));
  inRuns(own.length, (from, to) => markStrong(...scaled, threshold, strong.byteOffset, matrix.width, from, to));
  arena.free(scales, strongest);
  return strong;
}

export interface Aggregates {
  count: number;
  /** −1 for a node that the smoother handles alone. */
  aggregateOf: Int32Array;
}

/**
 * Greedy aggregation (Vaněk, Mandel and Brezina, 1996). A node with no strong neighbour stays out, unless `keepLone`
 * is set and it has a weak one.
 */
export function aggregate({ matrix, own }: Level, strong: Uint8Array, keepLone: boolean): Aggregates {
  const arena = Arena.of(own);
  const { rootAggregates, joinAggregates } = arena.kernels;
  const aggregateOf = arena.allocate(Int32Array, own.length);
  const rootedIn = arena.filled(Int32Array, own.length, -1);
  const graph = [matrix.start.byteOffset, matrix.columns.byteOffset, strong.byteOffset, rootedIn.byteOffset] as const;
  let count = 0;
  inRuns(own.length, (from, to) => {
    count = rootAggregates(...graph, Number(keepLone), count, from, to);
  });
  inRuns(own.length, (from, to) => joinAggregates(...graph, aggregateOf.byteOffset, from, to));
  arena.free(rootedIn);
  return { count, aggregateOf };
}
