import { isZero } from "../../expression/algebra.ts";
import { evaluateConstant } from "../../expression/evaluate.ts";
import { print } from "../../expression/print.ts";
import type { Statement } from "../../fem/statement.ts";
import type { Part } from "../../mesh/mesh.ts";
import { partial } from "../../pde/trees.ts";
import { orMistake } from "../../problem/equation-laws.ts";
import { formulaOf } from "../../problem/formulas.ts";
import { conditionsByPart } from "../../problem/step.ts";
import { usesName } from "../../problem/symbolic.ts";

export type ConditionKind = "dirichlet" | "robin" | "neumann" | "absorbing" | "none";

/**
 * Whether Robin's coefficient has a negative imaginary part, which takes energy from a wave whose time is e^(−iωt). The
 * real statement of a complex step has that part in the real row's g, as the factor of the field's imaginary part.
 */
function absorbs(statement: Statement, row: number, part: Part): boolean {
  const { components, names } = statement;
  const fields = components.length / 2;
  const condition = conditionsByPart(statement, row % fields).get(part);
  if (!condition || !("g" in condition)) return false;
  const factor = () => print(partial(formulaOf(condition.g), components[fields + (row % fields)]));
  const value = orMistake(() => evaluateConstant(factor(), names));
  return typeof value === "number" && value < 0;
}

/** What kind of condition a row has on each part. One whose g uses the unknowns, as radiation does, is Robin's. */
export function kindsOf(statement: Statement, row: number, complex: boolean): (part: Part) => ConditionKind {
  const conditions = conditionsByPart(statement, row);
  return (part) => {
    const condition = conditions.get(part);
    if (!condition) return "none";
    if ("dirichlet" in condition) return "dirichlet";
    if (complex && absorbs(statement, row, part)) return "absorbing";
    const feedsBack = usesName(print(formulaOf(condition.g)), statement.components, statement.names.definitions);
    return feedsBack || !isZero(formulaOf(condition.a)) ? "robin" : "neumann";
  };
}
