import { type DataChoice, defaultData } from "../fem/statement.ts";
import type { Degree } from "../space/lagrange.ts";
import { fieldsOf, type Problem, type SolveStep } from "./schema.ts";
import { isSymbolic } from "./symbolic.ts";

/** One for each of the step's fields. */
export const stepDegrees = ({ solve, degree = 1 }: SolveStep): Degree[] =>
  solve.map((_, a) => (Array.isArray(degree) ? (degree[a] ?? 1) : degree));

/** The highest, which decides whether the step's cells are curved. */
export const stepDegree = (step: SolveStep): Degree => (stepDegrees(step).includes(2) ? 2 : 1);

export const stepData = (step: SolveStep, problem: Pick<Problem, "definitions" | "axisymmetric"> = {}): DataChoice =>
  step.data ??
  (step.complex || isSymbolic(step, problem) ? "quadrature" : defaultData(stepDegrees(step), problem.axisymmetric));

/** The degree of the mesh that a result has. */
export const problemDegree = ({ steps }: Pick<Problem, "steps">): Degree =>
  steps.some((step) => "solve" in step && stepDegree(step) === 2) ? 2 : 1;

/** A field's own degree, and that of the mesh on which its step was solved. */
export interface FieldDegree {
  own: Degree;
  mesh: Degree;
}

/** What an operator gives has the highest degree among what it is applied to. */
export function fieldDegrees({ steps }: Pick<Problem, "steps">): Map<string, FieldDegree> {
  const degrees = new Map<string, FieldDegree>();
  for (const step of steps) {
    const applied = "apply" in step && step.to.some((name) => degrees.get(name)?.mesh === 2) ? 2 : 1;
    for (const [a, name] of fieldsOf(step).entries()) {
      const solved = "solve" in step ? { own: stepDegrees(step)[a], mesh: stepDegree(step) } : undefined;
      degrees.set(name, solved ?? { own: applied, mesh: applied });
    }
  }
  return degrees;
}
