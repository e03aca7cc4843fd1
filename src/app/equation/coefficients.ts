import { isZero, negative, ZERO } from "../../expression/algebra.ts";
import type { Expression } from "../../expression/tree.ts";
import { RATES } from "../../fem/statement.ts";
import type { Setting } from "../../pde/calculus.ts";
import { slopeName } from "../../pde/jets.ts";
import type { EquationSpec, MassSpec, ScalarOperatorSpec } from "../../problem/schema.ts";
import { indices } from "../../support/numbers.ts";
import { datumOf, packed } from "../model/data.ts";
import { fromGrid } from "../model/operators.ts";
import { Peeler, type Reading, scalarOf, startingAt } from "./reading.ts";

const unlessZero = <T>(trees: Expression[], value: T) => (trees.every(isZero) ? undefined : value);

function rowOf({ transports, rest }: Reading, row: number, { own, dim }: Setting) {
  const peeler = new Peeler(rest, false);
  const columns = startingAt(row, own.length);
  const c: Expression[][] = [];
  const a0: Expression[] = [];
  for (const a of columns) c[a] = indices(dim).map((p) => peeler.take(slopeName(own[a], p, dim)));
  for (const a of columns) a0[a] = peeler.take(own[a]);
  const blocks = transports.map(({ A, b }, a): ScalarOperatorSpec | null => {
    const scalar = scalarOf(A);
    const block = {
      A: unlessZero(A.flat(), scalar ? datumOf(scalar) : A.map((line) => line.map(datumOf))),
      b: unlessZero(b, b.map(datumOf)),
      c: unlessZero(c[a], c[a].map(datumOf)),
      a0: unlessZero([a0[a]], datumOf(a0[a])),
    };
    return Object.values(block).some((datum) => datum !== undefined) ? block : null;
  });
  return { blocks, f: datumOf(negative(peeler.left)) };
}

function massOf(readings: Reading[], rate: string, fields: readonly string[]): MassSpec | undefined {
  const matrix = readings.map(({ rates }) => fields.map((field) => rates.get(`${rate}(${field})`) ?? ZERO));
  const diagonal = matrix.every((line, row) => line.every((entry, column) => row === column || isZero(entry)));
  const data = matrix.map((line) => line.map(datumOf));
  return unlessZero(matrix.flat(), diagonal ? packed(data.map((line, row) => line[row])) : data);
}

/** Why typed lines have no coefficients, if they have none. */
export function obstacleOf(readings: Reading[], { own }: Setting): string | undefined {
  const row = readings.findIndex(({ stray }) => !stray.every(isZero));
  if (row < 0) return undefined;
  const line = own.length > 1 ? `the equation for ${own[row]}` : "this equation";
  return `Coefficients cannot state ${line}. Inside div they allow only a factor times an unknown or its gradient.`;
}

/** The keys that state the same equation by coefficients, which may use the unknowns. For lines with no obstacle. */
export function coefficientsOf(readings: Reading[], setting: Setting): EquationSpec {
  const rows = readings.map((reading, row) => rowOf(reading, row, setting));
  const [dt, dtt] = RATES.map((rate) => massOf(readings, rate, setting.own));
  return { operator: fromGrid(rows.map(({ blocks }) => blocks)), f: packed(rows.map(({ f }) => f)), dt, dtt };
}
