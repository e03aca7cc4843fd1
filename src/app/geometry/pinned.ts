import type { Scope } from "../../expression/compile.ts";
import { splitTag } from "../../mesh/label-book.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { labelShapes, type ShapeLabels } from "../../mesh/shapes/regions.ts";
import type { ShapeSpec, ShapesSpec } from "../../problem/mesh-schema.ts";
import { VfemError } from "../../support/errors.ts";
import { indices } from "../../support/numbers.ts";
import { sideCount, slotOf } from "./ring.ts";

/** Undefined while two labels clash, which the panel reports. */
function labelsOf(shapes: ShapeSpec[], scope: Scope): ShapeLabels | undefined {
  try {
    return labelShapes(
      shapes,
      shapes.map((shape) => indices(sideCount(shape, scope))),
    );
  } catch (error) {
    if (error instanceof VfemError) return undefined;
    throw error;
  }
}

/** For each shape, the label of each side on the way round. */
export function sideLabels(shapes: ShapeSpec[], scope: Scope): number[][] {
  const labelOf = labelsOf(shapes, scope)?.labelOf ?? [];
  return shapes.map((shape, k) => labelOf[k]?.map((_, side) => labelOf[k][slotOf(shape, side)]) ?? []);
}

/** The name that the shapes give a boundary's label. */
export const nameOfLabel = (shapes: ShapeSpec[], scope: Scope, label: number): string | undefined =>
  labelsOf(shapes, scope)?.boundaries.part(1, label, new Uint32Array()).name;

/**
 * The spec with every automatic number written down. Those follow from the order of shapes and sides, and for a rule from
 * the highest label in `mesh`, so an edit could otherwise pass a condition on to another boundary.
 */
export function pinned(spec: ShapesSpec, scope: Scope, mesh?: Mesh): ShapesSpec {
  const labels = labelsOf(spec.shapes, scope);
  if (!labels) return spec;
  const shapes = spec.shapes.map((shape, k) => {
    const ofSides = labels.labelOf[k];
    const plain = shape.role === "hole" || (shape.role !== "inclusion" && shape.regionName === undefined);
    return {
      ...shape,
      label: shape.label ?? ofSides.find((_, side) => (shape.sides?.[side] ?? null) === null),
      sides: shape.sides?.map((tag, side) =>
        tag === null || typeof tag === "number" ? tag : { label: ofSides[side], name: splitTag(tag).name },
      ),
      region: plain ? shape.region : labels.regionOf[k],
    };
  });
  const rules = spec.labels?.map((rule) => {
    const dimension = rule.dimension ?? (rule.at ? 0 : (mesh?.d ?? 2) - 1);
    const part = mesh?.parts.find((one) => one.dimension === dimension && one.name === rule.name);
    return { ...rule, label: rule.label ?? part?.label };
  });
  return { ...spec, shapes, labels: rules };
}

/** A number that no label of a pinned spec or of its mesh has. */
export function freeLabel({ shapes, labels = [], extrude }: ShapesSpec, mesh?: Mesh): number {
  const caps = [extrude?.bottom, extrude?.top].flatMap((cap) => (typeof cap === "object" ? Object.values(cap) : cap));
  const tags = [
    ...shapes.flatMap(({ label, region, sides = [] }) => [label, region, ...sides]),
    ...caps,
    ...labels,
    ...(mesh?.parts ?? []),
  ];
  const taken = new Set(tags.map((tag) => splitTag(tag ?? {}).label));
  let label = 2;
  while (taken.has(label)) label++;
  return label;
}
