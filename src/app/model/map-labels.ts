import type { Label } from "../../mesh/mesh.ts";
import type { OutputSpec } from "../../problem/output-schema.ts";
import type { Problem, Step } from "../../problem/schema.ts";

/** Changes one list of labels. `total` is set for that of a condition whose g is a total. */
export type LabelChange = (labels: Label[], total?: boolean) => Label[];

/**
 * The problem with every list of labels of one `dimension` changed: those of equations, conditions and outputs. `d` is
 * the dimension of its cells. The mesh's own rules are left to the caller, since their order matters.
 */
export function mapLabels(problem: Problem, d: number, dimension: number, change: LabelChange): Problem {
  const changed = (labels: Label[], own: number, total?: boolean) =>
    own === dimension ? change(labels, total) : labels;
  const inStep = (step: Step): Step => {
    if (!("solve" in step)) return step;
    const equations = step.equations.map((one) => ({
      ...one,
      regions: one.regions && changed(one.regions, one.dimension ?? d),
    }));
    const boundary = step.boundary?.map((one) => ({
      ...one,
      labels: changed(one.labels, one.dimension ?? d - 1, one.total),
    }));
    return { ...step, equations, boundary };
  };
  const inOutput = (spec: OutputSpec): OutputSpec => {
    if (typeof spec !== "object" || !("labels" in spec) || !spec.labels) return spec;
    if (!("flux" in spec)) return { ...spec, labels: changed(spec.labels, spec.dimension ?? d) };
    // A flux goes into one region only.
    const region = spec.region === undefined ? undefined : changed([spec.region], d)[0];
    return { ...spec, labels: changed(spec.labels, spec.dimension ?? d - 1), region };
  };
  const outputs = Object.entries(problem.outputs ?? {}).map(([name, spec]) => [name, inOutput(spec)]);
  return { ...problem, steps: problem.steps.map(inStep), outputs: problem.outputs && Object.fromEntries(outputs) };
}
