import { isZero as isNothing, negative, product, sum, ZERO } from "../../expression/algebra.ts";
import { treeOf } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import { call, coordinateNames, type Expression, named } from "../../expression/tree.ts";
import type { Setting } from "../../pde/calculus.ts";
import { type EquationSpec, fieldsOf, type Problem, type ScalarOperatorSpec } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { VfemError } from "../../support/errors.ts";
import { componentOf, type Datum } from "../model/data.ts";
import { gridOf, materialOf } from "../model/operators.ts";

/** The names that the equations of a step may use. */
export const settingOf = (problem: Problem, index: number, dim: number): Setting => ({
  ...scopeOf(problem),
  dim,
  own: fieldsOf(problem.steps[index]),
  earlier: problem.steps.slice(0, index).flatMap(fieldsOf),
});

/** What `work` gives, or the mistake in the text that it reads. */
export function orMistake<T>(work: () => T): T | VfemError {
  try {
    return work();
  } catch (error) {
    if (error instanceof VfemError) return error;
    throw error;
  }
}

const vectorOf = (parts: Expression[]) => (parts.every(isNothing) ? ZERO : call("vector", ...parts));
const divergence = (vector: Expression) => (isNothing(vector) ? ZERO : call("div", vector));

function termsOf({ A = 0, b = [], c = [], a0 = 0 }: ScalarOperatorSpec, field: string, dim: number): Expression[] {
  const u = named(field);
  const slopes = coordinateNames(dim).map((axis) => call(`d${axis}`, u));
  const along = (data: Datum[]) => data.map((datum, axis) => product(treeOf(datum), slopes[axis] ?? ZERO));
  const flux = Array.isArray(A) ? vectorOf(A.map((row) => sum(...along(row)))) : product(treeOf(A), call("grad", u));
  const carried = vectorOf(b.map((datum) => product(treeOf(datum), u)));
  return [
    negative(A === 1 ? call("lap", u) : divergence(flux)),
    divergence(carried),
    ...along(c),
    product(treeOf(a0), u),
  ];
}

/** An equation's coefficients as typed lines. Elasticity has none, since it would lose its stresses. */
export function typedLines({ operator, f }: EquationSpec, fields: string[], dim: number): string[] | undefined {
  if (materialOf(operator)) return undefined;
  const lines = orMistake(() =>
    gridOf(operator, fields.length).map((blocks, row) => {
      const left = sum(...blocks.flatMap((block, column) => termsOf(block ?? {}, fields[column], dim)));
      return `${print(left)} = ${componentOf(f, row) ?? 0}`;
    }),
  );
  return lines instanceof VfemError ? undefined : lines;
}
