import { BVP } from "../fem/bvp.ts";
import { elasticityOperator, type Operator, PDE, scalarOperator, systemOperator } from "../fem/operator.ts";
import { meshOfDegree, onNodesOf } from "../mesh/quadratic/quadratic.ts";
import { at, VfemError, within } from "../support/errors.ts";
import { fieldDegrees } from "./degrees.ts";
import type { Result } from "./result.ts";
import { fieldsOf, type OperatorSpec, type Problem } from "./schema.ts";
import { scopeOf } from "./scope.ts";

export function operatorOf(spec: OperatorSpec): Operator {
  if (Array.isArray(spec)) return systemOperator(spec);
  return "elasticity" in spec ? elasticityOperator(spec.elasticity) : scalarOperator(spec);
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

/** The fields of the steps before `index`: those that its expressions may use. */
function earlierFields(problem: Problem, index: number, fields: Result["fields"]): Result["fields"] {
  const names = problem.steps.slice(0, index).flatMap(fieldsOf);
  return Object.fromEntries(names.filter((name) => Object.hasOwn(fields, name)).map((name) => [name, fields[name]]));
}

/** A solve step as a boundary value problem, whose errors name their place in the file. */
export function stepBVP(problem: Problem, index: number, { mesh, fields }: Pick<Result, "mesh" | "fields">): BVP {
  const step = problem.steps[index];
  if (!step || !("solve" in step)) throw new VfemError("input", `Step ${index + 1} is not a solve step.`);
  const names = { ...scopeOf(problem), fields: earlierFields(problem, index, ownFields(problem, { mesh, fields })) };
  const { solve: components, stabilization, degree, data } = step;
  const bvp = within(
    ["steps", index],
    () => new BVP(mesh, null, { ...names, components, stabilization, degree, data }),
  );
  for (const [k, { operator, f, regions = null, dimension = mesh.d }] of step.equations.entries()) {
    bvp.place = ["steps", index, "equations", k];
    bvp.setPDE(
      dimension,
      regions,
      new PDE(operator ? at([...bvp.place, "operator"], () => operatorOf(operator)) : null, f),
    );
  }
  for (const [k, { labels, components, dimension, dirichlet, robin }] of (step.boundary ?? []).entries()) {
    bvp.place = ["steps", index, "boundary", k];
    if (robin) bvp.setRobin(labels, robin, { components, dimension });
    else bvp.setDirichlet(labels, dirichlet ?? 0, { components, dimension });
  }
  bvp.place = [];
  return bvp;
}
