import {
  coupledElasticityTerms,
  elasticityTerms,
  type OperatorTerms,
  scalarTerms,
  systemTerms,
} from "../fem/operator-terms.ts";
import { meshOfDegree, onNodesOf } from "../mesh/quadratic/quadratic.ts";
import { materialsOf } from "./complex/parts.ts";
import { fieldDegrees } from "./degrees.ts";
import type { Result } from "./result.ts";
import type { OperatorSpec, Problem } from "./schema.ts";

/* What the viewer and the forms read of a step. It stands apart from step-bvp.ts, which brings the solvers with it. */

export function operatorOf(spec: OperatorSpec): OperatorTerms {
  if (Array.isArray(spec)) return systemTerms(spec.map((row) => row.map((block) => block && scalarTerms(block))));
  if (materialsOf(spec).length > 1) return coupledElasticityTerms(materialsOf(spec));
  return "elasticity" in spec ? elasticityTerms(spec.elasticity) : scalarTerms(spec);
}

/** The fields, each on the mesh that its step was solved on: those of linear steps lose their edge nodes again. */
export function ownFields(
  problem: Pick<Problem, "steps">,
  { mesh, fields }: Pick<Result, "mesh" | "fields">,
): Result["fields"] {
  if (!mesh.quadratic) return fields;
  const degrees = fieldDegrees(problem);
  const own = (name: string) => onNodesOf(meshOfDegree(mesh, degrees.get(name)?.mesh ?? 2), fields[name]);
  return Object.fromEntries(Object.keys(fields).map((name) => [name, own(name)]));
}
