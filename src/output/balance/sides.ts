import type { Statement } from "../../fem/statement.ts";
import { labelledSides } from "../../mesh/facets.ts";
import { equationIndices } from "../../problem/step.ts";

/** On how many sides of a labelled facet a step has an equation: 1 on its boundary, and 2 on an interface. */
export function sidesInside(statement: Statement): (facet: number) => number {
  const { mesh } = statement;
  const sides = labelledSides(mesh);
  const equationOf = equationIndices(statement, mesh.d);
  const inside = (side: number) => Number(side >= 0 && equationOf[Math.floor(side / (mesh.d + 1))] >= 0);
  return (facet) => inside(sides[2 * facet]) + inside(sides[2 * facet + 1]);
}
