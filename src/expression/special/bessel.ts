import { elementary } from "../../support/elementary.ts";

/* Bessel functions of a real order ν at a real x. They are NaN where their value is complex. */

/** The recurrences take a step for each unit of the order, and expressions arrive in links. */
const HIGHEST_ORDER = 1000;

/** A term this much smaller than its sum changes no bit of it. */
const NEGLIGIBLE = 1e-17;

/** e^−40 is below that too. */
const DECAYED = 40;

/** Up to here the alternating series of J loses about one digit. */
const SERIES_REACH = 4;

/** I overflows, and K underflows, before this at every order allowed. */
const OUT_OF_RANGE = 1500;

/** A recurrence that grows past this is scaled back, long before it overflows. */
const RESCALE = 1e100;

/** B₂ₖ / 2k(2k − 1), which reach f64 from the argument STIRLING_FROM on. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];
const STIRLING_FROM = 10;

/** Γ(1 + f) for 0 ≤ f < 1. */
function factorial(f: number): number {
  let shift = 1;
  for (let k = 1; k < STIRLING_FROM; k++) shift *= f + k;
  const z = f + STIRLING_FROM;
  const correction = STIRLING.reduceRight((sum, coefficient) => coefficient + sum / (z * z)) / z;
  return (Math.sqrt((2 * Math.PI) / z) * elementary.pow(z, z) * elementary.exp(correction - z)) / shift;
}

/** (x/2)^f / Γ(1 + f) */
const leadingTerm = (f: number, x: number) => (f === 0 ? 1 : elementary.pow(x / 2, f) / factorial(f));

/** Σ (±1)ᵏ (x/2)^(ν+2k) / k! Γ(ν+k+1): J with the sign −1, and I with +1. */
function series(order: number, x: number, sign: number): number {
  const half = x / 2;
  const whole = Math.floor(order);
  const fraction = order - whole;
  let term = leadingTerm(fraction, x);
  for (let k = 1; k <= whole; k++) term *= half / (fraction + k);
  let sum = term;
  for (let k = 1; Math.abs(term) > NEGLIGIBLE * Math.abs(sum); k++) {
    term *= (sign * half * half) / (k * (k + order));
    sum += term;
  }
  return sum;
}

/** Of the trapezoid rule, which is then exact in f64: the integrands below are analytic, and 1/√x wide for large x. */
const stepFor = (x: number) => 0.4 / Math.sqrt(x + 8);

/**
 * J and Y at the orders f and f + 1, from Hankel's integral along its path of steepest descent. With g = atan sinh s,
 * J + iY = (e^(ix) / πi) ∫ exp(−x sinh s tanh s − νs − iν(π/2 + g)) (1 + i sech s) ds.
 */
function hankel(f: number, x: number): { j: number[]; y: number[] } {
  const step = stepFor(x);
  const real = [0, 0];
  const imaginary = [0, 0];
  for (const direction of [1, -1]) {
    for (let k = direction > 0 ? 0 : 1; ; k++) {
      const s = direction * k * step;
      const sinh = elementary.sinh(s);
      const cosh = elementary.cosh(s);
      const tanh = sinh / cosh;
      const decay = x * sinh * tanh;
      if (!(decay < DECAYED + 2 * Math.abs(s))) break;
      const size = elementary.exp(-decay - f * s);
      const angle = f * (Math.PI / 2 + elementary.atan(sinh));
      const cos = elementary.cos(angle);
      const sin = elementary.sin(angle);
      const re = size * (cos + sin / cosh);
      const im = size * (cos / cosh - sin);
      real[0] += re;
      imaginary[0] += im;
      // One more order multiplies the integrand by −e^−s (tanh s + i sech s).
      const next = -elementary.exp(-s);
      real[1] += next * (re * tanh - im / cosh);
      imaginary[1] += next * (im * tanh + re / cosh);
    }
  }
  const cos = (elementary.cos(x) * step) / Math.PI;
  const sin = (elementary.sin(x) * step) / Math.PI;
  return {
    j: real.map((re, k) => re * sin + imaginary[k] * cos),
    y: real.map((re, k) => imaginary[k] * sin - re * cos),
  };
}

