import type { Slot } from "../../assembly/form.ts";
import { discretize } from "../../fem/discretize.ts";
import { isRadial } from "../../fem/statement.ts";
import { fieldsByPart, isPaired } from "../../problem/complex/parts.ts";
import { realProblem } from "../../problem/complex/real-problem.ts";
import { flowOf } from "../../problem/flow.ts";
import { fieldsOf, isSteady, type Problem, type SolveStep } from "../../problem/schema.ts";
import { equationPatches, type Solved, statementOf } from "../../problem/step.ts";
import { shortModes } from "../short-modes.ts";
import { clash } from "./clash.ts";
import type { Finding, Subject } from "./finding.ts";
import { infSup } from "./inf-sup.ts";
import { indefinite, locking } from "./material.ts";
import { misfit } from "./misfit.ts";
import { peclet } from "./peclet.ts";
import { reactionLayer, wavelength } from "./resolution.ts";
import { sealed } from "./sealed.ts";
import { unresolved } from "./unresolved.ts";

export interface Warning extends Finding {
  /** The index of the step that it is about. */
  step: number;
}

function warningsOfStep(problem: Problem, step: number, solved: Solved): Warning[] {
  const { stabilization, ...statement } = statementOf(problem, step, solved);
  const spec = problem.steps[step] as SolveStep;
  const flow = flowOf(problem, spec, statement.mesh.dim);
  // Without its solution a nonlinear step has no coefficients to judge. The form of a flow may be why it has none.
  const unsolved = statement.nonlinear && !Object.hasOwn(solved.fields, statement.components[0]);
  if (unsolved && !flow) return [];
  const discretization = discretize(statement);
  const patches = equationPatches(discretization).filter(({ dimension }) => dimension > 0);
  const velocity = flow?.velocity ?? [];
  const count = fieldsByPart(spec)[0].length;
  const subject: Subject = { statement, discretization, patches, velocity, complex: isPaired(spec) };
  // In the tangent of a flow, a0 is the gradient of the velocity, which makes no waves and no layers.
  // Nor does the hoop term of a radial displacement or velocity, which grows as 1/r².
  const hasHoop = (row: number) =>
    isRadial(statement, row) || (statement.mesh.axisymmetric && statement.components[row % count] === velocity[0]);
  const unlessFlow = (find: typeof wavelength) => (_: Subject, row: number) =>
    hasHoop(row) || (statement.nonlinear && velocity.includes(statement.components[row]))
      ? undefined
      : find(subject, row);
  const anyField = (find: (subject: Subject, row: number, field?: Float64Array) => Finding | undefined) =>
    statement.components.reduce<Finding | undefined>(
      (found, name, row) => found ?? find(subject, row, solved.fields[name]),
      undefined,
    );
  // A complex A, as in a matched layer, diffuses whatever the sign of its real part.
  const isImaginary = ({ kind, row, column }: Slot) =>
    ["A", "diffusion"].includes(kind) && row < count && column >= count;
  const ofRealDiffusion = { ...subject, patches: patches.filter(({ terms }) => !terms.some(isImaginary)) };
  const placed = (findings: (Finding | undefined)[]) =>
    findings.flatMap((found) => (found ? [{ ...found, step }] : []));
  const ofForm = [infSup(subject), spec.modes ? undefined : sealed(subject, flow), misfit(problem, spec, statement)];
  if (unsolved) return placed(ofForm);
  return placed([
    indefinite(ofRealDiffusion),
    ...ofForm,
    unresolved(problem, statement),
    stabilization || spec.modes ? undefined : anyField(peclet),
    // With a mass beside it, a0 alone decides neither.
    ...(isSteady(spec) ? [anyField(unlessFlow(wavelength)), anyField(unlessFlow(reactionLayer))] : []),
    locking(subject),
    // Modes take every boundary value as 0.
    spec.modes ? shortModes(problem, step, solved, subject) : anyField(clash),
  ]);
}

/**
 * Reasons to distrust a solution that the solver cannot notice, at most one of a kind for each step. A step needs only
 * the fields of those before it, so the first can be examined with a mesh alone.
 */
export function findWarnings(stated: Problem, solved: Solved): Warning[] {
  const problem = realProblem(stated);
  const unsolved = problem.steps.findIndex(
    (step) => !fieldsOf(step).every((name) => Object.hasOwn(solved.fields, name)),
  );
  return problem.steps.flatMap((step, index) =>
    "solve" in step && (unsolved < 0 || index <= unsolved) ? warningsOfStep(problem, index, solved) : [],
  );
}
