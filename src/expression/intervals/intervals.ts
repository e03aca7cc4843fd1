import type { Builtin } from "../builtins.ts";

/** What is known of a value over a box. */
export interface Interval {
  low: number;
  high: number;
  /** About how much of its variation may escape a few samples. It is 0 where the value varies gently. */
  rough: number;
}

/** Sets `to` from the operands. A rule for an operation with fewer than three ignores the rest. */
export type IntervalRule = (to: Interval, a: Interval, b: Interval, c: Interval, apply: Builtin["apply"]) => void;

/** exp, sin and their kin are gentle while their argument varies by less than this: a third of a wave. */
const REACH = 2;
/** Up to this power, a polynomial is integrated well by a few samples. */
const GENTLE_POWER = 4;
/** The values by which the range of a function with no rule of its own is guessed. Exact if it is monotone. */
const PROBES = 8;

const width = (a: Interval) => a.high - a.low;
const largest = (a: Interval) => Math.max(-a.low, a.high);
export const smallest = (a: Interval): number => Math.max(0, a.low, -a.high);
const roughShare = (a: Interval) => (a.rough > 0 ? a.rough / width(a) : 0);
/** How many factors of e the magnitude spans. */
const foldings = (a: Interval) => (a.low === a.high ? 0 : Math.log(largest(a) / smallest(a)));
/** A product in which 0 beats ∞. */
const times = (x: number, y: number) => (x === 0 || y === 0 ? 0 : x * y);

function span(to: Interval, p: number, q: number, r = p, s = p): void {
  to.low = Math.min(p, q, r, s);
  to.high = Math.max(p, q, r, s);
}

/** A gentle function passes on the rough share of its arguments. Any other is rough altogether. */
function inherit(to: Interval, gentle: boolean, a: Interval, b = a): void {
  to.rough = times(width(to), gentle ? Math.max(roughShare(a), roughShare(b)) : 1);
}

const product: IntervalRule = (to, a, b) => {
  if (a === b) span(to, smallest(a) ** 2, largest(a) ** 2);
  else span(to, times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high));
  to.rough = times(a.rough, largest(b)) + times(b.rough, largest(a));
};

const quotient: IntervalRule = (to, a, b) => {
  if (smallest(b) === 0) span(to, -Infinity, Infinity);
  else span(to, a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high);
  to.rough = foldings(b) > REACH / 2 ? width(to) : (a.rough + b.rough * largest(to)) / smallest(b);
};

const power: IntervalRule = (to, a, b) => {
  const whole = b.low === b.high && Number.isInteger(b.low);
  const low = whole ? a.low : Math.max(0, a.low);
  const high = whole ? a.high : Math.max(0, a.high);
  span(to, low ** b.low, low ** b.high, high ** b.low, high ** b.high);
  if (low < 0 && high > 0) span(to, to.low, to.high, 0 ** b.low, (-0) ** b.low);
  const polynomial = whole && b.low >= 0 && b.low <= GENTLE_POWER;
  inherit(to, polynomial || (foldings(a) <= REACH && foldings(to) <= REACH), a, b);
};

/** sin or cos, by the argument at which it is 1. */
const wave =
  (crest: number): IntervalRule =>
  (to, a, b, c, apply) => {
    span(to, apply(a.low, b.low, c.low), apply(a.high, b.low, c.low));
    const first = (a.low - crest) / (2 * Math.PI);
    const last = (a.high - crest) / (2 * Math.PI);
    if (Math.ceil(first) <= last) to.high = 1;
    if (Math.ceil(first - 0.5) <= last - 0.5) to.low = -1;
    inherit(to, width(a) <= REACH, a);
  };

/** A rising function of positive numbers that is steep at 0. */
const root: IntervalRule = (to, a, _, __, apply) => {
  span(to, apply(Math.max(0, a.low), 0, 0), apply(Math.max(0, a.high), 0, 0));
  inherit(to, foldings(a) <= REACH, a);
};

/** A function that is monotone in each argument. */
const monotone =
  (isGentle: (a: Interval, b: Interval) => boolean): IntervalRule =>
  (to, a, b, _, apply) => {
    if (a === b) span(to, apply(a.low, a.low, 0), apply(a.high, a.high, 0));
    else span(to, apply(a.low, b.low, 0), apply(a.low, b.high, 0), apply(a.high, b.low, 0), apply(a.high, b.high, 0));
    inherit(to, isGentle(a, b), a, b);
  };

