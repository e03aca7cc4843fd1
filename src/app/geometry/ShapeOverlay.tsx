import { useEffect } from "react";
import { curveLength, distance } from "../../mesh/shapes/curve.ts";
import { shapeTitle } from "../../mesh/shapes/shape.ts";
import type { ShapeSpec } from "../../problem/mesh-schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { formatNumber } from "../../support/words.ts";
import type { PlaneProjection } from "../../viewer/props.ts";
import { setUi, useUi } from "../state/ui.ts";
import { useWork } from "../state/work.ts";
import { turnOf } from "./corners.ts";
import { useDrawing } from "./drawing-state.ts";
import { handleGrip, pickShape, shapeGrip, sideGrip } from "./grips.ts";
import { Lattice } from "./Lattice.tsx";
import { pictureFrame } from "./picture-frame.ts";
import { sideLabels } from "./pinned.ts";
import { Readout } from "./Readout.tsx";
import { curvesOf } from "./ring.ts";
import { type Handle, handlesOf } from "./shape-edits.ts";
import { dropSide, useSideInHand } from "./side-in-hand.ts";
import { gridStep } from "./snap.ts";
import { lengthText, pixelsOf } from "./svg-path.ts";
import { useGrips } from "./use-grips.ts";
import "./overlay.css";

/** On a side of fewer pixels, a handle to bend it would crowd those of its corners. */
const ROOM_TO_BEND = 44;

/** Escape lets go of the side, and then of the shape. In a field with a draft, a dialog or a menu, it has another job. */
function letGo({ key, target }: KeyboardEvent): void {
  const typing = target instanceof Element && target.closest("[data-own-undo], .card.shape input");
  const busy = typing || useUi.getState().dialog || document.querySelector(":popover-open");
  if (key !== "Escape" || busy) return;
  if (useDrawing.getState().side) dropSide();
  else setUi({ shape: undefined });
}

/** The shapes' outlines over the picture or on the canvas, to edit by pointer or by keys. */
export function ShapeOverlay({ project, onPaper }: { project: PlaneProjection; onPaper?: boolean }) {
  // The outlines must keep up with a slider that moves them.
  const problem = useWork((work) => work.problem);
  const selected = useUi((ui) => ui.shape);
  const inHand = useSideInHand();
  const [grip, dragged] = useGrips(project);
  useEffect(() => {
    addEventListener("keydown", letGo, true);
    return () => removeEventListener("keydown", letGo, true);
  }, []);
  if (problem.mesh.type !== "shapes") return null;
  const { scale } = project;
  const scope = scopeOf(problem);
  const labels = sideLabels(problem.mesh.shapes, scope);
  const drawn = problem.mesh.shapes
    .map((shape, index) => ({ shape, index, title: shapeTitle(shape, index), curves: curvesOf(shape, scope) }))
    .filter(({ curves }) => curves.length > 0);
  const held = drawn.find(({ index }) => index === selected);
  const roomy = ({ kind, index }: Handle) =>
    kind !== "bend" || (held && scale * curveLength(held.curves[index]) > ROOM_TO_BEND);
  const reading = (shape: ShapeSpec, { kind, index, at }: Handle) => {
    const curves = curvesOf(shape, scope);
    if (kind === "bend") return `${formatNumber(turnOf(curves[index]))}°`;
    if (kind === "corner") return at.map((x) => lengthText(x, project)).join(", ");
    return `radius ${lengthText(distance(at, curves[0].arc?.ellipse.center ?? at), project)}`;
  };
  const publish = (element: Element | null) => {
    if (!onPaper) pictureFrame.current = element ? { element, project } : undefined;
  };

  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset cannot hold SVG shapes
    <svg
      ref={publish}
      className="shape-overlay"
      width={project.width}
      height={project.height}
      role="group"
      aria-label="Shapes on the picture"
    >
      {dragged && !onPaper && <Lattice className="snap-grid" project={project} step={gridStep(scale)} />}
      {drawn.map(({ index, title, curves }) => (
        <g key={index} data-selected={index === selected}>
          <polygon className="halo" points={pixelsOf(curves, project)} />
          <polygon className="trace" points={pixelsOf(curves, project)} />
          {/* biome-ignore lint/a11y/noStaticElementInteractions: the grip gives it its role */}
          <polygon
            className={index > 0 ? "inside" : "inside ground"}
            points={pixelsOf(curves, project)}
            {...grip(shapeGrip(index, title, scale))}
            onFocus={({ currentTarget }) => currentTarget.matches(":focus-visible") && pickShape(index)}
          />
        </g>
      ))}
      {drawn.flatMap(({ index, title, curves }) =>
        [...curves.entries()].map(([side, curve]) => (
          <g key={`${index} ${side}`} className="side" data-selected={inHand?.label === labels[index][side]}>
            <polyline className="halo" points={pixelsOf([curve], project)} />
            <polyline className="glow" points={pixelsOf([curve], project)} />
            <polyline
              className="reach"
              points={pixelsOf([curve], project)}
              {...grip(sideGrip({ shape: index, side }, title, scale))}
              tabIndex={index === selected ? 0 : -1}
            />
          </g>
        )),
      )}
      {held &&
        handlesOf(held.shape, scope).map((handle) => {
          const props = handleGrip(held.index, held.title, handle, scale);
          const [cx, cy] = project.toPixel(handle.at);
          if (!roomy(handle) && dragged !== props.label) return null;
          return (
            <g key={handle.name} className={`handle ${handle.kind}`}>
              <circle className="reach" cx={cx} cy={cy} r={11} {...grip(props)} />
              <circle className="knob" cx={cx} cy={cy} r={handle.kind === "bend" ? 3.5 : 5.5} />
              {dragged === props.label && (
                <Readout at={handle.at} project={project}>
                  {reading(held.shape, handle)}
                </Readout>
              )}
            </g>
          );
        })}
    </svg>
  );
}
