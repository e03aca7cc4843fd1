/**
 * Large buffers that have served their purpose, for the next that needs one: the first write to fresh memory can cost
 * fifty times as much as any later one. The garbage collector may take them at any time between tasks.
 */
let spares = new WeakRef<ArrayBuffer[]>([]);

/** Smaller buffers come from memory that the system's allocator reuses by itself. */
const LEAST_BYTES = 2 ** 20;
const MOST_SPARES = 8;
/** An array keeps its whole buffer alive, so it takes none that is more than this much too large. */
const SLACK = 1.5;

/** A buffer of at least so many bytes, which are zeros. */
export function takeBuffer(bytes: number): ArrayBuffer {
  const kept = spares.deref() ?? [];
  const found = kept.findIndex(({ byteLength }) => byteLength >= bytes && byteLength <= SLACK * bytes);
  if (found < 0) return new ArrayBuffer(bytes);
  const [buffer] = kept.splice(found, 1);
  new Uint8Array(buffer, 0, bytes).fill(0);
  return buffer;
}

/** Zeros, which may be only the start of their buffer. */
export const takeReals = (length: number): Float64Array => new Float64Array(takeBuffer(8 * length), 0, length);

/** Nothing may read or write these arrays again, or any other that shares a buffer with them. */
export function giveBack(...arrays: ArrayBufferView[]): void {
  const large = arrays.map(({ buffer }) => buffer as ArrayBuffer).filter(({ byteLength }) => byteLength >= LEAST_BYTES);
  if (large.length === 0) return;
  const kept = spares.deref() ?? [];
  if (spares.deref() !== kept) spares = new WeakRef(kept);
  kept.unshift(...large);
  kept.splice(MOST_SPARES);
}
