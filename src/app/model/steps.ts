import { coordinateNames } from "../../expression/tree.ts";
import { problemDegree, stepDegrees } from "../../problem/degrees.ts";
import {
  fieldsOf,
  type MassSpec,
  type OperatorSpec,
  type Problem,
  type SolveStep,
  type Step,
} from "../../problem/schema.ts";
import { restricted } from "./conditions.ts";
import { type ByComponent, componentOf, type Datum, listOfLength, packed } from "./data.ts";
import { freshName } from "./names.ts";
import { fromGrid, gridOf, materialOf } from "./operators.ts";

/**
 * The step with other fields. Those that stay keep their operators, data and conditions. A new one gets a Laplacian and
 * no source, and shares the conditions that hold for all fields.
 */
export function withFields(step: Step, fields: string[], keepElasticity = false): Step {
  const before = fieldsOf(step);
  const old = fields.map((field) => before.indexOf(field));
  const fresh = "solve" in step ? { A: 1 } : { a0: 1 };
  const operatorFor = (operator: OperatorSpec | undefined) => {
    if (keepElasticity && materialOf(operator)) return operator as OperatorSpec;
    const grid = gridOf(operator, before.length);
    return fromGrid(
      old.map((i, row) => old.map((j, column) => (i < 0 && row === column ? fresh : (grid[i]?.[j] ?? null)))),
    );
  };
  if (!("solve" in step)) {
    return { apply: fields, operator: operatorFor(step.operator), to: old.map((i) => step.to[i] ?? step.to[0]) };
  }
  const data = (given: ByComponent | undefined) =>
    given === undefined ? undefined : packed(old.map((i) => (i < 0 ? 0 : (componentOf(given, i) ?? 0))));
  const boundary = step.boundary?.flatMap((spec) => {
    const kept = spec.components?.filter((field) => fields.includes(field)) ?? fields;
    const components = spec.components && fields.length > 1 ? kept : undefined;
    return kept.length ? [{ ...restricted(spec, before, kept), components }] : [];
  });
  // One datum goes on standing for all, and a new field gets a plain mass.
  const massFor = (mass: MassSpec | undefined): MassSpec | undefined => {
    if (!Array.isArray(mass)) return mass;
    if (!mass.some(Array.isArray)) return old.map((i) => (mass[i] as Datum | undefined) ?? 1);
    return old.map((i, row) => old.map((j, column) => (mass[i] as Datum[] | undefined)?.[j] ?? Number(row === column)));
  };
  const linesFor = (lines: string[]) => old.map((i, row) => lines[i] ?? `-lap(${fields[row]}) = 0`);
  const equations = step.equations.map((equation) => ({
    ...equation,
    operator: equation.operator && operatorFor(equation.operator),
    f: data(equation.f),
    dt: massFor(equation.dt),
    dtt: massFor(equation.dtt),
    pde: equation.pde === undefined ? undefined : linesFor([equation.pde].flat()),
  }));
  const degrees = stepDegrees(step);
  const degree = Array.isArray(step.degree) ? old.map((i) => degrees[i] ?? 1) : step.degree;
  const byField = { exact: data(step.exact), initial: data(step.initial), initialRate: data(step.initialRate) };
  return { ...step, solve: fields, degree, equations, boundary, ...byField };
}

export const newField = (problem: Problem): string => freshName(problem, "u", "v", "w", "p", "q");

/** A diffusion whose source is the last field, with the last step's Dirichlet labels held at zero. */
export function addSolveStep(problem: Problem): Problem {
  const solved = problem.steps.findLast((step) => "solve" in step);
  const boundary = solved?.boundary
    ?.filter((spec) => spec.dirichlet !== undefined)
    .map(({ labels, dimension }) => ({ labels, dimension, dirichlet: 0 }));
  const operator = boundary?.length ? { A: 1 } : { A: 1, a0: 1 };
  const degree = problemDegree(problem) === 2 ? 2 : undefined;
  const f = problem.steps.flatMap(fieldsOf).at(-1);
  const step: SolveStep = {
    solve: [newField(problem)],
    // The new field is not a temperature because the last one is.
    subject: problem.subject && "mathematics",
    degree,
    data: "quadrature",
    equations: [{ operator, f }],
    boundary,
  };
  return { ...problem, steps: [...problem.steps, step] };
}

/** The gradient of the last field, which is what most such steps are for. */
export function addApplyStep(problem: Problem, dim: number): Problem {
  const field = problem.steps.flatMap(fieldsOf).at(-1) as string;
  const apply = coordinateNames(dim).map((axis) => freshName(problem, `G${axis}`, `H${axis}`));
  const derivative = (k: number) => ({ c: listOfLength(dim, (p) => Number(p === k)) });
  const grid = apply.map((_, row) => apply.map((_, column) => (row === column ? derivative(row) : null)));
  return { ...problem, steps: [...problem.steps, { apply, operator: fromGrid(grid), to: apply.map(() => field) }] };
}
