import { labelledSides } from "../../../mesh/facets.ts";
import type { Mesh, Part } from "../../../mesh/mesh.ts";
import type { EquationSpec } from "../../../problem/schema.ts";
import { partNamed } from "../labels.ts";
import type { Site } from "./preset.ts";

/* Where a label lies, as far as that decides which presets suit it. */

export const isBoundary = ({ d }: Mesh, { dimension }: Part): boolean => dimension === d - 1;

/** Whether a boundary has cells on both sides all along. */
export function isInside(mesh: Mesh, { members }: Part): boolean {
  const sides = labelledSides(mesh);
  return members.every((facet) => sides[2 * facet + 1] >= 0);
}

/** The equations that hold in the cells along a boundary. */
export function equationsBeside({ step, mesh, part }: Site): EquationSpec[] {
  if (!isBoundary(mesh, part)) return [];
  const sides = labelledSides(mesh);
  const left = new Set(Array.from(part.members, (facet) => Math.floor(sides[2 * facet] / (mesh.d + 1))));
  const onCells = step.equations.filter(({ dimension = mesh.d }) => dimension === mesh.d);
  // The last equation of a cell is the one that holds there.
  return onCells.toReversed().filter(({ regions }) => {
    const before = left.size;
    if (!regions) left.clear();
    for (const label of regions ?? [])
      for (const cell of partNamed(mesh, mesh.d, label)?.members ?? []) left.delete(cell);
    return left.size < before;
  });
}
