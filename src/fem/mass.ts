import { slot } from "../assembly/form.ts";
import type { Path } from "../support/errors.ts";
import { byComponent, type Data, type Datum, isList, type SourceTerm, wrongShape } from "./datum.ts";
import type { Rate, Statement } from "./statement.ts";

/** One datum for all components, one for each, or an m×m list of rows. */
export type MassData = Data | readonly (readonly Datum[])[];

const isMatrix = (data: MassData): data is readonly (readonly Datum[])[] => isList(data) && isList(data[0]);

/** The terms of Σ M_αβ u_β v_α, without those that are written as 0. */
export function massTerms(data: MassData | undefined, m: number, path: Path): SourceTerm[] {
  if (data === undefined) return [];
  if (isMatrix(data) && data.length !== m) throw wrongShape(path, data.length, `${m}, one for each component`);
  const terms = isMatrix(data)
    ? data.flatMap((list, row) =>
        byComponent(list, m, [...path, row]).map((source, column) => ({ ...slot("a0", row, column), source })),
      )
    : byComponent(data, m, path).map((source, row) => ({ ...slot("a0", row), source }));
  return terms.filter(({ source }) => !("datum" in source && source.datum === 0));
}

export const hasMass = ({ equations }: Statement, rate: Rate): boolean =>
  equations.some(({ mass }) => mass && mass[rate].length > 0);

/** The statement whose matrix is the mass of one derivative in time. It has the same unknowns, and no load. */
export function massStatement(statement: Statement, rate: Rate): Statement {
  return {
    ...statement,
    equations: statement.equations.map((equation) => ({ ...equation, terms: equation.mass?.[rate] ?? [] })),
    conditions: statement.conditions.map((condition) =>
      "dirichlet" in condition ? condition : { ...condition, tangent: [] },
    ),
    stabilization: undefined,
  };
}
