import { useRef } from "react";
import { useInSight } from "../hooks/use-in-sight.ts";
import { Drawing, type DrawingProps } from "./Drawing.tsx";
import { hasWebGL, useContextLosses } from "./use-context.ts";

/**
 * Draws layers with WebGL, on demand. A browser grants all its pages about 16 contexts together, so there is a canvas
 * only while the picture is on the screen. A lost context is replaced by a new canvas.
 */
export function Stage(drawing: DrawingProps) {
  const host = useRef<HTMLDivElement>(null);
  const inSight = useInSight(host);
  const { canvasKey, givenUp, retry } = useContextLosses(host, inSight);

  const content = () => {
    if (!hasWebGL()) {
      return (
        <p className="viewer-apology">
          This browser has no WebGL 2, which the picture needs. The solution can still be probed and exported.
        </p>
      );
    }
    if (givenUp) {
      return (
        <p className="viewer-apology">
          The browser keeps taking WebGL away from this picture. It does so when about 16 pictures are open at once, or
          when the graphics device is reset or runs out of memory. The solution is not affected.
          <button type="button" className="viewer-button" onClick={retry}>
            Draw again
          </button>
        </p>
      );
    }
    return <Drawing key={canvasKey} {...drawing} />;
  };
  return (
    <div ref={host} className="viewer-stage" style={{ width: drawing.width, height: drawing.height }}>
      {inSight && content()}
    </div>
  );
}
