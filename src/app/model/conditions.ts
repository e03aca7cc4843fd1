import type { Label, Mesh, Part } from "../../mesh/mesh.ts";
import type { ConditionSpec, SolveStep } from "../../problem/schema.ts";
import { type ByComponent, componentOf, type Datum, packed } from "./data.ts";
import { partNamed } from "./labels.ts";

export const KINDS = [
  ["dirichlet", "Dirichlet"],
  ["neumann", "Neumann"],
  ["robin", "Robin"],
] as const;

export type Kind = (typeof KINDS)[number][0];

/** What holds for one component on one label. */
export interface Condition {
  kind: Kind;
  g: Datum;
  a: Datum;
}

/** A condition, with the entry of the step's `boundary` list that gives it and its place among that entry's components. */
export interface Found extends Condition {
  entry?: number;
  slot?: number;
}

const dimensionOf = (mesh: Mesh, spec: ConditionSpec): number => spec.dimension ?? mesh.d - 1;

const means = (mesh: Mesh, spec: ConditionSpec, part: Part) => (label: Label) =>
  partNamed(mesh, dimensionOf(mesh, spec), label) === part;

/** The last entry that names the label and the field wins. With none, the flux is zero. */
export function conditionOn(step: SolveStep, mesh: Mesh, part: Part, field: string): Found {
  const { boundary = [], solve } = step;
  const entry = boundary.findLastIndex(
    (spec) => !spec.periodic && (spec.components ?? solve).includes(field) && spec.labels.some(means(mesh, spec, part)),
  );
  if (entry < 0) return { kind: "neumann", g: 0, a: 1 };
  const { components = solve, dirichlet, robin } = boundary[entry];
  const slot = components.indexOf(field);
  const kind = !robin ? "dirichlet" : robin.a === undefined ? "neumann" : "robin";
  return { kind, g: componentOf(dirichlet ?? robin?.g, slot) ?? 0, a: componentOf(robin?.a, slot) ?? 1, entry, slot };
}

/** An entry cut down to some of its components, with their data. */
export function restricted(spec: ConditionSpec, all: string[], kept: string[]): ConditionSpec {
  const components = spec.components ?? all;
  const cut = (data: ByComponent | undefined) =>
    Array.isArray(data) ? packed(kept.map((field) => data[components.indexOf(field)] ?? 0)) : data;
  const robin = spec.robin && { a: cut(spec.robin.a), g: cut(spec.robin.g) };
  return { ...spec, components: kept, dirichlet: cut(spec.dirichlet), robin };
}

/**
 * Sets the condition of one field on one label, and of nothing else. The new entry takes the old one's place in the list,
 * because the order decides which Dirichlet value holds where labels meet.
 */
export function setCondition(step: SolveStep, mesh: Mesh, part: Part, field: string, condition: Condition): SolveStep {
  const { boundary = [], solve } = step;
  const { kind, g, a } = condition;
  const { entry } = conditionOn(step, mesh, part, field);
  const own = (label: Label): ConditionSpec => ({
    labels: [label],
    components: solve.length > 1 ? [field] : undefined,
    dimension: part.dimension === mesh.d - 1 ? undefined : part.dimension,
    ...(kind === "dirichlet" ? { dirichlet: g } : { robin: kind === "robin" ? { a, g } : { g } }),
  });
  if (entry === undefined) return { ...step, boundary: [...boundary, own(part.label)] };

  const spec = boundary[entry];
  const isThis = means(mesh, spec, part);
  const at = spec.labels.findIndex(isThis);
  const others = (spec.components ?? solve).filter((other) => other !== field);
  const pieces = [
    { ...spec, labels: spec.labels.slice(0, at) },
    ...(others.length ? [{ ...restricted(spec, solve, others), labels: [spec.labels[at]] }] : []),
    own(spec.labels[at]),
    { ...spec, labels: spec.labels.slice(at).filter((label) => !isThis(label)) },
  ];
  return { ...step, boundary: boundary.toSpliced(entry, 1, ...pieces.filter(({ labels }) => labels.length > 0)) };
}

/** Labels that conditions name and the mesh lacks. */
export function strayLabels({ boundary = [] }: SolveStep, mesh: Mesh): Label[] {
  const stray = boundary.flatMap((spec) =>
    spec.labels.filter((label) => !partNamed(mesh, dimensionOf(mesh, spec), label)),
  );
  return [...new Set(stray)];
}

export function withoutStrayLabels(step: SolveStep, mesh: Mesh): SolveStep {
  const boundary = step.boundary
    ?.map((spec) => ({
      ...spec,
      labels: spec.labels.filter((label) => partNamed(mesh, dimensionOf(mesh, spec), label)),
    }))
    .filter(({ labels, periodic }) => labels.length > (periodic ? 1 : 0));
  return { ...step, boundary };
}
