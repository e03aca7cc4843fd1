import { Canvas } from "@react-three/fiber";
import { useRef } from "react";
import type { Camera } from "../geometry/camera.ts";
import { useInSight } from "../hooks/use-in-sight.ts";
import type { Layer } from "../picture/layer.ts";
import { Lens } from "./Lens.tsx";
import type { LayerProps } from "./layer-props.ts";
import { Sheet } from "./Sheet.tsx";
import { Strokes } from "./Strokes.tsx";
import { registerStage } from "./snapshot.ts";
import { hasWebGL, useContextLosses } from "./use-context.ts";

interface Props extends Omit<LayerProps, "layer" | "order" | "scale"> {
  layers: Layer[];
  camera: Camera;
  width: number;
  height: number;
}

/** The drawing buffer is kept so that the canvas can be copied at any time. */
const CONTEXT = { antialias: true, alpha: true, preserveDrawingBuffer: true };
const LENS = { manual: true };
const MEASURE = { offsetSize: true, scroll: false };

/**
 * Draws layers with WebGL, on demand. A browser grants all its pages about 16 contexts together, so there is a canvas
 * only while the picture is on the screen. A lost context is replaced by a new canvas.
 */
export function Stage({ layers, camera, width, height, ...shared }: Props) {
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
    return (
      <Canvas
        key={canvasKey}
        orthographic
        flat
        frameloop="demand"
        gl={CONTEXT}
        camera={LENS}
        resize={MEASURE}
        onCreated={registerStage}
      >
        <Lens camera={camera} domain={shared.domain} width={width} height={height} />
        {layers.map((layer, order) => {
          const Drawn = layer.piece.d === 2 ? Sheet : Strokes;
          return (
            layer.piece.cells.length > 0 && (
              <Drawn key={layer.key} layer={layer} order={order} scale={camera.scale} {...shared} />
            )
          );
        })}
      </Canvas>
    );
  };
  return (
    <div ref={host} className="viewer-stage" style={{ width, height }}>
      {inSight && content()}
    </div>
  );
}