const apart = (a: Interval, b: Interval) => a.high < b.low || b.high < a.low;
const step = monotone(() => false);
const sigmoid = monotone((a) => width(a) <= REACH);

const extreme: IntervalRule = (to, a, b, _, apply) => {
  span(to, apply(a.low, b.low, 0), apply(a.high, b.high, 0));
  if (apart(a, b)) to.rough = to.low === a.low ? a.rough : b.rough;
  else to.rough = width(to);
};

const equality: IntervalRule = (to, a, b, _, apply) => {
  const known = apply(a.low, b.low, 0);
  if (apart(a, b) || width(a) + width(b) === 0) span(to, known, known);
  else span(to, 0, 1);
  to.rough = width(to);
};

/** Truth depends on the magnitude alone, and is monotone in it. */
const logic: IntervalRule = (to, a, b, _, apply) => {
  span(to, apply(smallest(a), smallest(b), 0), apply(largest(a), largest(b), 0));
  to.rough = width(to);
};

const choice: IntervalRule = (to, condition, yes, no) => {
  const first = largest(condition) > 0 ? yes : no;
  const second = smallest(condition) > 0 ? yes : no;
  span(to, first.low, first.high, second.low, second.high);
  to.rough = first === second ? first.rough : width(to);
};

const remainder: IntervalRule = (to, a, b, _, apply) => {
  const unbroken = width(b) === 0 && Math.floor(a.low / b.low) === Math.floor(a.high / b.low);
  if (unbroken) span(to, apply(a.low, b.low, 0), apply(a.high, b.low, 0));
  else span(to, 0, b.low, b.high);
  inherit(to, unbroken, a);
};

const angle: IntervalRule = (to, y, x, _, apply) => {
  const unbroken = x.low > 0 || smallest(y) > 0;
  if (!unbroken) span(to, -Math.PI, Math.PI);
  else span(to, apply(y.low, x.low, 0), apply(y.low, x.high, 0), apply(y.high, x.low, 0), apply(y.high, x.high, 0));
  inherit(to, unbroken, y, x);
};

/** For a function that has no rule. Arguments outside its domain are passed over. */
export const probed: IntervalRule = (to, a, b, c, apply) => {
  to.low = Infinity;
  to.high = -Infinity;
  for (let k = 0; k <= PROBES; k++) {
    const t = k / PROBES;
    const value = apply(a.low + t * width(a), b.low + t * width(b), c.low + t * width(c));
    if (value < to.low) to.low = value;
    if (value > to.high) to.high = value;
  }
  inherit(to, Math.max(width(a), width(b)) <= REACH, a, b);
};

const each = (names: string, rule: IntervalRule) => Object.fromEntries(names.split(" ").map((name) => [name, rule]));

/** The operations whose value jumps as a number crosses a level. */
const JUMPS: Record<string, IntervalRule> = {
  ...each("< <= > >= sign floor ceil round heaviside", step),
  ...each("== !=", equality),
  mod: remainder,
};

export const isJump = (name: string): boolean => Object.hasOwn(JUMPS, name);

export const INTERVAL_RULES = new Map<string, IntervalRule>(
  Object.entries<IntervalRule>({
    ...JUMPS,
    ...each("&& || !", logic),
    ...each("sqrt log log2 log10", root),
    ...each("exp tanh sinh atan erf erfc", sigmoid),
    ...each("min max", extreme),
    "+": (to, a, b) => {
      span(to, a.low + b.low, a.high + b.high);
      to.rough = a.rough + b.rough;
    },
    "-": (to, a, b) => {
      span(to, a.low - b.high, a.high - b.low);
      to.rough = a.rough + b.rough;
    },
    neg: (to, a) => {
      span(to, -a.low, -a.high);
      to.rough = a.rough;
    },
    abs: (to, a) => {
      span(to, smallest(a), largest(a));
      inherit(to, a.low >= 0 || a.high <= 0, a);
    },
    cosh: (to, a) => {
      span(to, Math.cosh(smallest(a)), Math.cosh(largest(a)));
      inherit(to, width(a) <= REACH, a);
    },
    hypot: (to, a, b) => {
      span(to, Math.sqrt(smallest(a) ** 2 + smallest(b) ** 2), Math.sqrt(largest(a) ** 2 + largest(b) ** 2));
      inherit(to, foldings(to) <= REACH / 2, a, b);
    },
    "*": product,
    sqr: product,
    "/": quotient,
    "^": power,
    sin: wave(Math.PI / 2),
    cos: wave(0),
    atan2: angle,
    if: choice,
  }),
);
