import { addAfterEffect } from "@react-three/fiber";
import type { Mesh } from "../../mesh/mesh.ts";
import { hasWebGL } from "./use-context.ts";

/** For a mesh that is about to be shown: resolves once WebGL has drawn a frame, or at once if it will draw none. */
export function frameDrawn({ dim }: Mesh): Promise<void> {
  if (dim === 1 || !hasWebGL()) return Promise.resolve();
  return new Promise((resolve) => {
    const stop = addAfterEffect(() => {
      stop();
      resolve();
    });
  });
}
