import { exponentOf, highWord, horner, LEAST_NORMAL, SUBNORMAL_SHIFT, scaled } from "./bits.ts";

/** ln 2 as a piece of 32 bits, whose product with an exponent is exact, and the rest. */
const [LN2_HEAD, LN2_TAIL] = [0.6931471803691238, 1.9082149292705877e-10];

const EXPONENTIAL = [
  0.16666666666666602, -0.0027777777777015593, 6.613756321437934e-5, -1.6533902205465252e-6, 4.1381367970572385e-8,
];

/** The c with eʳ = 1 + r + rc/(2 − c), for |r| up to ½ ln 2. */
export const exponentialTerm = (r: number): number => r - r * r * horner(r * r, EXPONENTIAL);

/** Past this, eˣ is 0 or ∞. */
const FAR = 750;

/** Below this, x²/2 is lost in the rounding of 1 + x. */
const TINY = 1 / (1 << 28);

/** The upper word of ½ ln 2. */
const HALF_LN2 = 0x3fd62e42;

export function exp(x: number): number {
  if (x === 1) return Math.E;
  if (Math.abs(x) < TINY) return 1 + x;
  if (!(Math.abs(x) < FAR)) return Math.max(0, x * Infinity);
  const k = highWord(Math.abs(x)) > HALF_LN2 ? Math.trunc(Math.LOG2E * x + Math.sign(x) / 2) : 0;
  const high = x - k * LN2_HEAD;
  const low = k * LN2_TAIL;
  const r = high - low;
  const c = exponentialTerm(r);
  return scaled(1 - (low - (r * c) / (2 - c) - high), k);
}

/** With s = f/(2 + f), ln(1 + f) = 2s + s·R(s²). These are R's terms, alternately, in s⁴. */
const LOGARITHM_ODD = [0.6666666666666735, 0.2857142874366239, 0.1818357216161805, 0.14798198605116586];
const LOGARITHM_EVEN = [0.3999999999940942, 0.22222198432149784, 0.15313837699209373];

/** Fractions, in units of 2⁻²⁰: of √2, and of the ends of the stretch round it where f²/2 is best kept apart. */
const [ROOT_TWO, WIDE_FROM, WIDE_TO] = [0x6a09c, 0x6147a, 0x6b851];
export const FRACTION = 0xfffff;

function logOfNormal(x: number, shift: number): number {
  const fraction = highWord(x) & FRACTION;
  const exponent = exponentOf(x) + (fraction >= ROOT_TWO ? 1 : 0);
  const f = scaled(x, -exponent) - 1;
  const k = exponent - shift;
  const s = f / (2 + f);
  const square = s * s;
  const fourth = square * square;
  const rest = square * horner(fourth, LOGARITHM_ODD) + fourth * horner(fourth, LOGARITHM_EVEN);
  if (fraction < WIDE_FROM || fraction > WIDE_TO) return k * LN2_HEAD - (s * (f - rest) - k * LN2_TAIL - f);
  const half = 0.5 * f * f;
  return k * LN2_HEAD - (half - (s * (half + rest) + k * LN2_TAIL) - f);
}

export function log(x: number): number {
  if (x === 0) return -Infinity;
  if (!(x > 0 && x < Infinity)) return Math.sqrt(x);
  return x < LEAST_NORMAL ? logOfNormal(scaled(x, SUBNORMAL_SHIFT), SUBNORMAL_SHIFT) : logOfNormal(x, 0);
}

/** ln(1 + x), by Kahan's trick: the rounding of 1 + x cancels in the quotient. */
function log1p(x: number): number {
  const sum = 1 + x;
  return sum === 1 || sum === Infinity ? x : log(sum) * (x / (sum - 1));
}

/** eˣ − 1, likewise, for |x| up to LARGE. */
function expm1(x: number): number {
  const power = exp(x);
  return power === 1 ? x : (power - 1) * (x / log(power));
}

/** Past this, e⁻ˣ is lost in the rounding of eˣ. */
const LARGE = 20;

/** eˣ/2, which is finite a little longer than eˣ. */
const halfExp = (x: number) => 0.5 * exp(x / 2) * exp(x / 2);

export function sinh(x: number): number {
  if (Math.abs(x) > LARGE) return Math.sign(x) * halfExp(Math.abs(x));
  const rise = expm1(Math.abs(x));
  return Math.sign(x) * 0.5 * (rise + rise / (rise + 1));
}

export const cosh = (x: number): number => (Math.abs(x) > LARGE ? halfExp(Math.abs(x)) : 0.5 * (exp(x) + exp(-x)));

export function tanh(x: number): number {
  if (Math.abs(x) > LARGE) return Math.sign(x);
  const rise = expm1(2 * Math.abs(x));
  return (Math.sign(x) * rise) / (rise + 2);
}

/** Past this, 1 is lost in the rounding of x². */
const HUGE = 2 ** 28;

export function asinh(x: number): number {
  const size = Math.abs(x);
  if (size > HUGE) return Math.sign(x) * (log(size) + Math.LN2);
  return Math.sign(x) * log1p(size + (x * x) / (1 + Math.sqrt(1 + x * x)));
}

export const acosh = (x: number): number =>
  x > HUGE ? log(x) + Math.LN2 : log1p(x - 1 + Math.sqrt(x - 1) * Math.sqrt(x + 1));

export const atanh = (x: number): number => Math.sign(x) * 0.5 * log1p((2 * Math.abs(x)) / (1 - Math.abs(x)));

/** Exact for powers of two. */
export function log2(x: number): number {
  const value = log(x) / Math.LN2;
  const whole = Math.round(value);
  return Number.isFinite(value) && scaled(1, whole) === x ? whole : value;
}

/** Exact for the numbers nearest to powers of ten. */
export function log10(x: number): number {
  const value = log(x) / Math.LN10;
  const whole = Math.round(value);
  const close = Math.abs(value - whole) < 1e-12;
  return close && Number(`1e${whole}`) === x ? whole : value;
}
