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
