import { Canvas } from "@react-three/fiber";
import { memo, useLayoutEffect, useState } from "react";
import { createStore, type StoreApi, useStore } from "zustand";
import type { Camera } from "../geometry/camera.ts";
import type { Layer } from "../picture/layer.ts";
import { Lens } from "./Lens.tsx";
import type { LayerProps } from "./layer-props.ts";
import { Sheet } from "./Sheet.tsx";
import { Strokes } from "./Strokes.tsx";
import { registerStage } from "./snapshot.ts";

export interface DrawingProps extends Omit<LayerProps, "layer" | "order" | "scale"> {
  layers: Layer[];
  camera: Camera;
  width: number;
  height: number;
}

type Source = { store: StoreApi<DrawingProps> };

/** The drawing buffer is kept so that the canvas can be copied at any time. */
const CONTEXT = { antialias: true, alpha: true, preserveDrawingBuffer: true };
const LENS = { manual: true };
const MEASURE = { offsetSize: true, scroll: false };

function Layers({ store }: Source) {
  const { layers, camera, width, height, ...shared } = useStore(store);
  return (
    <>
      <Lens camera={camera} domain={shared.domain} width={width} height={height} />
      {layers.map((layer, order) => {
        const Drawn = layer.piece.d === 2 ? Sheet : Strokes;
        return (
          layer.piece.cells.length > 0 && (
            <Drawn key={layer.key} layer={layer} order={order} scale={camera.scale} {...shared} />
          )
        );
      })}
    </>
  );
}

const Surface = memo(({ store }: Source) => (
  <Canvas orthographic flat frameloop="demand" gl={CONTEXT} camera={LENS} resize={MEASURE} onCreated={registerStage}>
    <Layers store={store} />
  </Canvas>
));

/** A canvas with layers on it. They reach it through a store, since a Canvas sets itself up again whenever it renders. */
export function Drawing(props: DrawingProps) {
  const [store] = useState(() => createStore(() => props));
  useLayoutEffect(() => store.setState(props, true));
  return <Surface store={store} />;
}
