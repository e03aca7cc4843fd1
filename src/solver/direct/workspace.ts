import { enlarged, type Instance, instantiate } from "../kernels/program.ts";
import program from "./dense.as";

/** The exports of dense.as. Arrays are passed as byte addresses, and flags as 1 or 0. */
export interface Kernels extends Instance {
  clear(front: number, n: number, symmetric: number): void;
  /** Adds a packed contribution block, whose row and column k belong at `places[k]`. */
  extendAdd(front: number, n: number, block: number, size: number, places: number, symmetric: number): void;
  /**
   * Eliminates columns [from, to) as L D Lᵀ and updates the rest of the front. A column whose pivot is no larger than
   * `tiny`, or would let an entry grow by more than `growth`, changes places with a later one of the first `summed`, and
   * `ids` follows. Returns the number of pivots that the front then has, which is below `to` if the columns ran out.
   */
  eliminateSymmetric(
    front: number,
    n: number,
    summed: number,
    from: number,
    to: number,
    ids: number,
    scratch: number,
    tiny: number,
    growth: number,
  ): number;
  /**
   * Eliminates those of columns [from, to) that have, in the first `summed` rows, an entry of at least `threshold` times
   * their largest, and updates the rest of the front. `ids` holds n row and n column numbers, which follow the swaps.
   * Returns the number of pivots that the front then has, or -1 - j if no entry of column j is larger than `tiny`.
   */
  eliminateGeneral(
    front: number,
    n: number,
    summed: number,
    from: number,
    to: number,
    ids: number,
    scratch: number,
    tiny: number,
    threshold: number,
  ): number;
  /** Writes the Schur complement by columns, only its lower triangle if symmetric. `out` may overlap from below. */
  packContribution(front: number, n: number, pivots: number, out: number, symmetric: number): void;
  /** Writes eliminated columns [from, to) of L, or of Uᵀ, as a record at `out`. Returns the address after it. */
  writeRecord(front: number, n: number, from: number, to: number, ids: number, out: number, upper: number): number;
  /** One stretch of x = D⁻¹ L⁻¹ b, with the records in [first, end). Overwrites b. */
  forward(first: number, end: number, b: number, x: number, scratch: number): void;
  /** One stretch of x ← L⁻ᵀ x, with the records in [first, end). */
  backward(first: number, end: number, x: number, scratch: number): void;
  /** The same two for a pair of vectors, whose entries alternate. */
  forwardPair(first: number, end: number, b: number, x: number, scratch: number): void;
  backwardPair(first: number, end: number, x: number, scratch: number): void;
}

/** WebAssembly memory cannot shrink, so a workspace that has grown past this is left to the garbage collector. */
const KEPT_BYTES = 64 * 2 ** 20;
/** Room costs nothing until it is written to, and enlarging costs a copy. */
const HEADROOM = 1.5;
/** Addresses stay below 2³¹. */
export const WORKSPACE_BYTES = 2 ** 31 - 2 ** 20;

/** No larger front fits. */
export const MOST_ROWS = 2 ** 14;

let idle: Workspace | undefined;

/** The kernels with their memory. */
export class Workspace {
  kernels: Kernels;
  reals = new Float64Array(0);
  integers = new Int32Array(0);

  private constructor(kernels: Kernels) {
    this.kernels = kernels;
  }

  /** For one factorization at a time, until `release`. */
  static async acquire(): Promise<Workspace> {
    const kept = idle;
    idle = undefined;
    return kept ?? Workspace.create();
  }

  static async create(): Promise<Workspace> {
    return new Workspace(await instantiate<Kernels>(program));
  }

  release(): void {
    if (this.reals.byteLength <= KEPT_BYTES) idle = this;
  }

  /** Makes room for `count` reals, which may replace the kernels and both views. Throws a RangeError if there is none. */
  reserve(count: number): void {
    if (count <= this.reals.length) return;
    if (8 * count > WORKSPACE_BYTES) throw new RangeError("The frontal matrices outgrew WebAssembly's memory.");
    this.kernels = enlarged(this.kernels, Math.min(HEADROOM * 8 * count, WORKSPACE_BYTES));
    const { memory } = this.kernels;
    this.reals = new Float64Array(memory.buffer);
    this.integers = new Int32Array(memory.buffer);
  }
}
