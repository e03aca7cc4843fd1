import { slot } from "../assembly/form.ts";
import { print } from "../expression/print.ts";
import { call, type Expression, literal } from "../expression/tree.ts";
import { byComponent } from "../fem/datum.ts";
import { massTerms } from "../fem/mass.ts";
import { oriented } from "../fem/nonlinear/orientation.ts";
import { RATES } from "../fem/statement.ts";
import { findPart, partsOf } from "../mesh/mesh.ts";
import { Calculus, type Setting } from "../pde/calculus.ts";
import { type Jet, jetsOf } from "../pde/jets.ts";
import { coefficientOf, type Law, lawOf } from "../pde/law.ts";
import { readSides } from "../pde/spelling.ts";
import { VfemError } from "../support/errors.ts";
import { withImaginaryUnit } from "./complex/real-problem.ts";
import { formulaOf } from "./formulas.ts";
import type { Physics } from "./physics.ts";
import { type EquationSpec, fieldsOf, type Step } from "./schema.ts";
import { scopeOf } from "./scope.ts";
import type { Solved } from "./step.ts";
import { lawOfTerms } from "./step-laws.ts";
import { operatorOf } from "./step-parts.ts";

/** The names that the equations of a step may use. */
export const settingOf = (physics: Physics, step: Step, dim: number): Setting => ({
  ...scopeOf(withImaginaryUnit(physics)),
  dim,
  axisymmetric: physics.axisymmetric,
  own: fieldsOf(step),
  earlier: physics.steps.slice(0, physics.steps.indexOf(step)).flatMap(fieldsOf),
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

/** The two sides of a typed line, as they were written. */
export function sidesOf(text: string, { parameters, definitions, own, earlier }: Setting): Expression[] {
  const names = [...Object.keys({ ...parameters, ...definitions }), ...own, ...earlier];
  return readSides(
    text,
    (name) => names.includes(name),
    (...sides) => sides,
  );
}

/** An equation's law for each field, however it is stated. A typed line is read as left − right. It needs no mesh. */
export function equationLaws(equation: EquationSpec, setting: Setting): Law[] {
  const { pde, operator, f = 0 } = equation;
  const { own, dim } = setting;
  if (pde !== undefined) return own.map((_, row) => lawOf([pde].flat()[row] ?? "", setting));
  const terms = [
    ...(operator ? operatorOf(operator).terms(dim, [], setting.axisymmetric) : []),
    ...byComponent(f, own.length, []).map((source, row) => ({ ...slot("f", row), source })),
  ];
  if (terms.some(({ column }) => column >= own.length))
    throw new VfemError("input", "The operator acts on more fields than the step has.");
  const ratesOf = (row: number) =>
    RATES.flatMap((rate) =>
      massTerms(equation[rate], own.length, [])
        .filter((term) => term.row === row)
        .map(
          ({ column, source }) =>
            [`${rate}(${own[column]})`, coefficientOf(print(formulaOf(source)), setting)] as const,
        ),
    );
  return own.map((_, row) => ({ ...lawOfTerms(terms, row, setting), rates: new Map(ratesOf(row)) }));
}

/** The same laws with the signs that the solver gives them. Each is the very law that it was, or its reverse. */
export function signedLaws(laws: Law[], equation: EquationSpec, setting: Setting, { mesh, fields }: Solved): Law[] {
  const { pde, regions, dimension = mesh.d } = equation;
  if (pde === undefined) return laws;
  const parts = regions?.map((label) => findPart(mesh, dimension, label)) ?? partsOf(mesh, dimension);
  const statement = { mesh, names: { fields }, components: [...setting.own] };
  const { context } = new Calculus(setting);
  return laws.map((law, row) => oriented(law, setting.own[row], statement, { dimension, parts }, context));
}

/** Writes other expressions in place of these fields and their derivatives. Shared subtrees stay shared. */
export function substitution(fields: readonly string[], dim: number, expressionOf: (jet: Jet) => Expression) {
  const jets = new Map(jetsOf(fields, dim).map((jet) => [jet.name, jet]));
  const known = new Map<Expression | Jet, Expression>();
  const visit = (node: Expression): Expression => {
    const key = node.kind === "name" ? jets.get(node.name) : node.kind === "call" && node;
    if (!key) return node;
    if (!known.has(key)) known.set(key, "field" in key ? expressionOf(key) : { ...key, args: key.args.map(visit) });
    return known.get(key) as Expression;
  };
  return visit;
}

/** A term of a sum. */
export interface Addend {
  tree: Expression;
  negative: boolean;
}

/** The terms of a sum in the order in which they were written, with nothing collected. */
export function addendsOf(tree: Expression, negative = false): Addend[] {
  if (tree.kind !== "call") return [{ tree, negative }];
  const [a, b] = tree.args;
  if (tree.name === "neg") return addendsOf(a, !negative);
  if (tree.name !== "+" && tree.name !== "-") return [{ tree, negative }];
  return [...addendsOf(a, negative), ...addendsOf(b, tree.name === "+" ? negative : !negative)];
}

export function sumOfAddends([first, ...others]: Addend[]): Expression {
  if (!first) return literal(0);
  const start = first.negative ? call("neg", first.tree) : first.tree;
  return others.reduce((total, { tree, negative }) => call(negative ? "-" : "+", total, tree), start);
}

/** The factors of a product or a quotient, each with whether it divides. */
export function factorsOf(tree: Expression, divides = false): { tree: Expression; divides: boolean }[] {
  if (tree.kind !== "call") return [{ tree, divides }];
  const [a, b] = tree.args;
  if (tree.name === "neg") return factorsOf(a, divides);
  if (tree.name !== "*" && tree.name !== "/") return [{ tree, divides }];
  return [...factorsOf(a, divides), ...factorsOf(b, divides !== (tree.name === "/"))];
}
