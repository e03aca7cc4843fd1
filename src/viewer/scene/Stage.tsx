import { Canvas } from "@react-three/fiber";
import { useEffect, useRef, useState } from "react";
import type { Camera } from "../geometry/camera.ts";
import type { Layer } from "../picture/layer.ts";
import { Lens } from "./Lens.tsx";
import type { LayerProps } from "./layer-props.ts";
import { Sheet } from "./Sheet.tsx";
import { Strokes } from "./Strokes.tsx";
import { registerStage } from "./snapshot.ts";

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
/** More losses than this within a minute mean that the picture itself is too much for the device. */
const MOST_LOSSES = 3;

let supported = false;

function hasWebGL(): boolean {
  if (supported) return true;
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  supported = context !== null;
  return supported;
}

/** Draws layers with WebGL, on demand. A lost context is replaced by a new canvas. */
export function Stage({ layers, camera, width, height, ...shared }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const [losses, setLosses] = useState<number[]>([]);
  const [available] = useState(hasWebGL);
  useEffect(() => {
    const element = host.current;
    const lost = () => {
      const now = performance.now();
      setLosses((times) => [...times.filter((time) => now - time < 60_000), now]);
    };
    element?.addEventListener("webglcontextlost", lost, true);
    return () => element?.removeEventListener("webglcontextlost", lost, true);
  }, []);

  return (
    <div ref={host} className="viewer-stage" style={{ width, height }}>
      {!available ? (
        <p className="viewer-apology">
          This browser has no WebGL 2, which the picture needs. The solution can still be probed and exported.
        </p>
      ) : losses.length > MOST_LOSSES ? (
        <p className="viewer-apology">
          The graphics device keeps dropping this picture. A coarser mesh may help.
          <button type="button" className="viewer-button" onClick={() => setLosses([])}>
            Draw again
          </button>
        </p>
      ) : (
        <Canvas
          key={losses.at(-1)}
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
      )}
    </div>
  );
}
