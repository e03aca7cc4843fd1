import type { Label } from "../../mesh/mesh.ts";
import type { ConditionSpec, Problem } from "../../problem/schema.ts";
import { type LabelChange, mapLabels } from "../model/map-labels.ts";
import { combined } from "./arithmetic.ts";

/** The dimension of a drawing's cells. */
const cellsOf = ({ mesh }: Problem) => (mesh.extrude ? 3 : 2);

/** The problem with every list of boundaries changed: those of conditions, equations, outputs and rules. */
export function mapBoundaries(problem: Problem, change: LabelChange): Problem {
  const d = cellsOf(problem);
  const labels = problem.mesh.labels?.map((rule) =>
    rule.of && (rule.dimension ?? d - 1) === d - 1 ? { ...rule, of: change(rule.of) } : rule,
  );
  return mapLabels({ ...problem, mesh: { ...problem.mesh, labels } }, d, d - 1, change);
}

/** Whether a periodic condition names a boundary. Its partner must stay its translate, so it cannot be split. */
export const isPeriodic = ({ steps }: Problem, means: (label: Label) => boolean): boolean =>
  steps.some(
    (step) => "solve" in step && step.boundary?.some(({ periodic, labels }) => periodic && labels.some(means)),
  );

/** A total is spread over each label of its entry, so the two pieces get entries of their own, each with its share. */
function shared(spec: ConditionSpec, means: (label: Label) => boolean, heir: number, share: number): ConditionSpec[] {
  const [own, g] = [spec.labels.find(means), spec.robin?.g];
  if (!spec.total || own === undefined || g === undefined) return [spec];
  const piece = (label: Label, part: number): ConditionSpec => ({
    ...spec,
    labels: [label],
    robin: { g: Array.isArray(g) ? g.map((datum) => combined([part, datum])) : combined([part, g]) },
  });
  const others = { ...spec, labels: spec.labels.filter((label) => !means(label) && label !== heir) };
  return [...(others.labels.length ? [others] : []), piece(own, 1 - share), piece(heir, share)];
}

/** The problem in which `heir`, which has taken a `share` of a boundary, has all that the boundary has. */
export function inherited(before: Problem, means: (label: Label) => boolean, heir: number, share: number): Problem {
  const problem = mapBoundaries(before, (labels) => labels.flatMap((label) => (means(label) ? [label, heir] : label)));
  const wall = cellsOf(problem) - 1;
  const divide = (spec: ConditionSpec) => ((spec.dimension ?? wall) === wall ? shared(spec, means, heir, share) : spec);
  const steps = problem.steps.map((step) =>
    "solve" in step ? { ...step, boundary: step.boundary?.flatMap(divide) } : step,
  );
  return { ...problem, steps };
}
