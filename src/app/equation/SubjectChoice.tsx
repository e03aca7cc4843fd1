import { solveSteps } from "../../problem/physics.ts";
import type { Problem } from "../../problem/schema.ts";
import { SUBJECT_TITLES, SUBJECTS, type Subject } from "../../problem/subjects.ts";
import { Select } from "../controls/Select.tsx";
import { setIn } from "../model/paths.ts";
import { edit } from "../state/work.ts";

const OPTIONS = SUBJECTS.map((subject) => [subject, SUBJECT_TITLES[subject]] as const);

/** Why a subject's words are not in use, for a step whose equations are not of its kind. */
export const NEEDS: Partial<Record<Subject, string>> = {
  heat: "The words of heat need one unknown, the temperature.",
  electrostatics: "The words of electrostatics need one unknown, the potential.",
  magnetostatics:
    "This is the magnetic potential's equation only with one unknown, in the plane section of a long body. In 3D or round an axis the potential obeys another.",
  elasticity: "The words of elasticity need one unknown for each axis, the displacement.",
  flow: "The words of flow need a velocity, a pressure and an equation of continuity.",
  acoustics: "The words of acoustics need one unknown, the pressure.",
};

/** The only solve step speaks for the whole problem. One of several keeps its subject to itself. */
function withSubject(problem: Problem, index: number, subject: Subject): Problem {
  const whole = solveSteps(problem).length === 1 ? { ...problem, subject } : problem;
  return setIn(whole, ["steps", index, "subject"], whole.subject === subject ? undefined : subject);
}

export function SubjectChoice({ index, shown = "mathematics" }: { index: number; shown?: Subject }) {
  return (
    <Select
      quiet
      label="Subject"
      value={shown}
      options={OPTIONS}
      onChange={(subject) => edit((problem) => withSubject(problem, index, subject))}
    />
  );
}
