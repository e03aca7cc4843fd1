import type { ApplyStep, MaterialSpec, OperatorSpec, SolveStep } from "../schema.ts";

/* What a real problem remembers of the complex one that it was made from. No file can hold these keys. */

/** Its fields are the real parts of complex ones, and then their imaginary parts. */
export interface PairedStep extends SolveStep {
  paired: true;
}

export type PairedApplyStep = ApplyStep & Pick<PairedStep, "paired">;

export const isPaired = (step: object): boolean => "paired" in step;

/** The step's fields as one list, or as two: the real parts and the imaginary. */
export function fieldsByPart(step: SolveStep): string[][] {
  const half = step.solve.length / 2;
  return isPaired(step) ? [step.solve.slice(0, half), step.solve.slice(half)] : [step.solve];
}

/** Complex elasticity. `materials[r][c]` gives part r of the stress from part c of the strain and of the expansion. */
export interface PairedElasticity {
  elasticity: MaterialSpec;
  materials: MaterialSpec[][];
}

/** One material, or for complex elasticity 2×2 of them. None for any other operator. */
export function materialsOf(operator: OperatorSpec | PairedElasticity): MaterialSpec[][] {
  if ("materials" in operator) return operator.materials;
  return "elasticity" in operator ? [[operator.elasticity]] : [];
}
