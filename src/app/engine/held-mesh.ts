import type { Mesh } from "../../mesh/mesh.ts";

/*
 * A large mesh takes the page long to copy, so it crosses to the page once and afterwards goes by its id. The page and
 * the worker each have their own instance of this module.
 */

let held: { id: string; mesh: Mesh } | undefined;

export const heldMesh = () => held;

export function holdMesh(id: string, mesh: Mesh): void {
  held = { id, mesh };
}

type Input = { solved?: { mesh: Mesh | string } } | undefined;

const withMesh = (input: Input, mesh: Mesh | string) => ({ ...input, solved: { ...input?.solved, mesh } });

/** The input of a task, with the id in place of a solution's mesh if that is the one held. */
export const meshToId = (input: unknown): unknown =>
  held && (input as Input)?.solved?.mesh === held.mesh ? withMesh(input as Input, held.id) : input;

/** Undoes `meshToId`, unless this side holds another mesh by now. */
export function idToMesh(input: unknown): { input: unknown } | undefined {
  const id = (input as Input)?.solved?.mesh;
  if (typeof id !== "string") return { input };
  return held?.id === id ? { input: withMesh(input as Input, held.mesh) } : undefined;
}
