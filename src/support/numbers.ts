/** The nearest multiple of a round `unit`, without the noise of the product and never −0. */
export const roundTo = (value: number, unit: number): number =>
  Number((Math.round(value / unit) * unit).toPrecision(14)) + 0;

export const clamp = (x: number, least: number, most: number): number => Math.min(most, Math.max(least, x));

/** The least and greatest finite value; [∞, −∞] if there is none. */
export function extent(values: ArrayLike<number>): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < least && value > -Infinity) least = value;
    if (value > most && value < Infinity) most = value;
  }
  return [least, most];
}

/** The lists of `length` whole numbers that add up to `total`. */
export function compositions(total: number, length: number): number[][] {
  if (length === 1) return [[total]];
  return Array.from({ length: total + 1 }, (_, first) =>
    compositions(total - first, length - 1).map((rest) => [first, ...rest]),
  ).flat();
}

/** 0, 1, …, count − 1 */
export const indices = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

/** Ratios with a greater denominator are not recognised at a glance. */
const MOST_DENOMINATOR = 100;

/** `0.25`, `2.1e11`, `1e-5`: as a person would type it, with every digit. */
function typedText(value: number): string {
  const [plain, scientific] = [String(value), value.toExponential().replace("e+", "e")];
  const usual = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);
  return !usual && scientific.length <= plain.length ? scientific : plain;
}

/**
 * A number as a field shows it. Where its digits exceed `characters` it is written as a ratio such as `1/3` if it is one,
 * and otherwise rounded: text that is merely cut off would lose its exponent.
 */
export function shortText(value: number, characters = 9): string {
  let text = typedText(value);
  if (text.length <= characters) return text;
  for (let below = 2; below <= MOST_DENOMINATOR && !Number.isInteger(value); below++) {
    const above = Math.round(value * below);
    if (above / below === value && Math.abs(above) < 10 * MOST_DENOMINATOR) return `${above}/${below}`;
  }
  for (let digits = 15; digits > 0 && text.length > characters; digits--) {
    text = typedText(Number(value.toPrecision(digits)));
  }
  return text;
}