/** From the values at the order's fraction and the next, by C(ν+1) = (2ν/x) C(ν) − C(ν−1). */
function climb([first, second]: number[], order: number, x: number): number {
  const whole = Math.floor(order);
  let value = first;
  let next = second;
  for (let k = 1; k <= whole && Number.isFinite(value); k++) {
    const after = ((2 * (order - whole + k)) / x) * next - value;
    value = next;
    next = after;
  }
  return value;
}

/**
 * J by Miller's method: the recurrence runs down from far above, and is scaled by
 * (x/2)^f = Γ(f+1) J(f) + Σ (f + 2k) Γ(f+k)/k! J(f+2k), for the order's fraction f.
 */
function descend(order: number, x: number): number {
  const whole = Math.floor(order);
  const f = order - whole;
  let above = 0;
  let value = 1;
  let wanted = 0;
  let sum = 0;
  for (let n = Math.ceil(Math.max(order, x) + DECAYED + 3 * Math.sqrt(x)); n > 0; n--) {
    if (n % 2 === 0) sum = (f + n) * value + (sum * (f + n / 2)) / (n / 2 + 1);
    const below = ((2 * (f + n)) / x) * value - above;
    const scale = Math.abs(below) > RESCALE ? 1 / RESCALE : 1;
    above = value * scale;
    value = below * scale;
    sum *= scale;
    wanted = n - 1 === whole ? value : wanted * scale;
  }
  return (wanted / (value + sum)) * leadingTerm(f, x);
}

function firstKind(order: number, x: number): number {
  if (x <= SERIES_REACH) return series(order, x, -1);
  // Climbing is stable only while the order is below x. Descending takes about x steps.
  return x > HIGHEST_ORDER ? climb(hankel(order % 1, x).j, order, x) : descend(order, x);
}

const secondKind = (order: number, x: number) => (x === 0 ? -Infinity : climb(hankel(order % 1, x).y, order, x));

/** K = ∫ exp(−x cosh t) cosh νt dt over t > 0. */
function decaying(order: number, x: number): number {
  if (x === 0) return Infinity;
  if (x > OUT_OF_RANGE) return 0;
  const step = stepFor(x + order);
  let sum = elementary.exp(-x) / 2;
  for (let k = 1; sum < Infinity; k++) {
    const t = k * step;
    const decay = x * elementary.cosh(t);
    const term = (elementary.exp(order * t - decay) + elementary.exp(-order * t - decay)) / 2;
    sum += term;
    const pastPeak = decay > x + order;
    if (pastPeak && !(term > NEGLIGIBLE * sum)) break;
  }
  return sum * step;
}

const growing = (order: number, x: number) => (x > OUT_OF_RANGE ? Infinity : series(order, x, 1));

/** sin πν, exactly 0 at the whole numbers. */
function sinPi(order: number): number {
  const whole = Math.round(order);
  return (whole % 2 === 0 ? 1 : -1) * elementary.sin(Math.PI * (order - whole));
}

const cosPi = (order: number) => sinPi(order + 0.5);

type OfOrder = (order: number, x: number) => number;

/** A weight of 0 leaves out a function that may be infinite. */
const weighted = (weight: number, kind: OfOrder, order: number, x: number) =>
  weight === 0 ? 0 : weight * kind(order, x);

/**
 * Extends a function of ν ≥ 0 and x ≥ 0. `reflected` gives the order −ν. If `entire`, it has at whole orders the
 * parity of the order.
 */
function extended(kind: OfOrder, reflected: OfOrder, entire: boolean): OfOrder {
  return (order, x) => {
    if (!(Math.abs(order) <= HIGHEST_ORDER) || !Number.isFinite(x)) return Number.NaN;
    if (x < 0 && !(entire && Number.isInteger(order))) return Number.NaN;
    const value = (order < 0 ? reflected : kind)(Math.abs(order), Math.abs(x));
    return x < 0 && order % 2 !== 0 ? -value : value;
  };
}

export const besselj = extended(
  firstKind,
  (n, x) => weighted(cosPi(n), firstKind, n, x) - weighted(sinPi(n), secondKind, n, x),
  true,
);

export const bessely = extended(
  secondKind,
  (n, x) => weighted(sinPi(n), firstKind, n, x) + weighted(cosPi(n), secondKind, n, x),
  false,
);

export const besseli = extended(
  growing,
  (n, x) => growing(n, x) + weighted((2 / Math.PI) * sinPi(n), decaying, n, x),
  true,
);

export const besselk = extended(decaying, decaying, false);
