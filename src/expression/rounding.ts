import { elementary } from "../support/elementary.ts";
import type { Builtin } from "./builtins.ts";

/* Values with a running bound on their rounding error, to first order. */

export interface Bounded {
  value: number;
  error: number;
}

type Spread = (a: Bounded, b: Bounded, c: Bounded, result: number) => number;

/** A number that was rounded once. */
export const rounded = (value: number): Bounded => ({ value, error: Number.EPSILON * Math.abs(value) });

/** For the functions whose domain includes its edge: which operand is confined, and to what. */
const DOMAINS = new Map(
  Object.entries({
    sqrt: { operand: 0, least: 0, most: Infinity },
    "^": { operand: 0, least: 0, most: Infinity },
    asin: { operand: 0, least: -1, most: 1 },
    acos: { operand: 0, least: -1, most: 1 },
    acosh: { operand: 0, least: 1, most: Infinity },
    besselj: { operand: 1, least: 0, most: Infinity },
    besseli: { operand: 1, least: 0, most: Infinity },
  }),
);

export const hasEdge = (name: string): boolean => DOMAINS.has(name);

/** The operations that are constant between their jumps. A jump is no rounding error. */
export const STEPS: ReadonlySet<string> = new Set("< <= > >= == != && || ! sign floor ceil round heaviside".split(" "));

const both: Spread = (a, b) => a.error + b.error;
const same: Spread = (a) => a.error;
const chosen: Spread = (a, b, _, result) => (result === a.value ? a.error : b.error);

/** What the operands' errors do to the result, where trying them out would be slow, or would cross a jump. */
const SPREADS = new Map<string, Spread>([
  ...[...STEPS].map((name) => [name, () => 0] as const),
  ...Object.entries<Spread>({
    "+": both,
    "-": both,
    hypot: both,
    neg: same,
    abs: same,
    min: chosen,
    max: chosen,
    "*": (a, b) => Math.abs(a.value) * b.error + Math.abs(b.value) * a.error + a.error * b.error,
    "/": (a, b, _, result) => (a.error + Math.abs(result) * b.error) / Math.abs(b.value),
    mod: (a, b) => a.error + Math.abs(a.value / b.value) * b.error,
    atan2: (a, b) => (a.error + b.error) / elementary.hypot(a.value, b.value),
    if: (a, b, c) => (a.value === 0 ? c.error : b.error),
  }),
]);

/** How far the result moves when each operand moves by its error, within the function's domain. */
function triedOut({ apply, arity }: Builtin, a: Bounded, b: Bounded, result: number): number {
  const change = (first: number, second: number) => Math.abs(apply(first, second, 0) - result) || 0;
  const byFirst = Math.max(change(a.value - a.error, b.value), change(a.value + a.error, b.value));
  if (arity === 1) return byFirst;
  return byFirst + Math.max(change(a.value, b.value - b.error), change(a.value, b.value + b.error));
}

/** One operation. An operand that is outside the domain by no more than its own error counts as on the edge. */
export function applyBounded(name: string, builtin: Builtin, a: Bounded, b: Bounded, c: Bounded): Bounded {
  const value = builtin.apply(a.value, b.value, c.value);
  if (!Number.isNaN(value)) {
    const spread = SPREADS.get(name)?.(a, b, c, value) ?? triedOut(builtin, a, b, value);
    return { value, error: spread + Number.EPSILON * Math.abs(value) };
  }
  const domain = DOMAINS.get(name);
  if (!domain) return rounded(value);
  const given = domain.operand === 0 ? a : b;
  const edge = { value: Math.min(domain.most, Math.max(domain.least, given.value)), error: given.error };
  const excess = Math.abs(given.value - edge.value);
  if (!(excess > 0 && excess <= given.error && given.error < Infinity)) return rounded(value);
  return domain.operand === 0 ? applyBounded(name, builtin, edge, b, c) : applyBounded(name, builtin, a, edge, c);
}
