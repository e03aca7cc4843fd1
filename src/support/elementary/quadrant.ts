import { exponentOf, highWord, scaled } from "./bits.ts";

/** Where `reduce` leaves the remainder, as the unevaluated sum of a number and a small correction. */
export const remainder = new Float64Array(2);

/** π/2 as three pieces of 33 bits, whose products with a quadrant's number are exact, and what is left after each. */
const PIECES = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21];
const TAILS = [6.077100506506192e-11, 2.0222662487959506e-21, 8.4784276603689e-32];

/** A piece more is needed when the remainder is this many bits smaller than the angle. */
const CANCELLED_BITS = [16, 49];

/** The upper words of π/4, and of 2¹⁹·π/2, past which the pieces' products are no longer exact. */
const [EIGHTH_TURN, FAR] = [0x3fe921fb, 0x413921fb];

/** Enough binary places of π to reduce the largest number, 2¹⁰²⁴, and keep 170 of the remainder. */
const PLACES = 1200;
let longHalfPi: bigint | undefined;

/** atan(1/n), in units of 2^−PLACES, by its series. */
function arccotangent(n: bigint): bigint {
  let sum = 0n;
  for (let power = (1n << BigInt(PLACES)) / n, k = 1n; power !== 0n; power /= -n * n, k += 2n) sum += power / k;
  return sum;
}

function reduceFar(size: number): number {
  // Machin's formula.
  longHalfPi ??= 8n * arccotangent(5n) - 2n * arccotangent(239n);
  const shift = exponentOf(size) - 52;
  const angle = BigInt(scaled(size, -shift)) << BigInt(PLACES + shift);
  const quadrant = (2n * angle + longHalfPi) / (2n * longHalfPi);
  const kept = 200;
  const rest = (angle - quadrant * longHalfPi) >> BigInt(PLACES - kept);
  remainder[0] = scaled(Number(rest), -kept);
  remainder[1] = scaled(Number(rest - BigInt(Number(rest))), -kept);
  return Number(quadrant % 4n);
}

/** Cody and Waite's reduction. */
function reduceNear(size: number): number {
  const quadrant = Math.floor(size * (2 / Math.PI) + 0.5);
  let rest = size - quadrant * PIECES[0];
  let tail = quadrant * TAILS[0];
  for (let piece = 1; piece < PIECES.length; piece++) {
    const cancels = exponentOf(size) - exponentOf(rest - tail) > CANCELLED_BITS[piece - 1];
    if (!cancels) break;
    const before = rest;
    const step = quadrant * PIECES[piece];
    rest = before - step;
    tail = quadrant * TAILS[piece] - (before - rest - step);
  }
  remainder[0] = rest - tail;
  remainder[1] = rest - remainder[0] - tail;
  return quadrant;
}

/** Writes a finite angle that is not negative as n·π/2 + `remainder`, within ±π/4, and returns n modulo 4. */
export function reduce(size: number): number {
  const high = highWord(size);
  if (high > FAR) return reduceFar(size);
  if (high > EIGHTH_TURN) return reduceNear(size) & 3;
  remainder[0] = size;
  remainder[1] = 0;
  return 0;
}
