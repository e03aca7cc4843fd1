import { isZero, negative, product, sum, ZERO } from "../../expression/algebra.ts";
import { print } from "../../expression/print.ts";
import { BINDING, bound, nameTex, toTex } from "../../expression/tex.ts";
import { coordinateNames, type Expression, named } from "../../expression/tree.ts";
import { RATES } from "../../fem/statement.ts";
import type { Setting } from "../../pde/calculus.ts";
import { slopeName } from "../../pde/jets.ts";
import { addendsOf, orMistake, sidesOf } from "../../problem/equation-laws.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import { type Reading, scalarOf } from "./reading.ts";
import { EQUALS, type Piece, type Signed, sum as sumPieces } from "./terms.ts";

/** In characters of the formula. A longer term stands as its symbol. */
const LONGEST = 90;

/** Through its text, so that the variable "dx(u)" is set as the derivative that it is. */
const termTex = (tree: Expression): string => bound(toTex(print(tree)), BINDING.sign);

/** A typed line as it was parsed, a term to a piece. One with a mistake stands as dots, and its field says why. */
export function typedPieces(text: string, setting: Setting, path: Path): Piece[] {
  const termsOf = (side: Expression) =>
    addendsOf(side).map((addend) => ({ ...signed(addend.tree, addend.negative), path }));
  const sides = orMistake(() => sidesOf(text, setting).map(termsOf));
  if (sides instanceof VfemError) return [{ tex: "\\dots", path }];
  return [...sumPieces(sides[0]), ...sumPieces(sides[1], EQUALS)];
}

function signed(tree: Expression, minus: boolean): Signed {
  const tex = termTex(tree);
  return { tex: tex.replace(/^-/, ""), negative: minus !== tex.startsWith("-") };
}

/** factor × rest, or nothing for a factor of 0. */
function times(factor: Expression, symbol: string, rest: string): Signed[] {
  if (isZero(factor)) return [];
  if (print(factor).length > LONGEST) return [{ tex: `${symbol}\\,${rest}` }];
  const { tex, negative } = signed(factor, false);
  return [{ tex: tex === "1" ? rest : `${tex}\\,${rest}`, negative }];
}

/** −Γ dotted with a vector, which `along` writes for an axis and `withGradient` beside a field's gradient. */
function fluxTerms(
  { transports, stray }: Reading,
  { own, dim }: Setting,
  withGradient: (field: string) => string,
  along: (axis: string) => string,
): Signed[] {
  const scalars = transports.map(({ A }) => scalarOf(A));
  const others = coordinateNames(dim).flatMap((axis, p) => {
    const addends = transports.flatMap(({ A, b }, a) => [
      ...(scalars[a] ? [] : A[p].map((entry, q) => product(entry, named(slopeName(own[a], q, dim))))),
      negative(product(b[p], named(own[a]))),
    ]);
    return times(sum(...addends, negative(stray[p])), `(-\\Gamma_{${axis}})`, along(axis));
  });
  return [...own.flatMap((field, a) => times(scalars[a] ?? ZERO, "A", withGradient(nameTex(field)))), ...others];
}

/** The terms of −⟨Γ, n⟩, which a Neumann or a Robin condition gives. None for a field that has no flux. */
export const conormalTerms = (reading: Reading, setting: Setting): Signed[] =>
  fluxTerms(
    reading,
    setting,
    (u) => `\\partial ${u}/\\partial n`,
    (axis) => `n_{${axis}}`,
  );

/** The integrands of a line's weak form, with the test function `v`: those with an unknown, and the sources. */
export function weakTerms(reading: Reading, setting: Setting, v: string, isSource: (term: Expression) => boolean) {
  const rates = RATES.toReversed().flatMap((rate) =>
    setting.own.flatMap((field) =>
      times(
        reading.rates.get(`${rate}(${field})`) ?? ZERO,
        "M",
        `\\partial_{${rate.slice(1)}} ${nameTex(field)}\\,${v}`,
      ),
    ),
  );
  const addends = addendsOf(reading.rest).map((addend) => (addend.negative ? negative(addend.tree) : addend.tree));
  const flux = fluxTerms(
    reading,
    setting,
    (u) => `\\nabla ${u}\\cdot\\nabla ${v}`,
    (axis) => `\\partial_{${axis}} ${v}`,
  );
  return {
    rates,
    left: [...flux, ...times(sum(...addends.filter((term) => !isSource(term))), "R", v)],
    right: times(negative(sum(...addends.filter(isSource))), "f", v),
  };
}
