import { type Described, flowOf } from "./flow.ts";
import { isElastic, type SolveStep } from "./schema.ts";
import { type Subject, statedSubject } from "./subjects.ts";

/** Fields of one step that a subject has words for. A heated flow has two topics. */
export interface Topic {
  subject: Subject;
  /** One field, or the components of a vector. */
  fields: string[];
  /** The pressure that goes with the vector, if it is an unknown too. */
  pressure?: string;
}

/** The displacement of a solid or the velocity of a fluid. The equations may show one whatever the problem is about. */
function vectorTopic(physics: Described, step: SolveStep, dim: number): Topic | undefined {
  const { solve } = step;
  if (isElastic(step)) return solve.length === dim ? { subject: "elasticity", fields: solve } : undefined;
  const flow = flowOf(physics, step, dim);
  if (flow?.medium) {
    const subject = flow.medium === "solid" ? "elasticity" : "flow";
    return { subject, fields: flow.velocity, pressure: flow.pressure };
  }
  if (statedSubject(physics, step) !== "elasticity" || ![dim, dim + 1].includes(solve.length)) return undefined;
  return { subject: "elasticity", fields: solve.slice(0, dim), pressure: solve[dim] };
}

/** Whether the subject's unknown is one number here. The magnetic potential is that only in a plane section. */
function isScalar(subject: Subject, { axisymmetric }: Described, dim: number): boolean {
  if (subject === "magnetostatics") return dim <= 2 && !axisymmetric;
  return subject === "heat" || subject === "electrostatics" || subject === "acoustics";
}

/** What a step is about. Fields that are in no topic are spoken of as plain mathematics. */
export function topicsOf(physics: Described, step: SolveStep, dim: number): Topic[] {
  const subject = statedSubject(physics, step);
  if (subject === "mathematics") return [];
  const vector = dim <= 3 ? vectorTopic(physics, step, dim) : undefined;
  const others = step.solve.filter((field) => !vector?.fields.includes(field) && field !== vector?.pressure);
  const scalar = subject && others.length === 1 && isScalar(subject, physics, dim) ? [{ subject, fields: others }] : [];
  return vector ? [vector, ...scalar] : scalar;
}

export const topicOf = (topics: Topic[], field: string): Topic =>
  topics.find(({ fields }) => fields.includes(field)) ?? { subject: "mathematics", fields: [field] };

/** For each row of a step's balance, its field's topic. A complex step has a second row a field, for the imaginary part. */
export function topicOfRow(physics: Described, step: SolveStep, dim: number, row: number): Topic {
  const topic = topicOf(topicsOf(physics, step, dim), step.solve[row % step.solve.length]);
  // Its rows are forces, whatever its conditions are called.
  return isElastic(step) && topic.subject === "mathematics" ? { subject: "elasticity", fields: step.solve } : topic;
}
