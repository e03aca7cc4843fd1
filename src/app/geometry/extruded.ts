import { CAP_NAMES } from "../../mesh/extrude.ts";
import { splitTag } from "../../mesh/label-book.ts";
import type { Label } from "../../mesh/mesh.ts";
import type { LabelRuleSpec, MeshSpec } from "../../problem/mesh-schema.ts";
import { listOfLength } from "../model/data.ts";
import { same } from "./restore.ts";

/** Rules act on the finished mesh: a labelled point gains or loses its z, and a rule for regions stays one. */
const inDimension = (rule: LabelRuleSpec, before: number, after: number): LabelRuleSpec => ({
  ...rule,
  at: rule.at && listOfLength(after, (k) => rule.at?.[k] ?? 0),
  dimension: rule.dimension && Math.max(0, rule.dimension + after - before),
});

const namesOf = ({ label, name }: { label?: number; name?: string }): Label[] =>
  [label, name].filter((one) => one !== undefined);

/** The rules that mean nothing without the extrusion: those that speak of z or of a cap, or of what such a rule made. */
function rulesOfTheBody({ labels = [], extrude }: MeshSpec): LabelRuleSpec[] {
  const tags = [extrude?.bottom, extrude?.top].flatMap((cap = {}) =>
    typeof cap === "object" ? Object.values(cap) : cap,
  );
  const gone = new Set(tags.map(splitTag).flatMap(namesOf));
  const isGone = (label: Label) =>
    gone.has(label) ||
    /^[12]\d{3}$/.test(String(label)) ||
    Object.values(CAP_NAMES).some((name) => String(label).startsWith(name));
  return labels.filter((rule) => {
    const { label, where, of, at, dimension = 2 } = rule;
    const sources = of ?? (where === undefined && !at && label !== undefined ? [label] : []);
    const lost = /\b(z|x3)\b/.test(String(where)) || (dimension === 2 && sources.some(isGone));
    if (lost) for (const one of namesOf(rule)) gone.add(one);
    return lost;
  });
}

const withRules = (spec: MeshSpec, rules: LabelRuleSpec[]): MeshSpec => ({
  ...spec,
  labels: rules.length > 0 ? rules : undefined,
  adapted: undefined,
});

/** The plane section of an extruded mesh. */
export function flattened(spec: MeshSpec): MeshSpec {
  const lost = rulesOfTheBody(spec);
  const kept = (spec.labels ?? []).filter((rule) => !lost.includes(rule));
  return withRules(
    { ...spec, extrude: undefined },
    kept.map((rule) => inDimension(rule, 3, 2)),
  );
}

/** A plane mesh extruded as it `last` was, or else to `height`. */
export function extruded(spec: MeshSpec, height: number, last?: MeshSpec): MeshSpec {
  if (last && same(flattened(last), { ...spec, adapted: undefined })) return last;
  const raised = (spec.labels ?? []).map((rule) => inDimension(rule, 2, 3));
  const rules =
    last && same(flattened(last).labels, spec.labels)
      ? last.labels
      : [...raised, ...(last ? rulesOfTheBody(last) : [])];
  return withRules({ ...spec, extrude: last?.extrude ?? { to: height } }, rules ?? []);
}
