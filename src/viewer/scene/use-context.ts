import { type RefObject, useEffect, useState } from "react";

/** After more losses than this within a minute, a new canvas would only take the context of another picture. */
const MOST_LOSSES = 3;

let supported: boolean | undefined;

export function hasWebGL(): boolean {
  if (supported !== undefined) return supported;
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  supported = context !== null;
  return supported;
}

/** Counts the contexts lost by the canvases in `host`. A picture that comes back into sight starts afresh. */
export function useContextLosses(host: RefObject<HTMLElement | null>, inSight: boolean) {
  const [losses, setLosses] = useState<number[]>([]);
  if (!inSight && losses.length > 0) setLosses([]);
  useEffect(() => {
    const element = host.current;
    const lost = () => {
      const now = performance.now();
      setLosses((times) => [...times.filter((time) => now - time < 60_000), now]);
    };
    element?.addEventListener("webglcontextlost", lost, true);
    return () => element?.removeEventListener("webglcontextlost", lost, true);
  }, [host]);
  return { canvasKey: losses.at(-1), givenUp: losses.length > MOST_LOSSES, retry: () => setLosses([]) };
}
