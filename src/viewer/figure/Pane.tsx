import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import type { Part } from "../../mesh/mesh.ts";
import { useViewing } from "../context.ts";
import { type Camera, toWorld } from "../geometry/camera.ts";
import { pointAt, valueAt } from "../geometry/piece.ts";
import type { Vector } from "../geometry/vectors.ts";
import { useGestures } from "../hooks/use-gestures.ts";
import { usePicture } from "../hooks/use-picture.ts";
import type { Move } from "../hooks/use-pose.ts";
import { highlightLayers } from "../picture/label-layers.ts";
import { layersOf } from "../picture/layers.ts";
import { roundedPoint } from "../picture/line.ts";
import type { Rig } from "../picture/pose.ts";
import { inspectionAt, pinAt, probeAt } from "../picture/probe.ts";
import { nodesIn } from "../picture/scene.ts";
import type { Shown } from "../picture/shown.ts";
import type { LabelRef } from "../props.ts";
import { Stage } from "../scene/Stage.tsx";
import { AxisLabels } from "./AxisLabels.tsx";
import { AxisMarker } from "./AxisMarker.tsx";
import { planeAxes } from "./axis.ts";
import { ColourBar } from "./ColourBar.tsx";
import { DefectMarks } from "./DefectMarks.tsx";
import { Graph } from "./Graph.tsx";
import { Grid } from "./Grid.tsx";
import { InspectionMarks } from "./InspectionMarks.tsx";
import { LineMarks } from "./LineMarks.tsx";
import { type Layout, stripOf } from "./layout.ts";
import { markedPixel } from "./marked-pixel.ts";
import { PinMarks } from "./PinMarks.tsx";
import { Readout } from "./Readout.tsx";

interface Props {
  shown: Shown;
  layout: Layout;
  rig: Rig;
  camera: Camera;
  move: Move;
  lit?: Part;
  children?: ReactNode;
}

const refOf = ({ dimension, label }: Part): LabelRef => ({ dimension, label });

/** One picture: WebGL between two SVG sheets, which hold the grid beneath it and the lettering above. */
export function Pane({ shown, layout, rig, camera, move, lit, children }: Props) {
  const { scene, view, update, props, line, inks } = useViewing();
  const { domain } = scene.body;
  const { pane, stage } = layout;
  const picture = usePicture(shown);
  const element = useRef<HTMLDivElement>(null);
  const [pointer, setPointer] = useState<Vector>();
  const onStage = (pixel: Vector) => pixel[0] <= stage.width && pixel[1] <= stage.height;
  const probeOf = (pixel?: Vector) => (pixel && onStage(pixel) ? probeAt(picture, camera, pixel) : undefined);
  const probe = probeOf(pointer);

  const pointed = view.inspect || props.onPin || props.onPaint ? undefined : probe?.part;
  const announce = useEffectEvent((part?: Part) => props.onHoverLabel?.(part ? refOf(part) : null));
  useEffect(() => {
    if (!pointed) return;
    announce(pointed);
    return () => announce();
  }, [pointed]);

  const graph = domain.mesh.dim === 1;
  const endAt = (pixel: Vector) => {
    const spot = probeOf(pixel)?.spot;
    const point = spot ? pointAt(spot, domain) : scene.orbits ? undefined : toWorld(camera, pixel);
    return point && roundedPoint(domain, point, view.zoom);
  };
  const draw = (from: Vector, to: Vector) => {
    const [a, b] = [endAt(from), endAt(to)];
    if (a && b) update({ line: [a, b] });
  };
  const paint = (from: Vector, to: Vector) => {
    const [a, b] = [from, to].map((pixel) => probeOf(pixel)?.spot).map((spot) => spot && pointAt(spot, domain));
    if (b) props.onPaint?.(a ?? b, b);
    return b !== undefined;
  };
  const gestures = useGestures(element, {
    rig,
    move,
    shy: props.compact ?? false,
    hover: setPointer,
    draw: line && !scene.orbits ? draw : undefined,
    paint: props.onPaint && !props.onPin ? paint : undefined,
    click(pixel) {
      const { spot, part } = probeOf(pixel) ?? {};
      if (props.onPin) spot && props.onPin(pinAt(domain, spot, 1 / camera.scale), shown.expression);
      else if (view.inspect) update({ inspect: spot ? inspectionAt(domain, spot) : {} });
      else if (part) props.onPickLabel?.(refOf(part), spot && pointAt(spot, domain));
    },
  });

  const nodes = nodesIn(scene, shown);
  const ruled = view.axes !== false && !graph;
  const axes = ruled && !scene.orbits && { ...planeAxes(camera, stage), ...stage };
  const picks = view.inspect ? probe : pointed && pointed.dimension < 2 && props.onPickLabel;
  const cursor = props.onPin ? "crosshair" : props.onPaint && probe ? "cell" : picks ? "pointer" : undefined;
  const marking: Camera = graph ? { ...camera, centre: [camera.centre[0], stripOf(shown, stage.height)] } : camera;
  return (
    <div
      ref={element}
      className="viewer-pane"
      style={{ ...pane, cursor, touchAction: props.compact && !props.onPaint ? "pan-y" : undefined }}
      role="application"
      aria-label={`Picture of ${shown.title}. Arrow keys move it, + and - zoom, 0 resets, and Enter picks at its middle.`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: an application takes the keyboard's focus
      tabIndex={0}
      {...gestures}
    >
      <svg {...pane} aria-hidden="true">
        {axes && <Grid {...axes} />}
        {shown.field && !graph && (
          <ColourBar
            title={shown.title}
            paint={shown.field}
            layout={layout}
            probed={probe && valueAt(probe.spot, shown.field.values)}
          />
        )}
      </svg>
      {!graph && (
        <Stage
          layers={[...layersOf(picture), ...(lit ? highlightLayers(picture, lit, lit === pointed) : [])]}
          {...{ camera, domain, ...stage }}
          blank={inks.blank}
          lit={scene.orbits}
        />
      )}
      <svg {...stage} aria-hidden="true">
        {graph && <Graph shown={shown} camera={camera} probed={probe?.spot} lit={lit} {...stage} />}
        {axes && <AxisLabels {...axes} />}
        {ruled && scene.orbits && <AxisMarker camera={camera} height={stage.height} upright={shown.title} />}
        <DefectMarks camera={marking} nodes={nodes} width={stage.width} />
        {!graph && <PinMarks pixelOf={(point) => markedPixel(domain, point, nodes, camera)} width={stage.width} />}
        {view.inspect && <InspectionMarks camera={marking} nodes={nodes} />}
        {line && <LineMarks line={line} camera={camera} nodes={nodes} pointAt={endAt} />}
      </svg>
      {children}
      {pointer && <span className="viewer-sight" style={{ left: pointer[0], top: pointer[1] }} />}
      <div className="viewer-voice" aria-live="polite">
        {probe && pointer && <Readout probe={probe} pixel={pointer} resolution={1 / camera.scale} stage={stage} />}
      </div>
    </div>
  );
}
