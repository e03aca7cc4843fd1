import { type CsrMatrix, rowCount } from "../sparse.ts";
import { trapezoid } from "./assembly-tree.ts";
import type { Factors, Pair } from "./factors.ts";
import { MOST_ROWS, Workspace } from "./workspace.ts";

/** Records gather in the workspace until they fill this many reals. A chunk of that size stays in the cache. */
const CHUNK = 8192;
const RECORD_WIDTH = 16;
/** The longest chunk: nearly full, and then one more record with its ids. */
const CHUNK_ROOM = CHUNK + (RECORD_WIDTH + 1) * MOST_ROWS;

/** The reals at the start of a factorization's workspace where records gather. */
export const RECORD_ROOM = 2 * CHUNK_ROOM;

/** Where a right-hand side stands in the workspace, after the chunk and the scratch. */
const RIGHT_HAND_SIDE = CHUNK_ROOM + 2 * MOST_ROWS + 2;

interface Parts extends Pick<Factors, "entries" | "negatives"> {
  unknowns: number;
  /** The chunks of L and those of Uᵀ, which may be the same. */
  triangles: Float64Array[][];
  /** The unknowns that are in no front, and their entries. */
  isolated: Int32Array;
  diagonal: Float64Array;
}

/** Substitution never pauses, so all factors share one workspace for it. */
let shared: Promise<Workspace> | undefined;

/**
 * A = L D U with unit triangles, as chunks of the records that dense.as describes. They are ordinary arrays, which the
 * garbage collector frees, and pass through WebAssembly's memory one at a time: a browser grants few such memories.
 */
class FrontalFactors implements Factors {
  readonly entries: number;
  readonly negatives: number | undefined;
  private readonly parts: Parts;
  private readonly space: Workspace;

  constructor(parts: Parts, space: Workspace) {
    this.entries = parts.entries;
    this.negatives = parts.negatives;
    this.parts = parts;
    this.space = space;
    space.reserve(RIGHT_HAND_SIDE + 2 * parts.unknowns);
  }

  solve(b: Float64Array, x: Float64Array, transposed: boolean): void {
    this.space.reals.set(b, RIGHT_HAND_SIDE);
    x.set(this.substitute(1, transposed));
  }

  pair(): Pair {
    const length = 2 * this.parts.unknowns;
    this.space.reserve(RIGHT_HAND_SIDE + 2 * length);
    const b = this.space.reals.subarray(RIGHT_HAND_SIDE, RIGHT_HAND_SIDE + length);
    return { b, solve: () => this.substitute(2, false) };
  }

  /** Solves for the one or two right-hand sides in the workspace. The solution follows them there. */
  private substitute(width: 1 | 2, transposed: boolean): Float64Array {
    const { triangles, unknowns, isolated, diagonal } = this.parts;
    const { reals, kernels } = this.space;
    const forward = width === 1 ? kernels.forward : kernels.forwardPair;
    const backward = width === 1 ? kernels.backward : kernels.backwardPair;
    const solution = RIGHT_HAND_SIDE + width * unknowns;
    const lower = triangles[transposed ? 1 : 0];
    const upper = triangles[transposed ? 0 : 1];
    for (let c = 0; c < lower.length; c++) {
      reals.set(lower[c]);
      forward(0, lower[c].byteLength, 8 * RIGHT_HAND_SIDE, 8 * solution, 8 * CHUNK_ROOM);
    }
    for (let c = upper.length - 1; c >= 0; c--) {
      reals.set(upper[c]);
      backward(0, upper[c].byteLength, 8 * solution, 8 * CHUNK_ROOM);
    }
    for (let k = 0; k < isolated.length; k++) {
      for (let i = width * isolated[k], end = i + width; i < end; i++) {
        reals[solution + i] = reals[RIGHT_HAND_SIDE + i] / diagonal[k];
      }
    }
    return reals.subarray(solution, solution + width * unknowns);
  }
}

/** Collects the eliminated columns of the fronts. */
export class FactorWriter {
  entries = 0;
  private negatives = 0;
  private readonly discard: boolean;
  private readonly space: Workspace;
  /** L, and Uᵀ unless it is L. */
  private readonly triangles: Float64Array[][];
  /** Where each triangle's unfinished chunk ends, in bytes. */
  private readonly ends = [0, 8 * CHUNK_ROOM];

  constructor(space: Workspace, symmetric: boolean, discard = false) {
    this.space = space;
    this.discard = discard;
    this.triangles = symmetric ? [[]] : [[], []];
  }

  /** `front` and `ids` are byte addresses. */
  write(front: number, n: number, pivots: number, ids: number): void {
    const { ends, triangles } = this;
    const { reals } = this.space;
    for (let k = 0, at = front / 8; k < pivots; k++, at += n + 1) if (reals[at] < 0) this.negatives++;
    if (this.discard) return;
    for (let t = 0; t < triangles.length; t++) {
      for (let k = 0; k < pivots; k += RECORD_WIDTH) {
        ends[t] = this.space.kernels.writeRecord(front, n, k, Math.min(pivots, k + RECORD_WIDTH), ids, ends[t], t);
        if (ends[t] >= 8 * (t * CHUNK_ROOM + CHUNK)) this.flush(t);
      }
      this.entries += trapezoid(n, pivots);
    }
  }

  private flush(t: number): void {
    this.triangles[t].push(this.space.reals.slice(t * CHUNK_ROOM, this.ends[t] / 8));
    this.ends[t] = 8 * t * CHUNK_ROOM;
  }

  async finish(matrix: CsrMatrix, isolated: Int32Array): Promise<Factors> {
    for (let t = 0; t < this.triangles.length; t++) this.flush(t);
    const [lower, upper = lower] = this.triangles;
    shared ??= Workspace.create().catch((error) => {
      shared = undefined;
      throw error;
    });
    const diagonal = Float64Array.from(isolated, (u) => matrix.values[matrix.start[u]]);
    const negatives = diagonal.reduce((count, pivot) => count + Number(pivot < 0), this.negatives);
    const parts = { triangles: [lower, upper], unknowns: rowCount(matrix), isolated, diagonal };
    const entries = this.entries + isolated.length;
    return new FrontalFactors({ ...parts, entries, negatives: upper === lower ? negatives : undefined }, await shared);
  }
}
