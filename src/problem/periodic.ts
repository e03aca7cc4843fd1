import { findPart, type Label, type Mesh } from "../mesh/mesh.ts";
import { VfemError } from "../support/errors.ts";
import type { Problem } from "./schema.ts";

/** The pairs of labels that some step makes periodic, each once. */
export function periodicLabels({ steps }: Pick<Problem, "steps">): Label[][] {
  const conditions = steps.flatMap((step) => ("solve" in step && step.boundary) || []);
  const pairs = conditions.filter(({ periodic }) => periodic).map(({ labels }) => labels);
  return [...new Map(pairs.map((labels) => [JSON.stringify(labels.toSorted()), labels])).values()];
}

/** Those pairs that are boundaries of the mesh, by number. The step whose label is missing reports it. */
export function pairsIn(mesh: Mesh, pairs: Label[][]): [number, number][] {
  return pairs.flatMap((labels) => {
    try {
      const [first, second] = labels.map((label) => findPart(mesh, mesh.d - 1, label).label);
      return first === second ? [] : [[first, second] as [number, number]];
    } catch (error) {
      if (error instanceof VfemError) return [];
      throw error;
    }
  });
}
