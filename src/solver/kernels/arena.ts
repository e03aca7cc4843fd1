import { VfemError } from "../../support/errors.ts";
import type { BlockMatrix } from "../sparse.ts";
import type { Kernels, Matrix } from "./kernels.ts";
import { instantiate, PAGE_BYTES } from "./program.ts";
import program from "./sparse.as";

export type Numbers = Float64Array | Float32Array | Uint32Array | Int32Array | Uint8Array;

interface Kind<T> {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

/** All that 32-bit addresses reach. */
const MOST_BYTES = 2 ** 32 - 2 * PAGE_BYTES;
/** Arrays start on a cache line. */
const aligned = (bytes: number) => 64 * Math.ceil(bytes / 64);

export class OutOfRoom extends VfemError {
  constructor() {
    super("limit", "There is not enough memory for it. Use a coarser mesh.");
  }
}

const arenas = new WeakMap<ArrayBufferLike, Arena>();

/**
 * The sparse kernels with a memory of their own, from which ordinary typed arrays are cut. It never grows, since that
 * would detach them; room costs nothing until it is written to, so it is made large. The garbage collector frees it
 * with its last array. Until then `free` lets a later array take the place of a spent one, which is worth the trouble
 * because the first write to a page can cost fifty times as much as any later one.
 */
export class Arena {
  readonly kernels: Kernels;
  readonly bytes: number;
  private readonly buffer: ArrayBuffer;
  private top = 0;
  /** What has been freed, by address. */
  private readonly holes: { at: number; size: number }[] = [];
  private readonly vectors = new Map<string, Float64Array>();

  private constructor(kernels: Kernels) {
    this.kernels = kernels;
    this.buffer = kernels.memory.buffer;
    this.bytes = this.buffer.byteLength;
    this.clear();
    arenas.set(this.buffer, this);
  }

  /** An arena of so many bytes, or of half as many if a small device grants no more. */
  static async create(bytes: number): Promise<Arena> {
    for (const share of [1, 0.7, 0.5]) {
      try {
        return new Arena(await instantiate<Kernels>(program, PAGE_BYTES + share * Math.min(bytes, MOST_BYTES)));
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
    }
    throw new OutOfRoom();
  }

  /** The arena that holds the array, if any does. */
  static holding(array: Numbers): Arena | undefined {
    return arenas.get(array.buffer);
  }

  /** The same, for arrays that are known to be in one. */
  static of(array: Numbers, ...others: Numbers[]): Arena {
    const arena = Arena.holding(array);
    if (!arena || !others.every((other) => arena.holds(other))) throw new Error("The arrays are not in one arena.");
    return arena;
  }

  /** A new and empty arena, about twice as large. */
  async larger(): Promise<Arena> {
    const next = await Arena.create(2 * this.bytes);
    if (next.bytes < 1.2 * this.bytes) throw new OutOfRoom();
    return next;
  }

  holds(array: Numbers): boolean {
    return array.buffer === this.buffer;
  }

  /** Throws unless so many bytes can still be allocated. */
  require(bytes: number): void {
    if (this.top + bytes > this.bytes) throw new OutOfRoom();
  }

  /** An array with whatever was there before. */
  allocate<T extends Numbers>(kind: Kind<T>, length: number): T {
    const size = aligned(length * kind.BYTES_PER_ELEMENT);
    const hole = this.holes.find((hole) => hole.size >= size || hole.at + hole.size === this.top);
    const at = hole?.at ?? this.top;
    if (at + size > this.bytes) throw new OutOfRoom();
    this.top = Math.max(this.top, at + size);
    if (hole && hole.size > size) Object.assign(hole, { at: at + size, size: hole.size - size });
    else if (hole) this.holes.splice(this.holes.indexOf(hole), 1);
    return new kind(this.buffer, at, length);
  }

  filled<T extends Numbers>(kind: Kind<T>, length: number, value: number): T {
    return this.allocate(kind, length).fill(value) as T;
  }

  /** The array itself if it is here, and else a copy that is. */
  adopt<T extends Numbers>(array: T): T {
    if (this.holds(array)) return array;
    const copy = this.allocate(array.constructor as unknown as Kind<T>, array.length);
    copy.set(array);
    return copy;
  }

  adoptMatrix(matrix: BlockMatrix): BlockMatrix {
    const { start, columns, values } = matrix;
    if ([start, columns, values].every((array) => this.holds(array))) return matrix;
    return { ...matrix, start: this.adopt(start), columns: this.adopt(columns), values: this.adopt(values) };
  }

  /** The arrays must not be used again. */
  free(...arrays: Numbers[]): void {
    const { holes } = this;
    for (const array of arrays) {
      if (this.holds(array) && array.length > 0) holes.push({ at: array.byteOffset, size: aligned(array.byteLength) });
    }
    holes.sort((a, b) => a.at - b.at);
    for (let k = holes.length - 1; k > 0; k--) {
      if (holes[k - 1].at + holes[k - 1].size === holes[k].at) holes[k - 1].size += holes.splice(k, 1)[0].size;
    }
  }

  /** Frees every array. */
  clear(): void {
    // The first page holds the kernels' own data.
    this.top = PAGE_BYTES;
    this.holes.length = 0;
    this.vectors.clear();
  }

  /** The same vector whenever it is asked for by this name and length. */
  named(name: string, length: number): Float64Array {
    const key = `${name} ${length}`;
    const vector = this.vectors.get(key) ?? this.allocate(Float64Array, length);
    this.vectors.set(key, vector);
    return vector;
  }
}

/** Work vectors beside a matrix, in its arena if it has one. All who ask share those, as one solve runs at a time. */
export function vectorsFor({ values }: BlockMatrix, count: number, length: number): Float64Array[] {
  const arena = Arena.holding(values);
  return Array.from({ length: count }, (_, k) => arena?.named(`work ${k}`, length) ?? new Float64Array(length));
}

/** A matrix in an arena, as the kernels take it. */
export const addressesOf = ({ start, columns, values }: BlockMatrix): Matrix => [
  start.byteOffset,
  columns.byteOffset,
  values.byteOffset,
];

/** Engines optimize a kernel between calls, never during one, so a long pass goes in runs of this many rows. */
const RUN = 4096;

export function inRuns(rows: number, kernel: (from: number, to: number) => void): void {
  for (let from = 0; from < rows; from += RUN) kernel(from, Math.min(rows, from + RUN));
}
