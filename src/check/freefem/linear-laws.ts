import { slot } from "../../assembly/form.ts";
import { isZero, negative } from "../../expression/algebra.ts";
import { print } from "../../expression/print.ts";
import type { Expression } from "../../expression/tree.ts";
import type { Setting } from "../../pde/calculus.ts";
import { jetsOf, slopeName } from "../../pde/jets.ts";
import type { Law } from "../../pde/law.ts";
import { mentions, partial, zeroed } from "../../pde/trees.ts";
import type { FormulaTerm } from "../../problem/formulas.ts";
import { VfemError } from "../../support/errors.ts";
import { indices } from "../../support/numbers.ts";

/** The A of one field in one row's flux: a single term where it is a multiple of the identity. */
function diffusionTerms(flux: Expression[], field: string, row: number, column: number): FormulaTerm[] {
  const dim = flux.length;
  const entries = flux.flatMap((part, p) =>
    indices(dim).map((q) => ({
      ...slot("A", row, column, p, q),
      formula: negative(partial(part, slopeName(field, q, dim))),
    })),
  );
  const [{ formula: first }] = entries;
  const isScalar = entries.every(({ p, q, formula }) => (p === q ? print(formula) === print(first) : isZero(formula)));
  return isScalar ? [{ ...slot("diffusion", row, column), formula: first }] : entries;
}

/** The coefficients and the loads of one row of a linear equation: A = −∂Γ/∂∇u, b = ∂Γ/∂u, c = ∂R/∂∇u, a0 = ∂R/∂u. */
export function termsOfLaw({ flux, rest }: Omit<Law, "rates">, row: number, setting: Setting): FormulaTerm[] {
  const { own, earlier, dim } = setting;
  const slopes = jetsOf(earlier, dim).flatMap(({ name, axis }) => (axis === undefined ? [] : name));
  if ([rest, ...flux].some((tree) => mentions(tree, slopes)))
    throw new VfemError("input", "The FreeFEM script cannot use the derivatives of an earlier step's fields.");
  const unknowns = jetsOf(own, dim).map(({ name }) => name);
  return [
    ...own.flatMap((field, column) => [
      ...diffusionTerms(flux, field, row, column),
      ...flux.map((part, p) => ({ ...slot("b", row, column, p), formula: partial(part, field) })),
      ...flux.map((_, p) => ({ ...slot("c", row, column, p), formula: partial(rest, slopeName(field, p, dim)) })),
      { ...slot("a0", row, column), formula: partial(rest, field) },
    ]),
    ...flux.map((part, p) => ({ ...slot("flux", row, row, p), formula: zeroed(part, unknowns) })),
    { ...slot("f", row), formula: negative(zeroed(rest, unknowns)) },
  ];
}
