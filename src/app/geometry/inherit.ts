import type { Label } from "../../mesh/mesh.ts";
import type { ConditionSpec, Problem } from "../../problem/schema.ts";
import { combined } from "./arithmetic.ts";

/** Changes one list of labels. */
type Change = (labels: Label[]) => Label[];

/** The dimension of a drawing's cells. */
const cellsOf = ({ mesh }: Problem) => (mesh.extrude ? 3 : 2);

/** The problem with every list of boundaries changed: those of conditions, equations, outputs and rules. */
export function mapBoundaries(problem: Problem, change: Change): Problem {
  const d = cellsOf(problem);
  const changed = (labels: Label[] | undefined, dimension: number) =>
    labels && dimension === d - 1 ? change(labels) : labels;
  const steps = problem.steps.map((step) => {
    if (!("solve" in step)) return step;
    return {
      ...step,
      equations: step.equations.map((one) => ({ ...one, regions: changed(one.regions, one.dimension ?? d) })),
      boundary: step.boundary?.map((one) => ({ ...one, labels: changed(one.labels, one.dimension ?? d - 1) ?? [] })),
    };
  });
  const outputs = Object.entries(problem.outputs ?? {}).map(([name, one]) => {
    if (typeof one !== "object" || !("labels" in one)) return [name, one];
    return [name, { ...one, labels: changed(one.labels, one.dimension ?? ("flux" in one ? d - 1 : d)) }];
  });
  const labels = problem.mesh.labels?.map((rule) => ({ ...rule, of: changed(rule.of, rule.dimension ?? d - 1) }));
  const mesh = { ...problem.mesh, labels };
  return { ...problem, mesh, steps, outputs: problem.outputs && Object.fromEntries(outputs) };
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
