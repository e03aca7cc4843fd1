import type { Slot } from "../assembly/form.ts";
import { difference, ONE, product, quotient, sum } from "../expression/algebra.ts";
import { treeOf } from "../expression/parse.ts";
import { print } from "../expression/print.ts";
import { type Expression, literal } from "../expression/tree.ts";
import type { Source } from "../fem/datum.ts";
import type { MaterialSpec, OperatorSpec } from "./schema.ts";
import { operatorOf } from "./step-bvp.ts";

export interface FormulaTerm extends Slot {
  formula: Expression;
}

/** A datum of a problem file, which is a number or an expression. */
export const formulaOf = (source: Source): Expression => treeOf((source as { datum: string | number }).datum);

/** A material's Lamé coefficients, as data. */
export function lameFormulas(material: MaterialSpec): Record<"lambda" | "mu", string | number> {
  if ("mu" in material) return material;
  const [E, nu] = [treeOf(material.E), treeOf(material.nu)];
  const last = difference(ONE, material.plane === "stress" ? nu : product(literal(2), nu));
  const lambda = quotient(product(E, nu), product(sum(ONE, nu), last));
  return { lambda: print(lambda), mu: print(quotient(E, product(literal(2), sum(ONE, nu)))) };
}

const withLame = (spec: OperatorSpec): OperatorSpec =>
  "elasticity" in spec ? { elasticity: lameFormulas(spec.elasticity) } : spec;

/** An operator's terms with a formula for each coefficient, where the engine would have computed λ and μ. */
export function formulaTerms(spec: OperatorSpec | undefined, dim: number): FormulaTerm[] {
  const terms = spec ? operatorOf(withLame(spec)).terms(dim, []) : [];
  return terms.map(({ source, ...slot }) => ({ ...slot, formula: formulaOf(source) }));
}
