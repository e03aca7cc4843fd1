import { assemble, assembleLoad } from "../../assembly/assemble.ts";
import { isLoad } from "../../assembly/form.ts";
import { reactionsOf } from "../../solver/system.ts";
import { scale } from "../../solver/vectors.ts";
import { VfemError } from "../../support/errors.ts";
import type { SourceTerm } from "../datum.ts";
import { type Discretization, discretize, unknownsFrom } from "../discretize.ts";
import type { Statement } from "../statement.ts";

/** What another iterate may escape: a datum outside its domain, or a Jacobian that cannot be solved with. */
export const isRefusal = (error: unknown): error is VfemError =>
  error instanceof VfemError && ["input", "singular", "convergence"].includes(error.code);

/** The same statement at other values of its unknowns. Nothing is read or differentiated again. */
export function statementAt(statement: Statement, values: readonly Float64Array[]): Statement {
  const own = Object.fromEntries(statement.components.map((name, a) => [name, values[a]]));
  return { ...statement, names: { ...statement.names, fields: { ...statement.names.fields, ...own } } };
}

/** The linear problem that touches a nonlinear one at these fields. */
export const tangentAt = (statement: Statement, fields: readonly Float64Array[]): Discretization =>
  discretize(statementAt(statement, fields));

const residualTerms = (terms: SourceTerm[]): SourceTerm[] =>
  terms.flatMap((term) => (term.whole === null ? [] : { ...term, source: term.whole ?? term.source }));

/** Stabilisation and interpolated data are made from the tangent's own terms, so only the tangent has their residual. */
function withoutSlopes(statement: Statement): Statement {
  if (statement.stabilization || statement.data === "interpolated") return statement;
  return {
    ...statement,
    equations: statement.equations.map((equation) => ({ ...equation, terms: residualTerms(equation.terms) })),
    conditions: statement.conditions.map((condition) =>
      "a" in condition && condition.tangent ? { ...condition, tangent: residualTerms(condition.tangent) } : condition,
    ),
  };
}

/** The nonlinear residual F(u) in every row, fixed ones too. As a rule it needs no matrix. */
export function imbalanceAt(statement: Statement, fields: readonly Float64Array[]): Float64Array {
  const discretization = tangentAt(withoutSlopes(statement), fields);
  const { form } = discretization;
  if (form.patches.some(({ terms }) => !terms.every(isLoad))) {
    return reactionsOf(assemble(form), unknownsFrom(discretization, fields));
  }
  const imbalance = assembleLoad(form);
  scale(imbalance, -1);
  return imbalance;
}
