import type { Mesh } from "../../mesh/mesh.ts";
import type { MeshSpec } from "../../problem/mesh-schema.ts";
import type { Problem, SolveStep } from "../../problem/schema.ts";
import type { Subject } from "../../problem/subjects.ts";

export const round = (value: number): number => Number(value.toPrecision(1));

/** What a template needs to know of the mesh. */
export interface Ground {
  mesh: Mesh;
  sides: number[];
  /** The longest side of the mesh's bounds, roughly. */
  length: number;
  /** Of the elements, for a template that is meant to give accurate numbers at once. */
  degree: 2 | undefined;
  /** A name that the mesh's own parameters leave free. */
  name: (wish: string) => string;
}

export interface Template {
  title: string;
  subject?: Subject;
  tex: string;
  hint: string;
  /** Coarser meshes in place of some of the domains on offer, by name, for an equation that costs more. */
  domains?: Record<string, MeshSpec>;
  /** Whether it reads where the boundaries lie. For the others the mesh has only its bounds and its labels. */
  needsFacets?: boolean;
  make: (ground: Ground) => Pick<Problem, "parameters" | "definitions" | "view"> & { step: SolveStep };
}
