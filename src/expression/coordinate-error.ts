import { extent } from "../support/numbers.ts";

/** A computed point has been through a few roundings, each relative to the largest coordinate: a turn, a shift, a mean. */
const ROUNDINGS = 4;

/** A number that needs more digits than this was not cut short. */
const MOST_DIGITS = 15;

/** So many distinct values of one coordinate are enough to tell how they were written. */
const SAMPLE = 1024;

/** Coordinates whose last digit is a larger share of their extent than this are round numbers, not rounded ones. */
const COARSEST = 1.001e-3;

/** Gaps that differ by less than this share of the values are equal. */
const EVEN = 16 * Number.EPSILON;

/** f32 keeps 24 bits. A value that uses more than 20 of them is no round number. */
const SINGLE_UNIT = 1 / 8388608;
const SINGLE_SPARE = 16;

/** The error that f64 arithmetic leaves in points whose largest coordinate is of this size. */
export const arithmeticError = (size: number): number => ROUNDINGS * Number.EPSILON * size;

/** Distinct values of one coordinate; none if they are evenly spaced, as those of an exact grid are. */
function unevenValues(points: Float64Array, dim: number, axis: number): number[] {
  const seen = new Set<number>();
  for (let i = axis; i < points.length && seen.size < SAMPLE; i += dim) seen.add(points[i]);
  const values = [...seen].filter(Number.isFinite).sort((a, b) => a - b);
  const slack = EVEN * Math.max(Math.abs(values[0]), Math.abs(values[values.length - 1]));
  const even = values.every((x, k) => k < 2 || Math.abs(x - values[k - 1] - (values[1] - values[0])) <= slack);
  return even ? [] : values;
}

/** The worth of the last digit, if the values were printed with few digits. Else 0. */
function decimalUnit(values: number[]): number {
  const written = values.map((value) => {
    const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
    return { digits: mantissa.replace(".", ""), exponent: Number(exponent) };
  });
  const most = Math.max(...written.map(({ digits }) => digits.length));
  const longest = written.filter(({ digits }) => digits.length === most);
  // Halving gives exact decimals that end in 5.
  if (most > MOST_DIGITS || longest.every(({ digits }) => digits.endsWith("5"))) return 0;
  return Number(`1e${Math.max(...longest.map(({ exponent }) => exponent)) - most + 1}`);
}

/** The same for values that were stored in f32. */
function singleUnit(values: number[], size: number): number {
  if (values.some((value) => Math.fround(value) !== value)) return 0;
  const isFull = (value: number) => Math.fround(value * (SINGLE_SPARE + 1)) !== value * (SINGLE_SPARE + 1);
  return values.some(isFull) ? SINGLE_UNIT * size : 0;
}

export interface CoordinateError {
  /** From computing in f64. */
  arithmetic: number;
  /** From a file that kept few digits, or 0. */
  storage: number;
}

const known = new WeakMap<Float64Array, CoordinateError>();

/** How far each coordinate of these points may be from the one that was meant. */
export function coordinateError(points: Float64Array, dim: number): CoordinateError {
  const cached = known.get(points);
  if (cached) return cached;
  const size = points.length > 0 ? Math.max(...extent(points).map(Math.abs)) : 0;
  const axes = Array.from({ length: dim }, (_, axis) => unevenValues(points, dim, axis));
  const values = axes.flat();
  const width = Math.max(0, ...axes.map((axis) => (axis.at(-1) ?? 0) - (axis[0] ?? 0)));
  const unit = values.length > 0 ? singleUnit(values, size) || decimalUnit(values) : 0;
  const error = { arithmetic: arithmeticError(size), storage: unit <= COARSEST * width ? unit / 2 : 0 };
  known.set(points, error);
  return error;
}
