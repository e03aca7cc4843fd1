import { ZERO } from "../../expression/algebra.ts";
import { TIME } from "../../expression/builtins.ts";
import { type Context, compile } from "../../expression/compile.ts";
import { evaluateConstant } from "../../expression/evaluate.ts";
import { treeOf } from "../../expression/parse.ts";
import type { Expression } from "../../expression/tree.ts";
import { isList } from "../../fem/datum.ts";
import { isPeriodic } from "../../fem/periodic.ts";
import type { Statement } from "../../fem/statement.ts";
import { findPart, type Label, type Mesh, nodeCount, type Part, partsOf } from "../../mesh/mesh.ts";
import { jetsOf } from "../../pde/jets.ts";
import { complexFields } from "../../problem/complex/real-problem.ts";
import { bodyOf } from "../../problem/physics.ts";
import { type ConditionSpec, fieldsOf, type Problem, type SolveStep } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { chooseStep, conditionsByPart, equationIndices, type StepOption, statementOf } from "../../problem/step.ts";
import { isSymbolic } from "../../problem/symbolic.ts";
import { VfemError } from "../../support/errors.ts";
import { listOf, plural } from "../../support/words.ts";
import { BoundaryData } from "./boundary-data.ts";
import { branches } from "./branches.ts";
import { Calculus } from "./calculus.ts";
import { manufactureComplex } from "./complex.ts";
import { lawRecipe } from "./law-recipe.ts";
import { refuseAperiodic } from "./periodic.ts";
import { type Datum, datumOf, grouped, oneOrEach, operatorRecipe, type Recipe } from "./recipe.ts";

/** Formulas in time are compared this far into the run, where they are unlikely to agree by chance. */
const SOME_TIME = 0.37;

function conditionsFor(
  step: SolveStep,
  statement: Statement,
  u: Expression[],
  conormal: (part: Part, row: number) => Expression,
  robinDatum: Recipe["robin"],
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
  // A manufactured g is a density, so it is no total.
  const stated = (step.boundary ?? []).flatMap(({ total: _, ...condition }): ConditionSpec[] => {
    const { labels, components = step.solve, dimension = mesh.d - 1, robin } = condition;
    if (condition.periodic) return [condition];
    const rows = components.map((name) => step.solve.indexOf(name));
    if (!robin) return [{ ...condition, dirichlet: oneOrEach(rows.map((row) => datumOf(u[row]))) }];
    const given = (key: "a" | "g", k: number) => {
      const data = robin[key] ?? 0;
      return isList(data) ? data[k] : data;
    };
    const datumOn = (part: Part, row: number, k: number) =>
      datumOf(robinDatum(needed(part, row), given("a", k), given("g", k), row));
    const dataOf = (label: Label) => oneOrEach(rows.map((row, k) => datumOn(findPart(mesh, dimension, label), row, k)));
    return grouped(labels, dataOf).map(([some, g]) => ({ ...condition, labels: some, robin: { ...robin, g } }));
  });
  const added = step.solve.flatMap((name, row) => {
    const bare = partsOf(mesh, mesh.d - 1).filter(
      (part) => !covered(part, row, () => true) && !isPeriodic(statement, row, part),
    );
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

function contextOf(problem: Problem, { time }: SolveStep, earlier: string[], dim: number): Context {
  const scope = scopeOf(problem);
  const variables = jetsOf(earlier, dim).map(({ name }) => name);
  if (!time || Object.hasOwn(scope.definitions ?? {}, TIME)) return { ...scope, dim, variables };
  const from = evaluateConstant(time.from ?? 0, scope);
  const instant = from + SOME_TIME * (evaluateConstant(time.to ?? from + 1, scope) - from);
  return { ...scope, parameters: { [TIME]: instant, ...scope.parameters }, dim, variables };
}

function manufactureReal(problem: Problem, mesh: Mesh, index: number, given: Datum[]): Problem {
  const step = problem.steps[index] as SolveStep;
  const earlier = problem.steps.slice(0, index).flatMap(fieldsOf);
  const blank = new Float64Array(nodeCount(mesh));
  const statement = statementOf(problem, index, {
    mesh,
    fields: Object.fromEntries(earlier.map((name) => [name, blank])),
  });
  const context = contextOf(problem, step, earlier, mesh.dim);
  for (const source of given) compile(source, { ...context, variables: [] });
  const calculus = new Calculus(mesh, context, given.map(treeOf), scopeOf(problem));
  const equationOf = equationIndices(statement, mesh.d);
  const branch = branches(mesh, context, equationOf);
  const order = { problem, index, step, mesh, context, calculus, branch };
  const { changes, definitions, fluxes, robin } =
    step.time || isSymbolic(step, problem) ? lawRecipe(order, Boolean(statement.nonlinear)) : operatorRecipe(order);
  refuseAperiodic(statement, calculus, context);
  const data = new BoundaryData(mesh, context, equationOf, branch);
  for (const flux of fluxes) data.refuseUnlabelled(flux);
  const boundary = conditionsFor(step, statement, calculus.u, (part, row) => data.conormal(part, fluxes[row]), robin);
  const steps = problem.steps.with(index, { ...step, ...changes, boundary, exact: oneOrEach(given) });
  if (Object.keys(definitions ?? {}).length === 0) return { ...problem, steps };
  return { ...problem, definitions: { ...problem.definitions, ...definitions }, steps };
}

/**
 * The method of manufactured solutions. Returns the problem with `exact`, every source and every boundary datum of a
 * step set so that `solution` solves it, and with the start of a step that is nonlinear or in time. Operators, Robin
 * coefficients, terms that hold an unknown and the kind of each condition stay as they are.
 */
export function manufacture(
  problem: Problem,
  section: Mesh,
  solution: Datum | readonly Datum[],
  options: StepOption = {},
): Problem {
  const mesh = bodyOf(problem, section);
  const { index, step } = chooseStep(problem, options.step);
  if (step.modes) {
    const reason = "A step that finds modes has no source, so no solution can be manufactured for it.";
    throw new VfemError("input", reason, { path: ["steps", index, "modes"] });
  }
  const given = isList(solution) ? [...solution] : step.solve.map(() => solution);
  if (given.length !== step.solve.length) {
    const wanted = `${plural(step.solve.length, "formula")}, for ${listOf(step.solve)}`;
    throw new VfemError("input", `The step needs ${wanted}, not ${given.length}.`);
  }
  if (complexFields(problem).length === 0) return manufactureReal(problem, mesh, index, given);
  return manufactureComplex(problem, mesh, index, given, (real) => {
    const { solve, exact = 0 } = real.steps[index] as SolveStep;
    return manufactureReal(real, mesh, index, isList(exact) ? exact : solve.map(() => exact));
  });
}
