import { exponentOf, fromHighWord, head, highWord, horner, LEAST_NORMAL, SUBNORMAL_SHIFT, scaled } from "./bits.ts";
import { exp, exponentialTerm, FRACTION, log } from "./exponential.ts";

/** With s = (m − c)/(m + c), (3/2) ln(m/c) = s·(3 + s² + s⁴·L(s²)). */
const LOGARITHM = [
  0.5999999999999946, 0.4285714285785502, 0.33333332981837743, 0.272728123808534, 0.23066074577556175,
  0.20697501780033842,
];

/** Constants as a short head, whose products with other heads are exact, and a tail. */
const SCALE = { whole: 0.9617966939259756, head: 0.9617967009544373, tail: -7.028461650952758e-9 };
const LN2 = { head: 0.6931471824645996, tail: -1.904654299957768e-9 };

/** The centres c, with log₂ c. SCALE is 2/(3 ln 2). */
const ONE = { centre: 1, head: 0, tail: 0 };
const THREE_HALVES = { centre: 1.5, head: 0.5849624872207642, tail: 1.350039202129749e-8 };

/** The fractions of √(3/2) and √3, in units of 2⁻²⁰. Between them, the centre is 3/2. */
const [MIDDLE_FROM, MIDDLE_TO] = [0x3988e, 0xbb67a];

/** Where `longLog2` leaves its head and its tail. */
const logarithm = new Float64Array(2);

/** log₂ x to some 70 bits, since a large exponent magnifies its error. */
function longLog2(x: number): void {
  const shift = x < LEAST_NORMAL ? SUBNORMAL_SHIFT : 0;
  const normal = scaled(x, shift);
  const fraction = highWord(normal) & FRACTION;
  const exponent = exponentOf(normal) + (fraction >= MIDDLE_TO ? 1 : 0);
  const m = scaled(normal, -exponent);
  const near = fraction > MIDDLE_FROM && fraction < MIDDLE_TO ? THREE_HALVES : ONE;

  const difference = m - near.centre;
  const inverse = 1 / (m + near.centre);
  const s = difference * inverse;
  const sHead = head(s);
  // m + c, from the upper word of m alone.
  const sumHead = fromHighWord(((highWord(m) >> 1) | 0x20000000) + (near === ONE ? 0x80000 : 0xc0000));
  const sTail = inverse * (difference - sHead * sumHead - sHead * (m - (sumHead - near.centre)));

  const rest = s * s * (s * s) * horner(s * s, LOGARITHM) + sTail * (sHead + s);
  const seriesHead = head(3 + sHead * sHead + rest);
  const seriesTail = rest - (seriesHead - 3 - sHead * sHead);
  const high = sHead * seriesHead;
  const low = sTail * seriesHead + seriesTail * s;
  const productHead = head(high + low);
  const scaledHead = SCALE.head * productHead;
  const scaledTail = SCALE.tail * productHead + (low - (productHead - high)) * SCALE.whole + near.tail;

  const whole = exponent - shift;
  logarithm[0] = head(scaledHead + scaledTail + near.head + whole);
  logarithm[1] = scaledTail - (logarithm[0] - whole - near.head - scaledHead);
}

/** Past this, 2ˣ is 0 or ∞. */
const FAR = 1100;

/** 2^(high + low) */
function longExp2(high: number, low: number): number {
  const sum = low + high;
  if (Math.abs(sum) > FAR) return sum > 0 ? Infinity : 0;
  const whole = head(Math.abs(sum)) > 0.5 ? Math.sign(sum) * Math.round(Math.abs(sum)) : 0;
  const part = head(low + (high - whole));
  const rHead = part * LN2.head;
  const rTail = (low - (part - (high - whole))) * Math.LN2 + part * LN2.tail;
  const r = rHead + rTail;
  const dr = rTail - (r - rHead);
  const c = exponentialTerm(r);
  return scaled(1 - ((r * c) / (c - 2 - (dr + r * dr)) - r), whole);
}

/** Past this exponent, only a base within rounding of 1 gives a number in range. */
const STEEP = 2 ** 31;

export function pow(x: number, y: number): number {
  if (y === 2) return x * x;
  if (y === 1) return x;
  if (y === -1) return 1 / x;
  // The language fixes these results exactly.
  if (x === 0 || y === 0 || !Number.isFinite(x) || !Number.isFinite(y)) return x ** y;
  if (y === 0.5) return Math.sqrt(x);
  if (x < 0 && !Number.isInteger(y)) return Number.NaN;
  const sign = x < 0 && y % 2 !== 0 ? -1 : 1;
  if (Math.abs(y) > STEEP) return sign * exp(y * log(Math.abs(x)));
  longLog2(Math.abs(x));
  const yHead = head(y);
  return sign * longExp2(yHead * logarithm[0], (y - yHead) * logarithm[0] + y * logarithm[1]);
}

/** A Newton step after the power makes it exact for cubes. */
export function cbrt(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return x;
  const root = Math.sign(x) * pow(Math.abs(x), 1 / 3);
  return root - (root - x / (root * root)) / 3;
}

/** Scaled by the largest part against overflow, and summed with Kahan's correction. */
export function hypot(x: number, y: number, z?: number): number {
  const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z ?? 0));
  if (largest === 0 || largest === Infinity) return largest;
  const first = (x / largest) * (x / largest);
  const second = (y / largest) * (y / largest);
  const sum = first + second;
  const lost = sum - first - second;
  return Math.sqrt(z === undefined ? sum : sum + ((z / largest) * (z / largest) - lost)) * largest;
}
