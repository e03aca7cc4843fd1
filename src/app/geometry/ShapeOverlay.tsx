import { type KeyboardEvent, type PointerEvent, useRef } from "react";
import { shapeOutline } from "../../mesh/shapes/outline.ts";
import type { ShapeSpec } from "../../problem/mesh-schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { VfemError } from "../../support/errors.ts";
import type { PlaneProjection } from "../../viewer/props.ts";
import { setIn } from "../model/paths.ts";
import { setUi, useUi } from "../state/ui.ts";
import { DRAG, edit, endGroup, useWork } from "../state/work.ts";
import { gridStep, type Handle, handlesOf, moved, type Point } from "./shape-edits.ts";
import { removeShape, shapeTitle } from "./shape-list.ts";

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** The shapes' outlines over the picture, to drag by pointer or by arrow keys. */
export function ShapeOverlay({ project }: { project: PlaneProjection }) {
  // The outlines must keep up with a slider that moves them.
  const problem = useWork((work) => work.problem);
  const selected = useUi((ui) => ui.shape);
  const grip = useRef<{ from: Point; drag: Handle["drag"] }>(undefined);
  if (problem.mesh.type !== "shapes") return null;
  const spec = problem.mesh;
  const scope = scopeOf(problem);
  const step = gridStep(project.scale);

  /** The props of anything that changes shape `index` when it is dragged. */
  const draggable = (index: number, label: string, drag: Handle["drag"]) => {
    const apply = (shape: ShapeSpec | undefined, group: string) =>
      shape && edit((before) => setIn(before, ["mesh", "shapes", index], shape), group);
    return {
      role: "button",
      tabIndex: 0,
      "aria-label": label,
      onFocus: () => setUi({ shape: index }),
      onPointerDown(event: PointerEvent) {
        event.currentTarget.setPointerCapture(event.pointerId);
        grip.current = { from: [event.clientX, event.clientY], drag };
        setUi({ shape: index });
      },
      onPointerMove({ clientX, clientY }: PointerEvent) {
        if (!grip.current) return;
        const pixels = [clientX - grip.current.from[0], grip.current.from[1] - clientY];
        apply(
          grip.current.drag(pixels.map((length) => step * Math.round(length / project.scale / step)) as Point),
          DRAG,
        );
      },
      onLostPointerCapture() {
        grip.current = undefined;
        endGroup();
      },
      onKeyDown(event: KeyboardEvent) {
        const way = ARROWS[event.key];
        if (way) apply(drag(way.map((sign) => sign * step * (event.shiftKey ? 10 : 1)) as Point), label);
        else if (event.key === "Delete" || event.key === "Backspace") removeShape(spec, index);
        else return;
        event.preventDefault();
        event.stopPropagation();
      },
    };
  };

  const drawn = spec.shapes.flatMap((shape, index) => {
    try {
      const pixels = shapeOutline(shape, scope).flat().map(project.toPixel);
      return { shape, index, points: pixels.join(" "), handles: index === selected ? handlesOf(shape, scope) : [] };
    } catch (error) {
      // A shape with a mistake in its numbers has its message in the panel.
      if (error instanceof VfemError) return [];
      throw error;
    }
  });

  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset cannot hold SVG shapes
    <svg
      className="shape-overlay"
      width={project.width}
      height={project.height}
      role="group"
      aria-label="Shapes on the picture"
    >
      {drawn.map(({ shape, index, points }) => (
        <g key={index} data-selected={index === selected}>
          <polygon className="halo" points={points} />
          <polygon className="trace" points={points} />
          <polygon
            className={index > 0 ? "outline solid" : "outline"}
            points={points}
            {...draggable(index, `Move ${shapeTitle(shape, index)}`, (delta) => moved(shape, delta))}
          />
        </g>
      ))}
      {drawn.flatMap(({ shape, index, handles }) =>
        handles.map(({ name, at, drag }) => {
          const [cx, cy] = project.toPixel(at);
          return (
            <g key={name}>
              <circle
                className="handle"
                cx={cx}
                cy={cy}
                r={5.5}
                {...draggable(index, `${name} of ${shapeTitle(shape, index)}`, drag)}
              />
              <circle cx={cx} cy={cy} r={5.5} />
            </g>
          );
        }),
      )}
    </svg>
  );
}
