import { slot } from "../../assembly/form.ts";
import { bounds } from "../../mesh/mesh.ts";
import type { SourceTerm } from "../datum.ts";
import type { Statement } from "../statement.ts";

/**
 * A linear problem whose solution is a first guess for when the given one fails: −L²Δu + u = 1 for each field, with its
 * Dirichlet values, where L is the domain's width. It meets those values, and is neither 0 nor flat between them.
 */
export function smoothGuessOf(statement: Statement): Statement {
  const { min, max } = bounds(statement.mesh);
  const width = Math.max(...max.map((x, axis) => x - min[axis]));
  const terms = statement.components.flatMap((_, row): SourceTerm[] => [
    { ...slot("diffusion", row), source: { datum: width * width, path: [] } },
    { ...slot("a0", row), source: { datum: 1, path: [] } },
    { ...slot("f", row), source: { datum: 1, path: [] } },
  ]);
  return {
    ...statement,
    equations: statement.equations.map((equation) => ({ ...equation, terms })),
    conditions: statement.conditions.filter((condition) => "dirichlet" in condition),
  };
}
