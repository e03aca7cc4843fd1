import { negative, numberOf, product, sum } from "../../expression/algebra.ts";
import { treeOf } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import { call, type Expression, named } from "../../expression/tree.ts";
import { orMistake } from "../../problem/equation-laws.ts";
import type { SolveStep } from "../../problem/schema.ts";

/** Without a sign of its own, as a wavenumber has none. */
const rootOf = (square: Expression): Expression =>
  square.kind === "call" && square.name === "^" && numberOf(square.args[1]) === 2
    ? square.args[0]
    : call("sqrt", square);

/**
 * The Robin coefficient that lets a wave of −div(A∇u) + a0 u leave head-on: −i √(−A a0), for time as e^(−iωt). Where the
 * step has no single such operator it is −i k, and the user names the wavenumber.
 */
export function absorbingCoefficient({ equations: [{ operator = {} }, ...others] }: SolveStep): string {
  const { A, a0 } = others.length === 0 && "a0" in operator ? operator : {};
  const found = orMistake(() => {
    if (A === undefined || Array.isArray(A) || a0 === undefined) return undefined;
    const root = rootOf(sum(negative(product(treeOf(A), treeOf(a0)))));
    return print(call("*", call("neg", named("i")), root));
  });
  return typeof found === "string" ? found : "-i*k";
}
