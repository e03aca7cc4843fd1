import type { Scope } from "../../expression/compile.ts";
import type { Label } from "../../mesh/mesh.ts";
import type { ShapesSpec } from "../../problem/mesh-schema.ts";
import { nameOfLabel, sideLabels } from "./pinned.ts";

/** The numbers and names of a pinned spec's boundaries, and those of its regions. */
function labelsIn({ shapes }: ShapesSpec, scope: Scope): (Label | undefined)[][] {
  const numbers = [...new Set(sideLabels(shapes, scope).flat())];
  return [
    numbers.flatMap((label) => [label, nameOfLabel(shapes, scope, label)]),
    shapes.flatMap(({ role, region = 1, regionName }) => (role === "hole" ? [] : [region, regionName])),
  ];
}

/** `after`, without the rules that name or split a label that the edit took away. With them it could not be meshed. */
export function withoutLostLabels(before: ShapesSpec, after: ShapesSpec, scope: Scope): ShapesSpec {
  const kept = labelsIn(after, scope);
  const lost = labelsIn(before, scope).map((labels, k) => new Set(labels.filter((one) => !kept[k].includes(one))));
  const wall = after.extrude ? 2 : 1;
  const rules = after.labels?.flatMap((rule) => {
    const gone = rule.at ? undefined : lost[(rule.dimension ?? wall) - wall];
    const of = rule.of?.filter((label) => !gone?.has(label));
    const idle = of ? of.length === 0 : rule.where === undefined && gone?.has(rule.label);
    if (!idle) return { ...rule, of };
    for (const made of [rule.label, rule.name]) if (made !== undefined && !kept.flat().includes(made)) gone?.add(made);
    return [];
  });
  return { ...after, labels: rules?.length ? rules : undefined };
}
