import { VfemError } from "../support/errors.ts";
import { difference, isZero, negative, numberOf, ONE, power, product, quotient, sum, ZERO } from "./algebra.ts";
import { ALIASES } from "./builtins.ts";
import type { Context } from "./compile.ts";
import { treeOf } from "./parse.ts";
import { axisOf, call, type Expression, literal } from "./tree.ts";

const square = (a: Expression) => power(a, 2);
const overRoot = (a: Expression) => power(call("sqrt", a), -1);

/** f′(a), given a and f(a). */
const SLOPES: Record<string, (a: Expression, f: Expression) => Expression> = {
  neg: () => literal(-1),
  sin: (a) => call("cos", a),
  cos: (a) => negative(call("sin", a)),
  tan: (a) => power(call("cos", a), -2),
  asin: (a) => overRoot(difference(ONE, square(a))),
  acos: (a) => negative(overRoot(difference(ONE, square(a)))),
  atan: (a) => power(sum(ONE, square(a)), -1),
  sinh: (a) => call("cosh", a),
  cosh: (a) => call("sinh", a),
  // 1/cosh² would overflow in a thin layer once it is differentiated again.
  tanh: (_, f) => difference(ONE, square(f)),
  asinh: (a) => overRoot(sum(square(a), ONE)),
  acosh: (a) => overRoot(difference(square(a), ONE)),
  atanh: (a) => power(difference(ONE, square(a)), -1),
  exp: (_, f) => f,
  log: (a) => power(a, -1),
  log2: (a) => power(product(a, call("log", literal(2))), -1),
  log10: (a) => power(product(a, call("log", literal(10))), -1),
  sqrt: (_, f) => quotient(literal(0.5), f),
  cbrt: (_, f) => quotient(literal(1 / 3), square(f)),
  abs: (a) => call("sign", a),
  erf: (a) => product(literal(2 / Math.sqrt(Math.PI)), call("exp", negative(square(a)))),
  erfc: (a, f) => negative(SLOPES.erf(a, f)),
  sqr: (a) => product(literal(2), a),
};

/** The weights of the orders ν − 1 and ν + 1 in the derivative of a Bessel function of order ν. */
const BESSEL_WEIGHTS: Record<string, [number, number]> = {
  besselj: [0.5, -0.5],
  bessely: [0.5, -0.5],
  besseli: [0.5, 0.5],
  besselk: [-0.5, -0.5],
};

function ofBessel(name: string, [order, a]: Expression[], [dOrder, da]: Expression[]): Expression {
  if (!isZero(dOrder)) throw new VfemError("expression", `${name} has no derivative here, since its order varies.`);
  const [below, above] = BESSEL_WEIGHTS[name].map(literal);
  const lower = product(below, call(name, difference(order, ONE), a));
  const higher = product(above, call(name, sum(order, ONE), a));
  return product(da, sum(lower, higher));
}

const choose = (condition: Expression, yes: Expression, no: Expression) =>
  isZero(yes) && isZero(no) ? ZERO : call("if", condition, yes, no);

function ofPower(node: Expression, [a, b]: Expression[], [da, db]: Expression[]): Expression {
  const n = numberOf(b);
  const lowered = n === undefined ? call("^", a, difference(b, ONE)) : power(a, n - 1);
  return sum(product(b, lowered, da), product(node, call("log", a), db));
}

function ofCall(node: Extract<Expression, { kind: "call" }>, slopeOf: (node: Expression) => Expression): Expression {
  const name = ALIASES.get(node.name) ?? node.name;
  const { args } = node;
  if (name === "if") return choose(args[0], slopeOf(args[1]), slopeOf(args[2]));
  if (args.length > 2) return slopeOf(args.reduce((left, right) => call(name, left, right)));
  const slopes = args.map(slopeOf);
  const [[a, b], [da, db]] = [args, slopes];
  if (slopes.every(isZero)) return ZERO;
  if (Object.hasOwn(SLOPES, name)) return product(da, SLOPES[name](a, node));
  if (Object.hasOwn(BESSEL_WEIGHTS, name)) return ofBessel(name, args, slopes);
  if (name === "+") return sum(da, db);
  if (name === "-") return difference(da, db);
  if (name === "*") return sum(product(da, b), product(a, db));
  if (name === "/") return difference(quotient(da, b), quotient(product(a, db), square(b)));
  if (name === "^") return ofPower(node, args, slopes);
  if (name === "atan2") return quotient(difference(product(b, da), product(a, db)), sum(square(a), square(b)));
  if (name === "hypot") return quotient(sum(product(a, da), product(b, db)), node);
  if (name === "min" || name === "max") return choose(call(name === "min" ? "<" : ">", a, b), da, db);
  if (name === "mod") return difference(da, product(db, call("floor", quotient(a, b))));
  // Comparisons, logic, sign, heaviside and rounding are constant between their jumps.
  return ZERO;
}

function refuseField(name: string): never {
  throw new VfemError("expression", `"${name}" is a computed field, which has no formula to differentiate.`);
}

/**
 * ∂/∂x_axis of expressions that compile in this context, away from their jumps and kinks. Parameters and definitions
 * keep their names in the result. `ofVariable` gives the derivative of a field. An axis of −1 is no coordinate, which
 * leaves the derivative to `ofVariable` alone.
 */
export function differentiator(
  { parameters = {}, definitions = {}, variables = [] }: Context,
  axis: number,
  ofVariable: (name: string) => Expression = refuseField,
): (expression: Expression) => Expression {
  const known = new Map<Expression | string, Expression>();
  const ofName = (name: string) => {
    if (Object.hasOwn(parameters, name)) return ZERO;
    if (Object.hasOwn(definitions, name)) return slopeOf(treeOf(definitions[name]));
    if (variables.includes(name)) return ofVariable(name);
    return axis >= 0 && axisOf(name) === axis ? ONE : ZERO;
  };
  const slopeOf = (node: Expression): Expression => {
    if (node.kind === "number") return ZERO;
    const key = node.kind === "name" ? node.name : node;
    const slope = known.get(key) ?? (node.kind === "name" ? ofName(node.name) : ofCall(node, slopeOf));
    known.set(key, slope);
    return slope;
  };
  return slopeOf;
}
