import { isZero, product, sum, ZERO } from "../../expression/algebra.ts";
import { TIME } from "../../expression/builtins.ts";
import { type Context, compile } from "../../expression/compile.ts";
import { evaluate } from "../../expression/evaluate.ts";
import { treeOf } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import type { Expression } from "../../expression/tree.ts";
import { type Label, type Mesh, simplexCount } from "../../mesh/mesh.ts";
import { formulaTerms } from "../../problem/formulas.ts";
import type { Problem, SolveStep } from "../../problem/schema.ts";
import { usesName } from "../../problem/symbolic.ts";
import { at, VfemError } from "../../support/errors.ts";
import type { Fluxes } from "./boundary-data.ts";
import type { Branch } from "./branches.ts";
import type { Calculus } from "./calculus.ts";
import { insideCells, nudged } from "./samples.ts";

export type Datum = string | number;

/** A step that is to have a chosen solution, which `calculus` holds. */
export interface Order {
  problem: Problem;
  index: number;
  step: SolveStep;
  mesh: Mesh;
  context: Context;
  calculus: Calculus;
  branch: Branch;
}

/** What makes that solution the step's own. */
export interface Recipe {
  /** The keys of the step that change, apart from its conditions. */
  changes: Partial<SolveStep>;
  definitions?: Problem["definitions"];
  /** By field. */
  fluxes: Fluxes[];
  /** The g of a Robin condition that had these a and g, given the conormal derivative. */
  robin(conormal: Expression, a: Datum, g: Datum, row: number): Expression;
}

export const datumOf = (formula: Expression): Datum => (formula.kind === "number" ? formula.value + 0 : print(formula));

export const oneOrEach = (data: Datum[]): Datum | Datum[] =>
  data.every((datum) => datum === data[0]) ? data[0] : data;

/** One condition for each set of labels that share their data. */
export function grouped(labels: Label[], dataOf: (label: Label) => Datum | Datum[]): [Label[], Datum | Datum[]][] {
  const groups = new Map<string, Label[]>();
  for (const label of labels) {
    const key = JSON.stringify(dataOf(label));
    groups.set(key, [...(groups.get(key) ?? []), label]);
  }
  return [...groups].map(([key, members]) => [members, JSON.parse(key)]);
}

const MOST_SAMPLES = 20_000;

/**
 * The sum under equation k, or 0 if its addends cancel all over the mesh. The algebra cannot see that r^(2/3) sin(2θ/3)
 * is harmonic, and would leave ∞ − ∞ at the corner.
 */
export function sumOrZero(terms: Expression[], k: number, { mesh, context, branch }: Order): Expression {
  const addends = terms.map((addend) => branch(addend, k));
  const programs = addends.map((addend) => compile(addend, context));
  const samples = insideCells(mesh, Math.min(MOST_SAMPLES, simplexCount(mesh)));
  const cancels = (names: Context) => {
    const values = addends.map((addend) => evaluate(compile(addend, names), samples));
    const sizes = values[0].map((_, k) => values.reduce((total, column) => total + Math.abs(column[k]), 0));
    const typical = sizes.toSorted()[samples.count >> 1];
    const vanishes = (size: number, k: number) =>
      Math.abs(values.reduce((total, column) => total + column[k], 0)) <= 1e-11 * (size + typical);
    return typical > 0 && sizes.every(vanishes);
  };
  const fixed =
    programs.every(({ variables }) => variables.length === 0) &&
    !usesName(addends.map(print), [TIME], context.definitions);
  return fixed && cancels(context) && cancels(nudged(context)) ? ZERO : sum(...addends);
}

export function refuseAlongBoundary(): never {
  throw new VfemError("input", "A solution cannot be manufactured for derivatives along a boundary or an edge.");
}

/** For a linear, steady step that is stated by its coefficients. */
export function operatorRecipe(order: Order): Recipe {
  const { index, step, mesh, calculus } = order;
  const operators = step.equations.map(({ operator }) =>
    formulaTerms(operator, mesh.dim, mesh.axisymmetric).filter(({ formula }) => !isZero(formula)),
  );
  const equations = step.equations.map((equation, k) =>
    at(["steps", index, "equations", k], () => {
      if ((equation.dimension ?? mesh.d) < mesh.d && operators[k].some(({ kind }) => kind !== "a0"))
        refuseAlongBoundary();
      const f = step.solve.map((_, row) => datumOf(sumOrZero(calculus.addends(operators[k], row), k, order)));
      return { ...equation, f: oneOrEach(f) };
    }),
  );
  return {
    changes: { equations },
    fluxes: step.solve.map((_, row) => operators.map((terms) => calculus.flux(terms, row))),
    robin: (conormal, a, _, row) => sum(conormal, product(treeOf(a), calculus.u[row])),
  };
}
