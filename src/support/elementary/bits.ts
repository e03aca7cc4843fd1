const word = new DataView(new ArrayBuffer(8));

/** The upper half of a number's bits: its sign, its exponent and the first 20 bits of its fraction. */
export function highWord(x: number): number {
  word.setFloat64(0, x);
  return word.getInt32(0);
}

/** The number with this upper half and a lower half of zeros. */
export function fromHighWord(high: number): number {
  word.setInt32(0, high);
  word.setInt32(4, 0);
  return word.getFloat64(0);
}

/** x cut to 21 significant bits, so that the product of two such numbers is exact. */
export const head = (x: number): number => fromHighWord(highWord(x));

const BIAS = 1023;

/** The k with 2ᵏ ≤ |x| < 2ᵏ⁺¹, for a normal number. */
export const exponentOf = (x: number): number => ((highWord(x) >> 20) & 0x7ff) - BIAS;

const twoTo = (k: number) => fromHighWord((k + BIAS) << 20);

/** x·2ᵏ for |k| up to 2000, in two steps since 2ᵏ itself may be out of range. */
export const scaled = (x: number, k: number): number => x * twoTo(k >> 1) * twoTo(k - (k >> 1));

/** Multiplying by 2 to this power makes any subnormal number normal. */
export const SUBNORMAL_SHIFT = 54;

export const LEAST_NORMAL = twoTo(1 - BIAS);

/** c₀ + x(c₁ + x(c₂ + …)) */
export function horner(x: number, coefficients: readonly number[]): number {
  let sum = coefficients[coefficients.length - 1];
  for (let k = coefficients.length - 2; k >= 0; k--) sum = coefficients[k] + x * sum;
  return sum;
}
