import { axisymmetricMesh } from "../mesh/axisymmetric.ts";
import { findPart, type Mesh, type Part } from "../mesh/mesh.ts";
import { at } from "../support/errors.ts";
import { materialsOf } from "./complex/parts.ts";
import { lameFormulas } from "./lame.ts";
import type { OperatorSpec, Problem, ScalarOperatorSpec, SolveStep } from "./schema.ts";

/** What the viewer reads of a problem. */
export type Physics = Pick<Problem, "parameters" | "definitions" | "steps" | "axisymmetric">;

/** The mesh as the problem means it: a domain, or the section of a body of revolution. */
export const bodyOf = ({ axisymmetric = false }: Physics, mesh: Mesh): Mesh =>
  at(["axisymmetric"], () => axisymmetricMesh(mesh, axisymmetric));

export const solveSteps = ({ steps }: Physics): SolveStep[] => steps.filter((step) => "solve" in step);

export const stepOf = (physics: Physics, field: string): SolveStep | undefined =>
  solveSteps(physics).findLast((step) => step.solve.includes(field));

/** The operator of the last equation that covers one of these regions. */
export function operatorOn(step: SolveStep, mesh: Mesh, regions: Part[]): OperatorSpec | undefined {
  const equation = step.equations.findLast(
    ({ dimension = mesh.d, regions: labels }) =>
      dimension === mesh.d && (labels?.some((label) => regions.includes(findPart(mesh, mesh.d, label))) ?? true),
  );
  return equation && (equation.operator ?? {});
}

/** Entry (α, β) of an operator that is not elasticity. */
export function entryOf(operator: OperatorSpec, row: number, column: number): ScalarOperatorSpec {
  if (Array.isArray(operator)) return operator[row]?.[column] ?? {};
  return "elasticity" in operator || row !== column ? {} : operator;
}

export function exactOf(step: SolveStep, field: string): string | number | undefined {
  return Array.isArray(step.exact) ? step.exact[step.solve.indexOf(field)] : step.exact;
}

/**
 * Expressions for the Lamé coefficients. `across` is what multiplies the in-plane trace of the strain to give σzz in
 * 2D: λ in plane strain, 0 in plane stress. `pressure` is what an expansion takes from each normal stress, and
 * `pressureAcross` from σzz in 2D. Of complex elasticity, they give one part of the stress from one of the strain.
 */
export function lameOf(
  operator: OperatorSpec,
  [stress, strain] = [0, 0],
): Record<"lambda" | "mu" | "across" | "pressure" | "pressureAcross", string | number> | undefined {
  const material = materialsOf(operator)[stress]?.[strain];
  if (!material) return undefined;
  const { lambda, mu, pressure } = lameFormulas(material);
  const thin = "plane" in material && material.plane === "stress";
  return { lambda, mu, pressure, across: thin ? 0 : lambda, pressureAcross: thin ? 0 : pressure };
}

/** Whether the step's equations all hold on cells, on none, or on some. */
export function onCells({ equations }: SolveStep, { d }: Mesh): "all" | "none" | "some" {
  const count = equations.filter(({ dimension = d }) => dimension === d).length;
  return count === equations.length ? "all" : count === 0 ? "none" : "some";
}
