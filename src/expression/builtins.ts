import { elementary } from "../support/elementary.ts";
import { besseli, besselj, besselk, bessely } from "./special/bessel.ts";
import { erf, erfc } from "./special/erf.ts";
import { hash } from "./special/random.ts";

export interface Builtin {
  arity: number;
  apply: (a: number, b: number, c: number) => number;
}

const one = (apply: Builtin["apply"]): Builtin => ({ arity: 1, apply });
const two = (apply: Builtin["apply"]): Builtin => ({ arity: 2, apply });

/** A comparison with NaN is NaN, not 0, so that an undefined value is reported instead of hidden. */
const comparison = (holds: (a: number, b: number) => boolean) =>
  two((a, b) => (Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : Number(holds(a, b))));

const truth = (a: number) => Math.abs(Math.sign(a));

export const OPERATORS = new Map<string, Builtin>(
  Object.entries({
    "+": two((a, b) => a + b),
    "-": two((a, b) => a - b),
    "*": two((a, b) => a * b),
    "/": two((a, b) => a / b),
    "^": two((a, b) => elementary.pow(a, b)),
    neg: one((a) => -a),
    "<": comparison((a, b) => a < b),
    "<=": comparison((a, b) => a <= b),
    ">": comparison((a, b) => a > b),
    ">=": comparison((a, b) => a >= b),
    "==": comparison((a, b) => a === b),
    "!=": comparison((a, b) => a !== b),
    "&&": two((a, b) => (a === 0 ? 0 : truth(a) * truth(b))),
    "||": two((a, b) => (a === 0 ? truth(b) : truth(a))),
    "!": one((a) => 1 - truth(a)),
  }),
);

const ELEMENTARY = "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp log log2 log10 cbrt";

/** These of Math are exact, and so the same in every engine. */
const EXACT = "sqrt abs sign floor ceil";

export const FUNCTIONS = new Map<string, Builtin>([
  ...ELEMENTARY.split(" ").map((name) => [name, one((a) => elementary[name as "sin"](a))] as const),
  ...EXACT.split(" ").map((name) => [name, one(Math[name as "sqrt"])] as const),
  ...Object.entries({
    round: one((a) => Math.sign(a) * Math.round(Math.abs(a))),
    sqr: one((a) => a * a),
    heaviside: one((a) => (1 + Math.sign(a)) / 2),
    erf: one(erf),
    erfc: one(erfc),
    besselj: two(besselj),
    bessely: two(bessely),
    besseli: two(besseli),
    besselk: two(besselk),
    atan2: two((a, b) => elementary.atan2(a, b)),
    hypot: two((a, b) => elementary.hypot(a, b)),
    min: two((a, b) => Math.min(a, b)),
    max: two((a, b) => Math.max(a, b)),
    mod: two((a, b) => a - b * Math.floor(a / b)),
    random: one((a) => hash(a, 0)),
    if: { arity: 3, apply: (a: number, b: number, c: number) => (a === 0 ? c : Number.isNaN(a) ? a : b) },
  }),
]);

/** Stirs one more number into a random one. The compiler does so with each coordinate. */
export const STIR = two(hash);

/** Functions of two or more arguments, folded from the left. */
export const VARIADIC = new Set(["min", "max", "hypot"]);

/** Other spellings of an operator or a function. */
export const ALIASES = new Map(Object.entries({ pow: "^", ln: "log", arcsin: "asin", arccos: "acos", arctan: "atan" }));

/** The name of time. It is 0 unless something gives it a value, as a step in time does. */
export const TIME = "t";

export const CONSTANTS = new Map(Object.entries({ pi: Math.PI, e: Math.E }));
