import type { Label, Mesh, Part } from "../../mesh/mesh.ts";
import type { ConditionSpec, SolveStep } from "../../problem/schema.ts";
import { type ByComponent, componentOf, type Datum, isZero, packed } from "./data.ts";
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
  /** Of a Neumann condition: g is what enters through the whole label. */
  total?: true;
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
  const { components = solve, dirichlet, robin, total } = boundary[entry];
  const slot = components.indexOf(field);
  const kind = !robin ? "dirichlet" : robin.a === undefined ? "neumann" : "robin";
  const g = componentOf(dirichlet ?? robin?.g, slot) ?? 0;
  return { kind, g, a: componentOf(robin?.a, slot) ?? 1, total, entry, slot };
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
    total: kind === "neumann" ? condition.total : undefined,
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

/** Two entries as one, if they give the same kind of condition to different fields on the same labels. */
function joined(first: ConditionSpec, second: ConditionSpec, all: string[]): ConditionSpec | undefined {
  const shapeOf = ({ labels, dimension, total, periodic, robin }: ConditionSpec) =>
    JSON.stringify([labels, dimension, total, periodic, robin && robin.a === undefined]);
  const [own, other] = [first, second].map(({ components = all }) => components);
  if (first.periodic || shapeOf(first) !== shapeOf(second) || own.some((field) => other.includes(field)))
    return undefined;
  const components = all.filter((field) => own.includes(field) || other.includes(field));
  const data = (of: (spec: ConditionSpec) => ByComponent | undefined) => {
    if (of(first) === undefined && of(second) === undefined) return undefined;
    const datumOf = (field: string) =>
      own.includes(field) ? componentOf(of(first), own.indexOf(field)) : componentOf(of(second), other.indexOf(field));
    return components.map((field) => datumOf(field) ?? 0);
  };
  // One datum would stand for a later field too, so that an extrusion would turn the force (5, 5) into (5, 5, 5).
  const listed = (list?: Datum[]) => (list?.every(isZero) ? 0 : list);
  const a = data(({ robin }) => robin?.a);
  return {
    ...first,
    components: components.length < all.length ? components : undefined,
    dirichlet: listed(data(({ dirichlet }) => dirichlet)),
    robin: first.robin && { a: a && packed(a), g: listed(data(({ robin }) => robin?.g)) },
  };
}

/** Sets the conditions of several fields on one label, in as few entries as one would write by hand. */
export function setConditions(
  step: SolveStep,
  mesh: Mesh,
  part: Part,
  conditions: (readonly [field: string, condition: Condition])[],
): SolveStep {
  const set = conditions.reduce((next, [field, condition]) => setCondition(next, mesh, part, field, condition), step);
  const boundary: ConditionSpec[] = [];
  for (const spec of set.boundary ?? []) {
    const last = boundary.at(-1);
    const both = last && spec.labels.every(means(mesh, spec, part)) && joined(last, spec, step.solve);
    if (both) boundary[boundary.length - 1] = both;
    else boundary.push(spec);
  }
  return set === step ? step : { ...set, boundary };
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
