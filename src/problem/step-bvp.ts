import { BVP } from "../fem/bvp.ts";
import { massTerms } from "../fem/mass.ts";
import { PDE } from "../fem/operator.ts";
import { nodeCount } from "../mesh/mesh.ts";
import { at, type Path, VfemError, within } from "../support/errors.ts";
import { realProblem } from "./complex/real-problem.ts";
import { stepData } from "./degrees.ts";
import { bodyOf } from "./physics.ts";
import type { Result } from "./result.ts";
import { fieldsOf, isSteady, type Problem, type SolveStep } from "./schema.ts";
import { hasClock, scopeAt } from "./scope.ts";
import { linearize } from "./step-laws.ts";
import { operatorOf, ownFields } from "./step-parts.ts";
import { isSymbolic, needsCalculus } from "./symbolic.ts";
import { spreadTotals } from "./total.ts";

export { operatorOf, ownFields };

/** The fields of the steps before `index`: those that its expressions may use. */
function earlierFields(problem: Problem, index: number, fields: Result["fields"]): Result["fields"] {
  const names = problem.steps.slice(0, index).flatMap(fieldsOf);
  return Object.fromEntries(names.filter((name) => Object.hasOwn(fields, name)).map((name) => [name, fields[name]]));
}

function refuseOwnFields({ solve, boundary = [] }: SolveStep, { definitions }: Problem, path: Path): void {
  const k = boundary.findIndex(({ dirichlet }) => needsCalculus(dirichlet, solve, definitions));
  if (k < 0) return;
  const reason = 'A Dirichlet value cannot use the unknowns or derivatives. State such a condition by "robin".';
  throw new VfemError("input", reason, { path: [...path, "boundary", k, "dirichlet"] });
}

/**
 * A solve step as a boundary value problem, whose errors name their place in the file. For a nonlinear step it is the
 * tangent at the step's own fields, which count as 0 until they are given. A step with `time` is at the instant reached.
 */
export function stepBVP(
  stated: Problem,
  index: number,
  solved: Pick<Result, "mesh" | "fields" | "time"> & Partial<Pick<Result, "steps">>,
): BVP {
  const problem = realProblem(stated);
  const { fields } = solved;
  const mesh = bodyOf(problem, solved.mesh);
  const step = problem.steps[index];
  if (!step || !("solve" in step)) throw new VfemError("input", `Step ${index + 1} is not a solve step.`);
  const symbolic = isSymbolic(step, problem);
  const known = ownFields(problem, { mesh, fields });
  const time = step.time && (solved.steps?.[index]?.time?.reached ?? solved.time ?? 0);
  const names = { ...scopeAt(problem, time), fields: earlierFields(problem, index, known) };
  const { solve: components, stabilization, degree } = step;
  const data = stepData(step, problem);
  const bvp = within(
    ["steps", index],
    () => new BVP(mesh, null, { ...names, components, stabilization, degree, data }),
  );
  if (step.time && hasClock(problem)) bvp.statement.clock = true;
  for (const [k, { operator, f, dt, dtt, regions = null, dimension = mesh.d }] of step.equations.entries()) {
    bvp.place = ["steps", index, "equations", k];
    bvp.setPDE(
      dimension,
      regions,
      new PDE(operator ? at([...bvp.place, "operator"], () => operatorOf(operator)) : null, f),
    );
    if (isSteady(step)) continue;
    bvp.statement.equations[k].mass = {
      dt: massTerms(dt, components.length, [...bvp.place, "dt"]),
      dtt: massTerms(dtt, components.length, [...bvp.place, "dtt"]),
    };
  }
  const { conditions } = bvp.statement;
  for (const [k, condition] of (step.boundary ?? []).entries()) {
    const { labels, components, dimension, dirichlet, robin, periodic, total } = condition;
    const before = conditions.length;
    bvp.place = ["steps", index, "boundary", k];
    if (periodic) bvp.setPeriodic(labels[0], labels[1], { components, dimension });
    else if (robin) bvp.setRobin(labels, robin, { components, dimension });
    else bvp.setDirichlet(labels, dirichlet ?? 0, { components, dimension });
    if (total) conditions.push(...spreadTotals(bvp.statement, conditions.splice(before)));
  }
  bvp.place = [];
  if (symbolic) {
    refuseOwnFields(step, problem, ["steps", index]);
    for (const name of components) {
      names.fields[name] = Object.hasOwn(known, name) ? known[name] : new Float64Array(nodeCount(bvp.statement.mesh));
    }
    linearize(bvp.statement, step, ["steps", index]);
  }
  return bvp;
}
