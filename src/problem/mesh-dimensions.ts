import type { MeshSpec } from "./mesh-schema.ts";

/** The dimensions of the cells and of the space, where they can be told without reading a file. */
export function meshDimensions(spec: MeshSpec): { d: number; dim: number } | undefined {
  if (spec.extrude) return { d: 3, dim: 3 };
  if (spec.type === "box") return { d: spec.cells.length, dim: (spec.map ?? spec.cells).length };
  if (spec.type === "shapes") return { d: 2, dim: 2 };
  return spec.type === "sphere" ? { d: 2, dim: 3 } : undefined;
}
