import type { Scope } from "../../expression/compile.ts";
import type { Label } from "../../mesh/mesh.ts";
import type { ShapesSpec } from "../../problem/mesh-schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { mapBoundaries } from "./inherit.ts";
import { nameOfLabel, sideLabels } from "./pinned.ts";
import type { Drawn } from "./single-side.ts";

/** The numbers and names of a pinned spec's boundaries, and those of its regions. */
function labelsIn({ shapes }: ShapesSpec, scope: Scope): (Label | undefined)[][] {
  const numbers = [...new Set(sideLabels(shapes, scope).flat())];
  return [
    numbers.flatMap((label) => [label, nameOfLabel(shapes, scope, label)]),
    shapes.flatMap(({ role, region = 1, regionName }) => (role === "hole" ? [] : [region, regionName])),
  ];
}

/**
 * The problem after an edit of its shapes, without the rules that name or split a label that was there `before` and is now
 * gone: with them it could not be meshed. An output loses such a label too, unless that is its only one.
 */
export function withoutLostLabels(before: ShapesSpec, problem: Drawn): Drawn {
  const [after, scope] = [problem.mesh, scopeOf(problem)];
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
  const { outputs } = mapBoundaries(problem, (labels) => {
    const left = labels.filter((label) => !lost[0].has(label));
    return left.length > 0 ? left : labels;
  });
  return { ...problem, outputs, mesh: { ...after, labels: rules?.length ? rules : undefined } };
}
