const bytes = new DataView(new ArrayBuffer(8));

/** Spreads each bit of a word over all the others. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  const second = Math.imul(first ^ (first >>> 15), 0x735a2d97);
  return second ^ (second >>> 15);
}

function absorb(word: number, value: number): number {
  // Adding 0 makes −0 and 0 the same place.
  bytes.setFloat64(0, value + 0);
  return scramble(scramble(word ^ bytes.getInt32(0)) ^ bytes.getInt32(4));
}

/** A number that looks uniform on [0, 1) and depends on the bits of two others alone, so that every engine agrees. */
export const hash = (a: number, b: number): number => (absorb(absorb(0x3c6ef372, a), b) >>> 0) / 2 ** 32;
