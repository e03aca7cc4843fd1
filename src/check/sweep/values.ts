import { VfemError } from "../../support/errors.ts";
import { indices, roundTo } from "../../support/numbers.ts";
import { plural } from "../../support/words.ts";

/** Far more than a curve needs. It stops a slip of the finger from starting a week's work. */
const MOST_VALUES = 10_000;

/** Digits beyond these are the rounding of the arithmetic, as in 0.30000000000000004. */
const DIGITS = 14;

export interface SweepRange {
  from: number;
  /** It may lie below `from`. */
  to: number;
  /** Both ends count. With 1, the only value is `from`. */
  count: number;
  /** On a `log` scale, each value is the same multiple of the one before. */
  scale?: "linear" | "log";
}

function refusalOf({ from, to, count, scale = "linear" }: SweepRange): string | undefined {
  if (!Number.isFinite(to - from)) return "Both ends of a sweep are finite numbers.";
  if (!Number.isInteger(count) || count < 1) return `The count of values is a whole number above 0, not ${count}.`;
  if (count > MOST_VALUES) return `A sweep has at most ${plural(MOST_VALUES, "value")}.`;
  if (scale !== "linear" && scale !== "log") return 'The scale of a sweep is "linear" or "log".';
  if (scale === "log" && !(from > 0 && to > 0)) return "Both ends of a logarithmic sweep lie above 0.";
  return undefined;
}

/** Evenly spaced values. The ends are exactly those that were given. */
export function sweepValues(range: SweepRange): number[] {
  const refusal = refusalOf(range);
  if (refusal) throw new VfemError("input", refusal);
  const { from, to, count, scale } = range;
  const last = count - 1;
  return indices(count).map((k) => {
    if (k === 0 || from === to) return from;
    if (k === last) return to;
    if (scale === "log") return Number((from * (to / from) ** (k / last)).toPrecision(DIGITS));
    const decade = Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
    return roundTo(from + (k / last) * (to - from), 10 ** (decade - DIGITS));
  });
}
