import { isZero, product, sum, ZERO } from "../../expression/algebra.ts";
import { type Context, compile } from "../../expression/compile.ts";
import { evaluate } from "../../expression/evaluate.ts";
import { treeOf } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import type { Expression } from "../../expression/tree.ts";
import { isList } from "../../fem/datum.ts";
import type { Statement } from "../../fem/statement.ts";
import { findPart, type Label, type Mesh, type Part, partsOf, simplexCount } from "../../mesh/mesh.ts";
import { formulaTerms } from "../../problem/formulas.ts";
import { type ConditionSpec, fieldsOf, type Problem, type SolveStep } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { chooseStep, conditionsByPart, equationIndices, type StepOption, statementOf } from "../../problem/step.ts";
import { refuseSymbolic } from "../../problem/symbolic.ts";
import { at, VfemError } from "../../support/errors.ts";
import { listOf, plural } from "../../support/words.ts";
import { BoundaryData } from "./boundary-data.ts";
import { branches } from "./branches.ts";
import { Calculus } from "./calculus.ts";
import { insideCells, nudged } from "./samples.ts";

type Datum = string | number;

const datumOf = (formula: Expression): Datum => (formula.kind === "number" ? formula.value + 0 : print(formula));

const oneOrEach = (data: Datum[]) => (data.every((datum) => datum === data[0]) ? data[0] : data);

const MOST_SAMPLES = 20_000;

/**
 * The sum, or 0 if its addends cancel all over the mesh. The algebra cannot see that r^(2/3) sin(2θ/3) is harmonic,
 * and would leave ∞ − ∞ at the corner.
 */
function sumOrZero(addends: Expression[], mesh: Mesh, context: Context): Expression {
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
  const constant = programs.every(({ variables }) => variables.length === 0);
  return constant && cancels(context) && cancels(nudged(context)) ? ZERO : sum(...addends);
}

/** One condition for each set of labels that share their data. */
function grouped(labels: Label[], dataOf: (label: Label) => Datum | Datum[]): [Label[], Datum | Datum[]][] {
  const groups = new Map<string, Label[]>();
  for (const label of labels) {
    const key = JSON.stringify(dataOf(label));
    groups.set(key, [...(groups.get(key) ?? []), label]);
  }
  return [...groups].map(([key, members]) => [members, JSON.parse(key)]);
}

function conditionsFor(
  step: SolveStep,
  statement: Statement,
  u: Expression[],
  conormal: (part: Part, row: number) => Expression,
): ConditionSpec[] {
  const { mesh } = statement;
  const holding = step.solve.map((_, row) => conditionsByPart(statement, row));
  // A facet that a Dirichlet condition holds, or another label's Robin condition, needs nothing more.
  const covered = (part: Part, row: number, by: (dirichlet: boolean) => boolean) => {
    const others = [...holding[row]].filter(
      ([other, condition]) => other.dimension === part.dimension && by("dirichlet" in condition),
    );
    const facets = new Set(others.flatMap(([{ members }]) => [...members]));
    return part.members.every((facet) => facets.has(facet));
  };
  const needed = (part: Part, row: number) =>
    part.dimension === mesh.d - 1 && !covered(part, row, (dirichlet) => dirichlet) ? conormal(part, row) : ZERO;
  const stated = (step.boundary ?? []).flatMap((condition): ConditionSpec[] => {
    const { labels, components = step.solve, dimension = mesh.d - 1, robin } = condition;
    const rows = components.map((name) => step.solve.indexOf(name));
    if (!robin) return [{ ...condition, dirichlet: oneOrEach(rows.map((row) => datumOf(u[row]))) }];
    const a = (k: number) => treeOf(isList(robin.a) ? robin.a[k] : (robin.a ?? 0));
    const dataOf = (label: Label) =>
      oneOrEach(
        rows.map((row, k) => datumOf(sum(needed(findPart(mesh, dimension, label), row), product(a(k), u[row])))),
      );
    return grouped(labels, dataOf).map(([some, g]) => ({ ...condition, labels: some, robin: { ...robin, g } }));
  });
  const added = step.solve.flatMap((name, row) => {
    const bare = partsOf(mesh, mesh.d - 1).filter((part) => !covered(part, row, () => true));
    const groups = grouped(
      bare.map(({ label }) => label),
      (label) => datumOf(conormal(findPart(mesh, mesh.d - 1, label), row)),
    );
    const components = step.solve.length > 1 ? { components: [name] } : {};
    return groups.filter(([, g]) => g !== 0).map(([labels, g]) => ({ labels, ...components, robin: { g } }));
  });
  // The new ones go first, so that they override nothing where labels overlap.
  return [...added, ...stated];
}

/**
 * The method of manufactured solutions. Returns the problem with `exact`, every f and every boundary datum of a step
 * set so that `solution` solves it. Operators, Robin coefficients and the kind of each condition stay as they are.
 */
export function manufacture(
  problem: Problem,
  mesh: Mesh,
  solution: Datum | readonly Datum[],
  options: StepOption = {},
): Problem {
  const { index, step } = chooseStep(problem, options.step);
  refuseSymbolic(problem, index, "A manufactured solution");
  const statement = statementOf(problem, index, { mesh, fields: {} });
  const given = isList(solution) ? [...solution] : step.solve.map(() => solution);
  if (given.length !== step.solve.length) {
    const wanted = `${plural(step.solve.length, "formula")}, for ${listOf(step.solve)}`;
    throw new VfemError("input", `The step needs ${wanted}, not ${given.length}.`);
  }
  const scope = { ...scopeOf(problem), dim: mesh.dim };
  for (const source of given) compile(source, scope);
  const context = { ...scope, variables: problem.steps.slice(0, index).flatMap(fieldsOf) };
  const calculus = new Calculus(mesh, context, given.map(treeOf));
  const operators = step.equations.map(({ operator }) =>
    formulaTerms(operator, mesh.dim).filter(({ formula }) => !isZero(formula)),
  );
  const equationOf = equationIndices(statement, mesh.d);
  const branch = branches(mesh, context, equationOf);
  const equations = step.equations.map((equation, k) =>
    at(["steps", index, "equations", k], () => {
      if ((equation.dimension ?? mesh.d) < mesh.d && operators[k].some(({ kind }) => kind !== "a0")) {
        throw new VfemError("input", "A solution cannot be manufactured for derivatives along a boundary or an edge.");
      }
      const addends = (row: number) => calculus.addends(operators[k], row).map((addend) => branch(addend, k));
      const f = step.solve.map((_, row) => datumOf(sumOrZero(addends(row), mesh, context)));
      return { ...equation, f: oneOrEach(f) };
    }),
  );
  const data = new BoundaryData(mesh, context, equationOf, branch);
  const fluxes = step.solve.map((_, row) => operators.map((terms) => calculus.flux(terms, row)));
  for (const flux of fluxes) data.refuseUnlabelled(flux);
  const boundary = conditionsFor(step, statement, calculus.u, (part, row) => data.conormal(part, fluxes[row]));
  return { ...problem, steps: problem.steps.with(index, { ...step, equations, boundary, exact: oneOrEach(given) }) };
}
