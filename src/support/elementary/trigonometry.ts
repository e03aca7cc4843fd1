import { fromHighWord, head, highWord, horner } from "./bits.ts";
import { reduce, remainder } from "./quadrant.ts";

/** Minimax polynomials on ±π/4, in x². The tangent's is split into its even and odd terms, in x⁴. */
const SINE_CUBIC = -0.16666666666666632;
const SINE = [
  0.00833333333332249, -1.984126982985795e-4, 2.7557313707070068e-6, -2.5050760253406863e-8, 1.58969099521155e-10,
];
const COSINE = [
  0.0416666666666666, -0.001388888888887411, 2.480158728947673e-5, -2.7557314351390663e-7, 2.087572321298175e-9,
  -1.1359647557788195e-11,
];
const TANGENT_CUBIC = 0.3333333333333341;
const TANGENT_EVEN = [
  0.13333333333320124, 0.021869488294859542, 0.0035920791075913124, 5.880412408202641e-4, 7.817944429395571e-5,
  -1.8558637485527546e-5,
];
const TANGENT_ODD = [
  0.05396825397622605, 0.0088632398235993, 0.0014562094543252903, 2.464631348184699e-4, 7.140724913826082e-5,
  2.590730518636337e-5,
];

/** π less its nearest number. */
const PI_TAIL = 1.2246467991473532e-16;

/** sin(x + dx) */
function nearSine(x: number, dx: number): number {
  const square = x * x;
  const cube = square * x;
  const rest = horner(square, SINE);
  if (dx === 0) return x + cube * (SINE_CUBIC + square * rest);
  return x - (square * (0.5 * dx - cube * rest) - dx - cube * SINE_CUBIC);
}

/** The upper words of 0.3 and 0.78125, between which x/4 is close to x²/2. */
const [COSINE_LOW, COSINE_HIGH] = [0x3fd33333, 0x3fe90000];

/** A short number near x²/2. Taken from both 1 and x²/2, which is exact, it keeps the last bit of their difference. */
function cosineOffset(x: number): number {
  const high = highWord(Math.abs(x));
  if (high < COSINE_LOW) return 0;
  return high > COSINE_HIGH ? 0.28125 : fromHighWord(high) / 4;
}

/** cos(x + dx) */
function nearCosine(x: number, dx: number): number {
  const square = x * x;
  const rest = square * horner(square, COSINE);
  const offset = cosineOffset(x);
  return 1 - offset - (0.5 * square - offset - (square * rest - x * dx));
}

/** sin(size + quarters·π/2) */
function shiftedSine(size: number, quarters: number): number {
  if (!Number.isFinite(size)) return Number.NaN;
  const quadrant = reduce(size) + quarters;
  const value = quadrant & 1 ? nearCosine(remainder[0], remainder[1]) : nearSine(remainder[0], remainder[1]);
  return quadrant & 2 ? -value : value;
}

export const sin = (x: number): number => (x === 0 ? x : Math.sign(x) * shiftedSine(Math.abs(x), 0));
export const cos = (x: number): number => shiftedSine(Math.abs(x), 1);

/** tan(x + dx) − x */
function tangentExcess(x: number, dx: number): number {
  const square = x * x;
  const cube = square * x;
  const rest = horner(square * square, TANGENT_EVEN) + square * horner(square * square, TANGENT_ODD);
  return dx + square * (cube * rest + dx) + TANGENT_CUBIC * cube;
}

/** The upper word of 0.6744. Past it, the tangent comes from that of π/4 − x. */
const STEEP = 0x3fe59428;

/** tan(x + dx) if `way` is 1, and −1 over it if `way` is −1. */
function nearTangent(x: number, dx: number, way: number): number {
  if (highWord(Math.abs(x)) >= STEEP) {
    const sign = Math.sign(x);
    const y = Math.PI / 4 - sign * x + (PI_TAIL / 4 - sign * dx);
    const excess = tangentExcess(y, 0);
    const tangent = y + excess;
    return sign * (way - 2 * (y - ((tangent * tangent) / (tangent + way) - excess)));
  }
  const excess = tangentExcess(x, dx);
  const tangent = x + excess;
  if (way === 1) return tangent;
  // One Newton step on the reciprocal restores what the sum above rounded away.
  const short = head(tangent);
  const inverse = -1 / tangent;
  const guess = head(inverse);
  return guess + inverse * (1 + guess * short + guess * (excess - (short - x)));
}

export function tan(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return x * 0;
  const way = reduce(Math.abs(x)) & 1 ? -1 : 1;
  return Math.sign(x) * nearTangent(remainder[0], remainder[1], way);
}

const ARCTANGENT_EVEN = [
  0.3333333333333293, 0.14285714272503466, 0.09090887133436507, 0.06661073137387531, 0.049768779946159324,
  0.016285820115365782,
];
const ARCTANGENT_ODD = [
  -0.19999999999876483, -0.11111110405462356, -0.0769187620504483, -0.058335701337905735, -0.036531572744216916,
];

/** Below `until`, atan x = atan c + atan((x − c)/(1 + cx)) for c = 0, ½, 1, 3/2 and ∞. atan c is `angle` + `tail`. */
const ANCHORS = [
  { until: 7 / 16, angle: 0, tail: 0, rest: (x: number) => x },
  {
    until: 11 / 16,
    angle: 0.4636476090008061,
    tail: 2.2698777452961687e-17,
    rest: (x: number) => (2 * x - 1) / (2 + x),
  },
  { until: 19 / 16, angle: Math.PI / 4, tail: PI_TAIL / 4, rest: (x: number) => (x - 1) / (x + 1) },
  {
    until: 39 / 16,
    angle: 0.982793723247329,
    tail: 1.3903311031230998e-17,
    rest: (x: number) => (x - 1.5) / (1 + 1.5 * x),
  },
  { until: Infinity, angle: Math.PI / 2, tail: PI_TAIL / 2, rest: (x: number) => -1 / x },
];

export function atan(x: number): number {
  const size = Math.abs(x);
  let k = 0;
  while (k < ANCHORS.length - 1 && size >= ANCHORS[k].until) k++;
  const { angle, tail, rest } = ANCHORS[k];
  const y = rest(size);
  const square = y * y;
  const fourth = square * square;
  const shortfall = y * (square * horner(fourth, ARCTANGENT_EVEN) + fourth * horner(fourth, ARCTANGENT_ODD));
  return Math.sign(x) * (angle - (shortfall - tail - y));
}

/** Past this slope, the angle is a right one to the last bit. */
const UPRIGHT = 2 ** 60;

export function atan2(y: number, x: number): number {
  const backward = x < 0 || Object.is(x, -0);
  const sign = y < 0 || Object.is(y, -0) ? -1 : 1;
  let slope = Math.abs(y / x);
  if (y === 0 && x === 0) slope = 0;
  else if (Math.abs(y) === Math.abs(x)) slope = 1;
  if (slope > UPRIGHT) return (sign * Math.PI) / 2;
  return sign * (backward ? Math.PI - (atan(slope) - PI_TAIL) : atan(slope));
}

export const asin = (x: number): number => atan2(x, Math.sqrt((1 - x) * (1 + x)));
export const acos = (x: number): number => atan2(Math.sqrt((1 - x) * (1 + x)), x);
