import type { Mesh } from "../../mesh/mesh.ts";
import { isShown, useMesh, useSolution, useStatus } from "../state/solution.ts";
import { useProblem } from "../state/work.ts";

/**
 * The mesh in the picture, unless it has been left behind by an edit that could not be meshed. While the next is `awaited`
 * its figures may stay for a moment, so that they do not blink at every key.
 */
export function useBuiltMesh(): { mesh?: Mesh; awaited: boolean } {
  const mesh = useMesh();
  const { kind } = useStatus();
  const problem = useProblem();
  const built = useSolution(({ picture }) => picture?.problem);
  const current =
    isShown(kind) || (["mesh", "parameters", "definitions"] as const).every((key) => built?.[key] === problem[key]);
  const awaited = !current && kind === "solving";
  return { mesh: current || awaited ? mesh : undefined, awaited };
}
