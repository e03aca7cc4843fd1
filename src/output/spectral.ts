import { evaluateConstant } from "../expression/evaluate.ts";
import type { SpectralOutput } from "../problem/output-schema.ts";
import type { Problem } from "../problem/schema.ts";
import { scopeOf } from "../problem/scope.ts";
import type { Solved } from "../problem/step.ts";
import { at, VfemError } from "../support/errors.ts";
import { formatNumber } from "../support/words.ts";

/** In cycles for a unit of time, where λ is the square of an angular frequency. */
export const frequencyOf = (eigenvalue: number): number => Math.sqrt(eigenvalue) / (2 * Math.PI);

/** Checks the output, and gives the means to read it from the last step with `modes`. */
export function spectralMeter(problem: Problem, solved: Solved, spec: SpectralOutput): () => { value: number } {
  const [key, source] = "eigenvalue" in spec ? ["eigenvalue", spec.eigenvalue] : ["frequency", spec.frequency];
  const refuse = (reason: string) => new VfemError("input", reason, { path: [key] });
  const index = problem.steps.findLastIndex((step) => "solve" in step && step.modes);
  if (index < 0) throw refuse('No step has "modes", so there are no eigenvalues.');
  const k = at([key], () => evaluateConstant(source, scopeOf(problem)));
  if (!Number.isInteger(k) || k < 1) throw refuse(`Modes are counted from 1, so there is no mode ${k}.`);
  return () => {
    const eigenvalues = solved.steps?.[index]?.eigenvalues ?? [];
    if (k > eigenvalues.length) throw refuse(`The modes that were found end at ${eigenvalues.length}. Raise "count".`);
    const lambda = eigenvalues[k - 1];
    if (key === "eigenvalue") return { value: lambda };
    if (lambda < 0) throw refuse(`Mode ${k} has no frequency, since its eigenvalue is ${formatNumber(lambda)}.`);
    return { value: frequencyOf(lambda) };
  };
}
