import { elementary } from "../support/elementary.ts";
import { call, type Expression, literal } from "./tree.ts";

/* Sums and products that collect like terms and equal factors, so that a derivative reads as one worked by hand. */

/** coefficient × Π base^exponent, by the key of the base. */
interface Monomial {
  coefficient: number;
  factors: Map<string, { base: Expression; exponent: number }>;
}

export const ZERO = literal(0);
export const ONE = literal(1);

export const isZero = (expression: Expression): boolean => expression.kind === "number" && expression.value === 0;

const keys = new WeakMap<Expression, string>();
const LONGEST_KEY = 2000;
let anonymous = 0;

/** Equal keys mean equal trees. A very large tree is equal only to itself, since its text may grow exponentially. */
function keyOf(node: Expression): string {
  if (node.kind !== "call") return node.kind === "name" ? node.name : String(node.value);
  let key = keys.get(node) ?? `${node.name}(${node.args.map(keyOf)})`;
  if (key.length > LONGEST_KEY) key = `#${anonymous++}`;
  keys.set(node, key);
  return key;
}

/** The value of `2`, `-1` or `2/3`. */
export function numberOf(node: Expression): number | undefined {
  if (node.kind !== "call") return node.kind === "number" ? node.value : undefined;
  if (node.name !== "neg" && node.name !== "/") return undefined;
  const [a, b = 1] = node.args.map((argument) => numberOf(argument) ?? Number.NaN);
  const value = node.name === "neg" ? -a : a / b;
  return Number.isFinite(value) ? value : undefined;
}

/** Multiplies by node^exponent. Only whole powers are opened, since √(x²) is not x. */
function absorb(into: Monomial, node: Expression, exponent: number): Monomial {
  if (Number.isInteger(exponent)) {
    if (node.kind === "number" && Number.isFinite(elementary.pow(node.value, exponent))) {
      const factor = elementary.pow(node.value, Math.abs(exponent));
      into.coefficient = exponent < 0 ? into.coefficient / factor : into.coefficient * factor;
      return into;
    }
    if (node.kind === "call") {
      const [a, b] = node.args;
      if (node.name === "neg") return absorb(absorb(into, literal(-1), exponent), a, exponent);
      if (node.name === "*") return absorb(absorb(into, a, exponent), b, exponent);
      if (node.name === "/") return absorb(absorb(into, a, exponent), b, -exponent);
      const inner = node.name === "^" ? numberOf(b) : undefined;
      if (inner !== undefined && Number.isInteger(inner)) return absorb(into, a, inner * exponent);
      if (inner !== undefined) return raise(into, a, inner * exponent);
    }
  }
  return raise(into, node, exponent);
}

function raise(into: Monomial, base: Expression, exponent: number): Monomial {
  const key = keyOf(base);
  const total = (into.factors.get(key)?.exponent ?? 0) + exponent;
  if (total === 0) into.factors.delete(key);
  else into.factors.set(key, { base, exponent: total });
  return into;
}

const unit = (coefficient = 1): Monomial => ({ coefficient, factors: new Map() });

/** [p, q] for a number that is a small fraction with a long decimal form, give or take rounding; else [value, 1]. */
function asFraction(value: number): [number, number] {
  for (let q = 1; q <= 100 && String(value).length > 8 && Math.abs(value) < 1e4; q++) {
    const p = Math.round(value * q);
    if (Math.abs(p / q - value) <= 4 * Number.EPSILON * Math.abs(value)) return [p, q];
  }
  return [value, 1];
}

function numeral(value: number): Expression {
  const [p, q] = asFraction(value);
  return q === 1 ? literal(p) : call("/", literal(p), literal(q));
}

function build({ coefficient, factors }: Monomial): Expression {
  if (coefficient === 0) return ZERO;
  const [p, q] = asFraction(coefficient);
  const ordered = [...factors.values()].sort((a, b) => Number(a.base.kind === "call") - Number(b.base.kind === "call"));
  const side = (number: number, sign: number) => {
    const powers = ordered
      .filter(({ exponent }) => exponent * sign > 0)
      .map(({ base, exponent }) => (exponent === sign ? base : call("^", base, numeral(exponent * sign))));
    if (Math.abs(number) !== 1 || powers.length === 0) powers.unshift(literal(number));
    else if (number < 0) powers[0] = call("neg", powers[0]);
    return powers.reduce((a, b) => call("*", a, b));
  };
  const [above, below] = [side(p, 1), side(q, -1)];
  return below.kind === "number" && below.value === 1 ? above : call("/", above, below);
}

export const product = (...factors: Expression[]): Expression =>
  build(factors.reduce((into, factor) => absorb(into, factor, 1), unit()));

export const power = (base: Expression, exponent: number): Expression => build(absorb(unit(), base, exponent));

export const quotient = (a: Expression, b: Expression): Expression => build(absorb(absorb(unit(), a, 1), b, -1));

export function sum(...terms: Expression[]): Expression {
  const collected = new Map<string, Monomial>();
  const collect = (node: Expression, scale: number) => {
    if (node.kind === "call" && (node.name === "+" || node.name === "-")) {
      collect(node.args[0], scale);
      collect(node.args[1], node.name === "+" ? scale : -scale);
      return;
    }
    const term = absorb(unit(scale), node, 1);
    const [first] = term.factors.values();
    const bracket = term.factors.size === 1 && first.exponent === 1 && first.base !== node;
    if (bracket) collect(first.base, term.coefficient);
    else {
      const key = String([...term.factors].map(([base, { exponent }]) => `${base}^${exponent}`).sort());
      const like = collected.get(key);
      if (like) like.coefficient += term.coefficient;
      else collected.set(key, term);
    }
  };
  for (const term of terms) collect(term, 1);
  const [first = unit(0), ...rest] = [...collected.values()].filter(({ coefficient }) => coefficient !== 0);
  return rest.reduce(
    (total, { coefficient, factors }) =>
      call(coefficient < 0 ? "-" : "+", total, build({ coefficient: Math.abs(coefficient), factors })),
    build(first),
  );
}

export const negative = (expression: Expression): Expression => sum(call("neg", expression));

export const difference = (a: Expression, b: Expression): Expression => sum(a, call("neg", b));

export const dot = (a: Expression[], b: Expression[]): Expression => sum(...a.map((item, k) => product(item, b[k])));
