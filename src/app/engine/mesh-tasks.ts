import type { Scope } from "../../expression/compile.ts";
import { bounds, type Mesh } from "../../mesh/mesh.ts";
import { buildMesh } from "../../problem/build-mesh.ts";
import type { MeshSpec } from "../../problem/mesh-schema.ts";
import type { TaskContext } from "./task.ts";

/** A mesh's dimensions and labels. Unless it is wanted `whole`, it has no simplices, and its two points are its bounds. */
export async function survey(
  { spec, scope, whole }: { spec: MeshSpec; scope: Scope; whole?: boolean },
  { signal }: TaskContext,
): Promise<Mesh> {
  const mesh = await buildMesh(spec, { scope, signal });
  if (whole) return mesh;
  const { min, max } = bounds(mesh);
  const parts = mesh.parts.map((part) => ({ ...part, members: new Uint32Array() }));
  return { ...mesh, points: Float64Array.of(...min, ...max), simplices: [], parts };
}

export async function embed(file: File): Promise<Extract<MeshSpec, { type: "embedded" }>> {
  const { embedMesh } = await import("../../problem/embed-mesh.ts");
  return embedMesh(new Uint8Array(await file.arrayBuffer()), file.name);
}
