import { type Context, compile } from "../../expression/compile.ts";
import { evaluate } from "../../expression/evaluate.ts";
import type { Statement } from "../../fem/statement.ts";
import { describeNode, nodeCount } from "../../mesh/mesh.ts";
import { VfemError } from "../../support/errors.ts";
import type { Calculus } from "./calculus.ts";

/** Values differ if they are this share of the largest apart. Partners themselves match to a millionth of the mesh. */
const DIFFERENT = 1e-4;

/** A periodic condition has no data to adjust, so the chosen solution and its slopes must meet it by themselves. */
export function refuseAperiodic(
  { mesh, periodic = [], components }: Statement,
  calculus: Calculus,
  context: Context,
): void {
  const samples = { count: nodeCount(mesh), dim: mesh.dim, points: mesh.points };
  for (const { component, partners } of periodic) {
    for (const formulas of [[calculus.u[component]], calculus.gradients[component]]) {
      const columns = formulas.map((formula) => evaluate(compile(formula, context), samples));
      const largest = Math.max(
        ...columns.map((values) => values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0)),
      );
      const differs = ([i, j]: number[]) =>
        columns.some((values) => Math.abs(values[i] - values[j]) > DIFFERENT * largest);
      const places = [...partners].find(differs)?.map((node) => describeNode(mesh, node));
      if (!places) continue;
      const reason = `${components[component]} is periodic, but the formula or its slope differs between ${places.join(" and ")}.`;
      throw new VfemError("input", reason);
    }
  }
}
