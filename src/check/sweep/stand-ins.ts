import { evaluateConstant } from "../../expression/evaluate.ts";
import { complexFields } from "../../problem/complex/real-problem.ts";
import type { OutputSpec } from "../../problem/output-schema.ts";
import { solveSteps } from "../../problem/physics.ts";
import { fieldsOf, type ModesSpec, type Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { indices } from "../../support/numbers.ts";

type Named = [name: string, spec: OutputSpec];

const MOST_EIGENVALUES = 6;

function eigenvalues(problem: Problem, modes: ModesSpec): Named[] {
  const count = Math.min(MOST_EIGENVALUES, Math.max(1, evaluateConstant(modes.count, scopeOf(problem))));
  return indices(count).map((k) => [`lambda_${k + 1}`, { eigenvalue: k + 1 }]);
}

function summaries(problem: Problem, field: string): Named[] {
  const isComplex = complexFields(problem).includes(field);
  const [name, value] = isComplex ? [`abs_${field}`, `abs(${field})`] : [field, field];
  return [
    [`max_${name}`, { max: value }],
    [`mean_${name}`, { mean: value }],
    [`min_${name}`, { min: value }],
  ];
}

export const hasOutputs = ({ outputs = {} }: Problem): boolean => Object.keys(outputs).length > 0;

/** The problem's outputs. One that has none gets its eigenvalues, or else the extremes and means of its fields. */
export function sweptOutputs(problem: Problem): Record<string, OutputSpec> {
  if (problem.outputs && hasOutputs(problem)) return problem.outputs;
  const modes = solveSteps(problem).findLast((step) => step.modes)?.modes;
  if (modes) return Object.fromEntries(eigenvalues(problem, modes));
  return Object.fromEntries(problem.steps.flatMap(fieldsOf).flatMap((field) => summaries(problem, field)));
}
