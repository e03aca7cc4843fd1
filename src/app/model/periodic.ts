import { type Mesh, type Part, partsOf } from "../../mesh/mesh.ts";
import { boundsOfPart } from "../../mesh/periodic/pairing.ts";
import type { ConditionSpec, SolveStep } from "../../problem/schema.ts";
import { partNamed } from "./labels.ts";

const partsIn = (mesh: Mesh, { labels, dimension = mesh.d - 1 }: ConditionSpec) =>
  labels.map((label) => partNamed(mesh, dimension, label));

/** The part on which a field has the values that it has on this one, if it is periodic there. */
export function partnerOf(step: SolveStep, mesh: Mesh, part: Part, field: string): Part | undefined {
  const spec = step.boundary?.find(
    (one) => one.periodic && (one.components ?? step.solve).includes(field) && partsIn(mesh, one).includes(part),
  );
  return spec && partsIn(mesh, spec).find((other) => other !== part);
}

/** Boxes differ if their sides do by this share. Two meshes of one arc may differ by a little. */
const SAME_SIZE = 0.02;
/** A mesh from CAD can have thousands of labels. */
const MOST_LABELS = 40;

/** The boundaries that may be translates of this one, judging by the boxes round them. */
export function translatesOf(mesh: Mesh, part: Part): Part[] {
  const boundaries = partsOf(mesh, mesh.d - 1);
  if (!boundaries.includes(part) || boundaries.length > MOST_LABELS) return [];
  const sizeOf = (one: Part) => {
    const { min, max } = boundsOfPart(mesh, one);
    return max.map((x, p) => x - min[p]);
  };
  const size = sizeOf(part);
  const tolerance = SAME_SIZE * Math.hypot(...size);
  return boundaries.filter(
    (other) => other !== part && sizeOf(other).every((x, p) => Math.abs(x - size[p]) <= tolerance),
  );
}

/** The step without the periodic conditions of these parts. */
export const withoutPeriodic = (step: SolveStep, mesh: Mesh, parts: Part[]): SolveStep => ({
  ...step,
  boundary: step.boundary?.filter(
    (spec) => !(spec.periodic && partsIn(mesh, spec).some((one) => one && parts.includes(one))),
  ),
});

/** Makes every field periodic on two boundaries, in place of whatever held there. */
export function withPeriodic(step: SolveStep, mesh: Mesh, pair: Part[]): SolveStep {
  const others = (withoutPeriodic(step, mesh, pair).boundary ?? [])
    .map((spec) => ({ ...spec, labels: spec.labels.filter((_, k) => !pair.includes(partsIn(mesh, spec)[k] as Part)) }))
    .filter(({ labels }) => labels.length > 0);
  return { ...step, boundary: [...others, { labels: pair.map(({ label }) => label), periodic: true }] };
}
