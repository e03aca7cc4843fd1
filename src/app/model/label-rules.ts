import { coordinateNames } from "../../expression/tree.ts";
import { type Label, type Mesh, type Part, partsOf } from "../../mesh/mesh.ts";
import type { LabelRuleSpec } from "../../problem/mesh-schema.ts";
import type { Problem } from "../../problem/schema.ts";
import { roundTo } from "../../support/numbers.ts";
import { partNamed } from "./labels.ts";
import { mapLabels } from "./map-labels.ts";

export const dimensionOfRule = (mesh: Mesh, rule: LabelRuleSpec): number =>
  rule.dimension ?? (rule.at ? 0 : mesh.d - 1);

export const choosesPlace = (rule: LabelRuleSpec): boolean =>
  [rule.where, rule.at, rule.of].some((key) => key !== undefined);

/** Names a part where its name was given, or else by a new rule. Whatever used the old name uses the number. */
export function renameLabel(problem: Problem, mesh: Mesh, part: Part, name: string | undefined): Problem {
  const { dimension, label } = part;
  const byNumber = (labels: Label[]) => labels.map((one) => (one === part.name ? label : one));
  const isOwn = (rule: LabelRuleSpec) =>
    dimensionOfRule(mesh, rule) === dimension &&
    (rule.label === undefined ? rule.name === part.name : rule.label === label);
  let spec = problem.mesh;
  let named = spec.labels?.some(isOwn);
  if (spec.type === "shapes" && part.name !== undefined && dimension >= mesh.d - 1) {
    const key = dimension === mesh.d ? "regionName" : "name";
    // Without a number of its own, a shape's label may follow from its name.
    const owns = (shape: (typeof shapes)[number]) =>
      shape[key] === part.name && shape[key === "name" ? "label" : "region"] === label;
    const { shapes } = spec;
    named ||= shapes.some(owns);
    spec = { ...spec, shapes: shapes.map((shape) => (owns(shape) ? { ...shape, [key]: name } : shape)) };
  }
  const rules = (spec.labels ?? [])
    .map((rule) => (rule.of && dimensionOfRule(mesh, rule) === dimension ? { ...rule, of: byNumber(rule.of) } : rule))
    .map((rule) => (isOwn(rule) ? { ...rule, label, name } : rule))
    .filter((rule) => rule.name !== undefined || choosesPlace(rule));
  if (!named && name) rules.push({ label, name, dimension: dimension === mesh.d - 1 ? undefined : dimension });
  return mapLabels(
    { ...problem, mesh: { ...spec, labels: rules.length ? rules : undefined } },
    mesh.d,
    dimension,
    byNumber,
  );
}

/** The least and the greatest of each coordinate over a part. */
function extentOf({ points, dim, simplices }: Mesh, { dimension, members }: Part): [number, number][] {
  const extent = Array.from({ length: dim }, (): [number, number] => [Infinity, -Infinity]);
  for (const member of members) {
    for (const node of simplices[dimension].subarray(member * (dimension + 1), (member + 1) * (dimension + 1))) {
      for (let k = 0; k < dim; k++) {
        extent[k][0] = Math.min(extent[k][0], points[node * dim + k]);
        extent[k][1] = Math.max(extent[k][1], points[node * dim + k]);
      }
    }
  }
  return extent;
}

/** The middle of an interval, with no more digits than it needs. */
function middleOf([low, high]: [number, number]): number {
  const unit = 10 ** Math.floor(Math.log10((high - low) / 10 || 1));
  return roundTo((low + high) / 2, unit);
}

function withRule(problem: Problem, mesh: Mesh, dimension: number, rule: LabelRuleSpec) {
  const taken = [...partsOf(mesh, dimension), ...(problem.mesh.labels ?? [])].map(({ label = 0 }) => label);
  let label = 1;
  while (taken.includes(label)) label++;
  return {
    label,
    problem: { ...problem, mesh: { ...problem.mesh, labels: [...(problem.mesh.labels ?? []), { label, ...rule }] } },
  };
}

/**
 * Gives half of a part a new label. That starts with the part's own conditions and outputs, so the numbers stay as they
 * were. A total stays with the old label alone, or there would be twice as much.
 */
export function splitLabel(before: Problem, mesh: Mesh, part: Part): Problem {
  const extent = extentOf(mesh, part);
  const lengths = extent.map(([low, high]) => high - low);
  const axis = lengths.findIndex((length) => length >= 0.99 * Math.max(...lengths));
  const where = `${coordinateNames(mesh.dim)[axis]} > ${middleOf(extent[axis])}`;
  const dimension = part.dimension === mesh.d - 1 ? undefined : part.dimension;
  const { problem, label } = withRule(before, mesh, part.dimension, { where, of: [part.label], dimension });
  const inherit = (labels: Label[], total = false) =>
    !total && labels.some((one) => partNamed(mesh, part.dimension, one) === part) ? [...labels, label] : labels;
  return mapLabels(problem, mesh.d, part.dimension, inherit);
}

/** Labels a node near the middle of the mesh, for a point load or a pin. */
export function labelPoint(problem: Problem, mesh: Mesh): Problem {
  return withRule(problem, mesh, 0, { at: extentOf(mesh, partsOf(mesh, mesh.d)[0]).map(middleOf) }).problem;
}
