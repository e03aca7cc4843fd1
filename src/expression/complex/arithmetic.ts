import { isZero, numberOf, ONE, ZERO } from "../algebra.ts";
import { call, type Expression, literal } from "../tree.ts";

/** A complex expression as two real ones. They may be vectors, so nothing is collected but zeros and ones. */
export interface Complex {
  re: Expression;
  im: Expression;
}

export const real = (re: Expression): Complex => ({ re, im: ZERO });
export const isReal = ({ im }: Complex): boolean => isZero(im);

const isOne = (a: Expression) => a.kind === "number" && a.value === 1;

export const neg = (a: Expression): Expression => (isZero(a) ? ZERO : call("neg", a));

export function add(a: Expression, b: Expression): Expression {
  if (isZero(a)) return b;
  return isZero(b) ? a : call("+", a, b);
}

export const sub = (a: Expression, b: Expression): Expression =>
  isZero(a) || isZero(b) ? add(a, neg(b)) : call("-", a, b);

export function mul(a: Expression, b: Expression): Expression {
  if (isZero(a) || isZero(b)) return ZERO;
  if (isOne(a)) return b;
  return isOne(b) ? a : call("*", a, b);
}

const over = (a: Expression, b: Expression) => (isZero(a) ? ZERO : call("/", a, b));

/** The product, or with another `by` any bilinear form. */
export const times = (a: Complex, b: Complex, by = mul): Complex => ({
  re: sub(by(a.re, b.re), by(a.im, b.im)),
  im: add(by(a.re, b.im), by(a.im, b.re)),
});

const conjugate = ({ re, im }: Complex): Complex => ({ re, im: neg(im) });

function divided(a: Complex, b: Complex): Complex {
  const { re, im } = isReal(b) ? a : times(a, conjugate(b));
  const below = isReal(b) ? b.re : add(mul(b.re, b.re), mul(b.im, b.im));
  return { re: over(re, below), im: over(im, below) };
}

const size = ({ re, im }: Complex) => call("hypot", re, im);
const angle = ({ re, im }: Complex) => call("atan2", im, re);
const polar = (r: Expression, t: Expression): Complex => ({ re: mul(r, call("cos", t)), im: mul(r, call("sin", t)) });
const exp = ({ re, im }: Complex) => polar(isZero(re) ? ONE : call("exp", re), im);
const log = (z: Complex): Complex => ({ re: call("log", size(z)), im: angle(z) });

/** Whole powers up to this are multiplied out, which keeps them smooth at 0. */
const MOST_FACTORS = 4;

function power(base: Complex, exponent: Complex): Complex {
  if (!isReal(exponent)) return exp(times(exponent, log(base)));
  const n = numberOf(exponent.re) ?? Number.NaN;
  if (!Number.isInteger(n) || Math.abs(n) > MOST_FACTORS)
    return polar(call("^", size(base), exponent.re), mul(exponent.re, angle(base)));
  const whole = new Array<Complex>(Math.abs(n)).fill(base).reduce((a, b) => times(a, b), real(ONE));
  return n < 0 ? divided(real(ONE), whole) : whole;
}

/** f(a + ib) = p(a) q(b) ± i r(a) s(b), for the names "p q r s". */
function separated(names: string, sign: 1 | -1 = 1) {
  const [p, q, r, s] = names.split(" ");
  return ({ re, im }: Complex): Complex => {
    const second = mul(call(r, re), call(s, im));
    return { re: mul(call(p, re), call(q, im)), im: sign > 0 ? second : neg(second) };
  };
}

const sin = separated("sin cosh cos sinh");
const cos = separated("cos cosh sin sinh", -1);
const sinh = separated("sinh cos cosh sin");
const cosh = separated("cosh cos sinh sin");

/** Each takes as many arguments as it declares. */
type Operation = (...args: Complex[]) => Complex;

/** The words that only complex problems have. */
export const PARTS = new Map<string, Operation>(
  Object.entries({
    real: (z: Complex) => real(z.re),
    imag: (z: Complex) => real(z.im),
    conj: conjugate,
    arg: (z: Complex) => real(angle(z)),
  }),
);

/** What the usual operations do with arguments of which some are complex. Roots and logarithms take the principal branch. */
export const OPERATIONS = new Map<string, Operation>(
  Object.entries<Operation>({
    "+": (a, b) => ({ re: add(a.re, b.re), im: add(a.im, b.im) }),
    "-": (a, b) => ({ re: sub(a.re, b.re), im: sub(a.im, b.im) }),
    neg: (z) => ({ re: neg(z.re), im: neg(z.im) }),
    "*": (a, b) => times(a, b),
    "/": divided,
    "^": power,
    dot: (a, b) => times(a, b, (p, q) => (isZero(p) || isZero(q) ? ZERO : call("dot", p, q))),
    sqr: (z) => times(z, z),
    sqrt: (z) => power(z, real(literal(0.5))),
    abs: (z) => real(size(z)),
    tan: (z) => divided(sin(z), cos(z)),
    tanh: (z) => divided(sinh(z), cosh(z)),
    ...{ exp, log, sin, cos, sinh, cosh },
  }),
);
