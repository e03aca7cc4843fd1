import { isZero as isNothing, negative, product, sum, ZERO } from "../../expression/algebra.ts";
import { treeOf } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import { call, coordinateNames, type Expression, named } from "../../expression/tree.ts";
import { RATES } from "../../fem/statement.ts";
import { orMistake } from "../../problem/equation-laws.ts";
import type { EquationSpec, ScalarOperatorSpec } from "../../problem/schema.ts";
import { VfemError } from "../../support/errors.ts";
import { componentOf, type Datum } from "../model/data.ts";
import { gridOf, materialOf } from "../model/operators.ts";
import { massEntry } from "../time/typeset.ts";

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
export function typedLines(equation: EquationSpec, fields: string[], dim: number): string[] | undefined {
  const { operator, f } = equation;
  if (materialOf(operator)) return undefined;
  const lines = orMistake(() =>
    gridOf(operator, fields.length).map((blocks, row) => {
      const rates = RATES.toReversed().flatMap((rate) =>
        fields.map((field, column) =>
          product(treeOf(massEntry(equation[rate], row, column)), call(rate, named(field))),
        ),
      );
      const left = sum(...rates, ...blocks.flatMap((block, column) => termsOf(block ?? {}, fields[column], dim)));
      return `${print(left)} = ${componentOf(f, row) ?? 0}`;
    }),
  );
  return lines instanceof VfemError ? undefined : lines;
}
