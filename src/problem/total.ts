import { dataRule } from "../assembly/passes.ts";
import type { Condition, Statement } from "../fem/statement.ts";
import { liesOnAxis } from "../mesh/axisymmetric.ts";
import { describePart, type Mesh, nodeCount, type Part } from "../mesh/mesh.ts";
import { Basis } from "../space/basis.ts";
import { BATCH } from "../space/columns.ts";
import { nodesOf, type Support, sizeOf, supportOf } from "../space/support.ts";
import { VfemError } from "../support/errors.ts";

/** By the rule that integrates the data, so that a total arrives whole on curved cells and on rings too. */
function measureOf(mesh: Mesh, support: Support): number {
  const basis = new Basis(mesh, support);
  const rule = dataRule(mesh, support.dimension);
  let measure = 0;
  for (let first = 0; first < sizeOf(support); first += BATCH) {
    const count = Math.min(BATCH, sizeOf(support) - first);
    basis.load(first, count);
    for (let q = 0; q < rule.count; q++) {
      basis.moveTo(rule, q);
      for (let s = 0; s < count; s++) measure += basis.dx[s];
    }
  }
  return measure;
}

/** 1 for each node that an equation touches. */
function nodesWithEquation({ mesh, equations }: Statement): Uint8Array {
  const touched = new Uint8Array(nodeCount(mesh));
  for (const { dimension, members } of equations.flatMap(({ parts }) => parts)) {
    const { nodes } = supportOf(mesh, dimension, members);
    for (let k = 0; k < nodes.length; k++) touched[nodes[k]] = 1;
  }
  return touched;
}

/**
 * Conditions whose g is the total over each of their labels, as conditions with a density: g over the label's length,
 * area or volume. What lies outside the regions that have an equation takes no share.
 */
export function spreadTotals(statement: Statement, conditions: Condition[]): Condition[] {
  const { mesh } = statement;
  const touched = nodesWithEquation(statement);
  const measureOn = ({ dimension, members }: Part) => {
    const inside = members.filter((s) => nodesOf(mesh, dimension, s).every((node) => touched[node]));
    const support = supportOf(mesh, dimension, inside);
    return liesOnAxis(mesh, support.nodes) ? 0 : measureOf(mesh, support);
  };
  return conditions.flatMap((condition): Condition[] => {
    if (!("g" in condition && "datum" in condition.g) || condition.g.datum === 0) return [condition];
    const { datum, path } = condition.g;
    return condition.parts.map((part) => {
      const measure = measureOn(part);
      if (measure === 0) {
        const reason = `A total cannot be spread over the label ${describePart(part)}: it lies on the axis, or where no equation holds.`;
        throw new VfemError("input", reason, { path });
      }
      const density = typeof datum === "number" ? datum / measure : `(${datum})/${measure}`;
      return { ...condition, parts: [part], g: { datum: density, path } };
    });
  });
}
