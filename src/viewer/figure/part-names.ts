import type { Mesh, Part } from "../../mesh/mesh.ts";

export function partKind({ d }: Mesh, dimension: number): string {
  if (dimension >= d - 1) return dimension === d ? "region" : "boundary";
  return ["point", "edge", "face"][dimension] ?? `${dimension}D part`;
}

export const partLabel = ({ label, name }: Part): string => (name ? `${label} ${name}` : String(label));

/** `boundary 98 anode` */
export const partName = (mesh: Mesh, part: Part): string => `${partKind(mesh, part.dimension)} ${partLabel(part)}`;
