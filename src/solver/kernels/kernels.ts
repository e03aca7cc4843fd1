import type { Instance } from "./program.ts";

/** Where an array starts in the kernels' memory, in bytes. */
type At = number;
type Pattern = [start: At, columns: At];
export type Matrix = [...Pattern, values: At];
/** The rows to work on. */
type Rows = [from: number, to: number];
/** The unknowns a node on a level, and on the one below. */
type Sizes = [m: number, k: number];

type Sweep = [...Matrix, own: At, inverse: At, b: At, x: At, ...Rows];
type Restriction = [...Matrix, own: At, ...prolongation: Matrix, x: At, coarse: At, ...Rows];
type Galerkin = [arrays: At, ...coarse: Matrix, room: number, ...Rows];

/** The exports of sparse.as. Flags are 1 or 0. A kernel for scalars ignores the sizes that its twin for blocks takes. */
export interface Kernels extends Instance {
  dot(x: At, y: At, length: number): number;
  /** y = α y + β x */
  combine(y: At, alpha: number, beta: number, x: At, length: number): void;
  /** y_i = a_i x_i */
  multiplyEntries(y: At, a: At, x: At, length: number): void;

  /** y = A x, or y += A x. */
  multiplyBlocks(...args: [...Matrix, x: At, y: At, add: number, ...Rows, height: number, width: number]): void;
  multiplyScalars: Kernels["multiplyBlocks"];
  /** A forward Gauss-Seidel sweep from x = 0, which reads only the lower triangle. */
  sweepBlocksForward(...args: [...Sweep, m: number]): void;
  sweepScalarsForward: Kernels["sweepBlocksForward"];
  /** coarse += Pᵀ (b − A x) for the x of that sweep, whose residual comes from the upper triangle alone. */
  restrictBlocks(...args: [...Restriction, ...Sizes]): void;
  restrictScalars: Kernels["restrictBlocks"];
  /** A backward Gauss-Seidel sweep. */
  sweepBlocksBack(...args: [...Sweep, m: number]): void;
  sweepScalarsBack: Kernels["sweepBlocksBack"];

  /** Drops the upper triangle, in place. */
  keepLower(...args: [...Matrix, blockSize: number, rows: number]): void;
  /** y = A x, from the lower triangle of a symmetric A. */
  multiplyLowerBlocks(...args: [...Matrix, x: At, y: At, rows: number, m: number]): void;
  multiplyLowerScalars: Kernels["multiplyLowerBlocks"];
  /** A sweep with such a triangle: forward from x = 0, or `back` from `upper` = 0. Forward, it leaves U x in `upper`. */
  sweepLowerBlocks(
    ...args: [...Matrix, inverse: At, b: At, x: At, upper: At, rows: number, back: number, m: number]
  ): void;
  sweepLowerScalars: Kernels["sweepLowerBlocks"];
  /** coarse −= Pᵀ upper, which restricts the forward sweep's residual, and upper = 0. */
  drainBlocks(...args: [...prolongation: Matrix, upper: At, coarse: At, rows: number, ...Sizes]): void;
  drainScalars: Kernels["drainBlocks"];

  /** 1 / √|A_uu| for each unknown, or 0. */
  findScales(values: At, own: At, scales: At, m: number, ...rows: Rows): void;
  /** max_i Σ_j |A_ij / A_ii| of a scalar matrix. */
  largestRowSum(start: At, values: At, inverse: At, ...rows: Rows): number;
  /** Each node's strongest coupling, as an f32. */
  findStrongest(...args: [...Matrix, scales: At, strongest: At, m: number, ...Rows]): void;
  markStrong(...args: [...Matrix, scales: At, strongest: At, threshold: number, strong: At, m: number, ...Rows]): void;
  /** Makes an aggregate of each node that is free with all its strong neighbours. Returns how many there then are. */
  rootAggregates(...args: [...Pattern, strong: At, rootedIn: At, keepLone: number, count: number, ...Rows]): number;
  /** Gives each node that is left to the aggregate of a strong neighbour. */
  joinAggregates(...args: [...Pattern, strong: At, rootedIn: At, aggregateOf: At, ...Rows]): void;

  /** Finds where the rows of P start. `seenIn` has a −1 for each aggregate at first, and so has `placeOf` below. */
  countProlongation(
    ...args: [...Pattern, strong: At, aggregateOf: At, seenIn: At, start: At, m: number, ...Rows]
  ): void;
  smoothProlongation(
    ...args: [
      ...Matrix,
      inverse: At,
      strong: At,
      aggregateOf: At,
      tentative: At,
      omega: number,
      placeOf: At,
      ...prolongation: Matrix,
      ...Sizes,
      ...Rows,
    ]
  ): void;

  /** Counts the entries in each column. */
  countColumns(...args: [...Pattern, counts: At, ...Rows]): void;
  /** Lists the rows of column j from `next[j]` on, and moves that along. */
  listColumns(...args: [...Pattern, next: At, rows: At, ...Rows]): void;
  /** Writes rows of Pᵀ A P. Returns `to`, or the first row that does not fit into `room` entries. */
  galerkinBlocks(...args: [...Galerkin, ...Sizes]): number;
  galerkinScalars: Kernels["galerkinBlocks"];
}
