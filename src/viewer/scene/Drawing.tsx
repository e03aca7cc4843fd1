import { createRoot, extend, type ReconcilerRoot } from "@react-three/fiber";
import { Component, type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { LineSegments, Mesh } from "three";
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

// Fiber's own <Canvas> would register every class of three.js, and so bring all of it into the first script.
extend({ Mesh, LineSegments });

const SETTINGS = {
  orthographic: true,
  flat: true,
  frameloop: "demand",
  // The drawing buffer is kept so that the canvas can be copied at any time.
  gl: { antialias: true, alpha: true, preserveDrawingBuffer: true },
  camera: { manual: true },
  onCreated: registerStage,
} as const;

function Layers({ store }: { store: StoreApi<DrawingProps> }) {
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

/** The canvas has a React tree of its own, whose faults the page's tree would not hear of. */
class Relay extends Component<{ onFault(error: unknown): void; children: ReactNode }> {
  override state = { failed: false };

  static getDerivedStateFromError = () => ({ failed: true });

  override componentDidCatch(error: unknown) {
    this.props.onFault(error);
  }

  override render() {
    return this.state.failed ? null : this.props.children;
  }
}

/** A canvas with layers on it. They reach it through a store, so that it is set up again only when its size changes. */
export function Drawing(props: DrawingProps) {
  const { width, height } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const root = useRef<ReconcilerRoot<HTMLCanvasElement>>(undefined);
  const [store] = useState(() => createStore(() => props));
  const [fault, setFault] = useState<unknown>();
  useLayoutEffect(() => store.setState(props, true));
  useLayoutEffect(() => {
    root.current ??= createRoot(canvas.current as HTMLCanvasElement);
    root.current.configure({ ...SETTINGS, size: { width, height, top: 0, left: 0 } }).catch(setFault);
    root.current.render(
      <Relay onFault={setFault}>
        <Layers store={store} />
      </Relay>,
    );
  }, [store, width, height]);
  useLayoutEffect(() => () => root.current?.unmount(), []);
  if (fault) throw fault;
  return <canvas ref={canvas} style={{ display: "block" }} />;
}
