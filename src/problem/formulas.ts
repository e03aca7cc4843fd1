import type { Slot } from "../assembly/form.ts";
import type { Expression } from "../expression/tree.ts";
import { type Source, treeOfSource } from "../fem/datum.ts";
import type { OperatorSpec } from "./schema.ts";
import { operatorOf } from "./step-parts.ts";

export interface FormulaTerm extends Slot {
  formula: Expression;
}

/** A datum of a problem file, which is a number or an expression. */
export const formulaOf = (source: Source): Expression => treeOfSource(source);

/** An operator's terms with a formula for each coefficient, where the engine would have computed λ and μ. */
export function formulaTerms(spec: OperatorSpec | undefined, dim: number, axisymmetric?: boolean): FormulaTerm[] {
  const terms = spec ? operatorOf(spec).terms(dim, [], axisymmetric) : [];
  return terms.map(({ source, ...slot }) => ({ ...slot, formula: formulaOf(source) }));
}
