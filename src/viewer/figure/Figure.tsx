import { Maximize } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import type { Part } from "../../mesh/mesh.ts";
import { numberText } from "../colour/ticks.ts";
import { useViewing } from "../context.ts";
import { toPixel, toWorld } from "../geometry/camera.ts";
import { usePose } from "../hooks/use-pose.ts";
import { useSize } from "../hooks/use-size.ts";
import { cameraFor, OPENING_POSE, type Rig } from "../picture/pose.ts";
import { Legend } from "./Legend.tsx";
import { layoutOf } from "./layout.ts";
import { Pane } from "./Pane.tsx";

/** The pictures, with their one camera, and the legend: all that an exported PNG holds. */
export function Figure() {
  const { scene, frame, shown, view, update, props, magnification } = useViewing();
  const { mesh, radius } = scene.body.domain;
  const room = useRef<HTMLDivElement>(null);
  const size = useSize(room);
  const [pose, move] = usePose(view, update);
  const [pointed, setPointed] = useState<Part>();

  // Dragging a shape changes the mesh. A frame that followed would move the shape under the pointer.
  const [held, setHeld] = useState<Rig>();
  useEffect(() => {
    if (!held) return;
    const listening = new AbortController();
    for (const type of ["pointerup", "pointercancel"]) {
      window.addEventListener(type, () => setHeld(undefined), { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, [held]);

  const layout = layoutOf(size, held?.frame ?? frame, scene, shown);
  const rig = held ?? { frame, area: layout.area, radius, orbits: scene.orbits };
  const camera = cameraFor(rig, pose);
  const wanted = pointed ?? props.highlight;
  const lit = mesh.parts.find((part) => part.dimension === wanted?.dimension && part.label === wanted.label);
  const overlay = mesh.dim === 2 && props.overlay && (
    <div
      className="viewer-overlay"
      style={layout.stage}
      onPointerDownCapture={() => setHeld(rig)}
      onPointerDown={(event) => event.stopPropagation()}
    >
      {props.overlay({
        toPixel: (point) => toPixel(camera, point),
        toWorld: (pixel) => toWorld(camera, pixel).slice(0, 2) as [number, number],
        scale: camera.scale,
        ...layout.stage,
      })}
    </div>
  );
  const captions = [
    ...(props.preview ? ["Preview"] : []),
    ...(props.caption ? [props.caption] : []),
    ...scene.body.fixed.map((value, k) => `x${k + 4} = ${numberText(value)}`),
    ...(magnification ? [`displacement × ${numberText(magnification.scale)}`] : []),
  ];

  return (
    <div className="viewer-figure">
      <p className="viewer-captions">
        {captions.length > 0 && (
          <span className="viewer-caption" data-caption>
            {captions.join(", ")}
          </span>
        )}
      </p>
      <div ref={room} className="viewer-room">
        <div className="viewer-panes" style={{ flexDirection: layout.stacked ? "column" : "row" }}>
          {size.width > 0 &&
            ["first", "second"].slice(0, shown.length).map((key, k) => (
              <Pane key={key} shown={shown[k]} {...{ layout, rig, camera, move, lit }}>
                {k === 0 && overlay}
              </Pane>
            ))}
        </div>
        {props.compact && (pose.angles || pose.zoom || pose.pan) && (
          <button
            type="button"
            className="viewer-button viewer-refit"
            aria-label="Reset the camera"
            onClick={() => move(() => OPENING_POSE)}
          >
            <Maximize size={16} />
          </button>
        )}
      </div>
      {(view.boundaries || scene.skin !== scene.body.skin || shown.some(({ field }) => !field)) && (
        <Legend onPoint={setPointed} />
      )}
    </div>
  );
}
