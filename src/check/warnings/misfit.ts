import { isZero } from "../../expression/algebra.ts";
import type { Condition, Statement } from "../../fem/statement.ts";
import { facingAxis } from "../../mesh/facing.ts";
import { describePart, partsOf } from "../../mesh/mesh.ts";
import { formulaOf } from "../../problem/formulas.ts";
import type { Problem, SolveStep } from "../../problem/schema.ts";
import { conditionsByPart } from "../../problem/step.ts";
import { statedSubject } from "../../problem/subjects.ts";
import { topicsOf } from "../../problem/topics.ts";
import type { Finding } from "./finding.ts";

/* A change of the domain can leave an equation or a preset meaning something else than its subject's words promised. */

const NOT_A_SECTION: Finding = {
  kind: "misfit",
  title: "This is not the magnetic potential's equation",
  value: 0,
  text: "One unknown is the magnetic vector potential only in the plane section of a long body.",
  lesson:
    "Round an axis the potential's equation has a further term, A/(μr²), and in 3D the potential has three components. " +
    "vfem solves the equation as it stands. If that is the one that you mean, choose the subject Mathematics.",
};

const isHeld = (condition?: Condition) =>
  condition && "dirichlet" in condition && isZero(formulaOf(condition.dirichlet));

const isFree = (condition?: Condition) =>
  !condition || ("g" in condition && [condition.a, condition.g].every((source) => isZero(formulaOf(source))));

/** A roller, or slip, is one component held. That stays when its wall is turned or bent. */
function turnedRoller(statement: Statement, fields: string[], roller: string): Finding | undefined {
  const { mesh, components } = statement;
  const holding = fields.map((field) => conditionsByPart(statement, components.indexOf(field)));
  for (const part of partsOf(mesh, mesh.d - 1)) {
    const unfree = fields.filter((_, p) => !isFree(holding[p].get(part)));
    if (unfree.length !== 1 || !isHeld(holding[fields.indexOf(unfree[0])].get(part))) continue;
    if (facingAxis(mesh, part) !== undefined) continue;
    return {
      kind: "misfit",
      title: `This is not ${roller}`,
      value: 0,
      text: `Boundary ${describePart(part)} holds ${unfree[0]} alone, but it is slanted or curved.`,
      lesson:
        "To slide along a boundary, the component along its normal must be held, and a condition can hold only those " +
        "along the axes. Turn the shape so that this boundary is at right angles to an axis, or choose another condition.",
    };
  }
  return undefined;
}

/** Only for a step that says what it is about. */
export function misfit(problem: Problem, step: SolveStep, statement: Statement): Finding | undefined {
  const { dim, axisymmetric } = statement.mesh;
  const subject = statedSubject(problem, step);
  if (subject === "magnetostatics" && step.solve.length === 1 && (dim > 2 || axisymmetric)) return NOT_A_SECTION;
  const vector = subject && topicsOf(problem, step, dim).find(({ fields }) => fields.length > 1);
  return vector ? turnedRoller(statement, vector.fields, vector.subject === "flow" ? "slip" : "a roller") : undefined;
}
