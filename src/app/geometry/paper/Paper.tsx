import { Maximize, ZoomIn, ZoomOut } from "lucide-react";
import { type KeyboardEvent, useEffect, useRef } from "react";
import { scopeOf } from "../../../problem/scope.ts";
import { Button } from "../../controls/Button.tsx";
import { IconButton } from "../../controls/IconButton.tsx";
import { Select } from "../../controls/Select.tsx";
import { useUi } from "../../state/ui.ts";
import { useWork } from "../../state/work.ts";
import { asShapes } from "../as-shapes.ts";
import { setDrawing, stopDrawing, useDrawing } from "../drawing-state.ts";
import { curvesOf } from "../ring.ts";
import { ShapeOverlay } from "../ShapeOverlay.tsx";
import { ROLES } from "../shape-list.ts";
import { dropSide } from "../side-in-hand.ts";
import { pixelsOf } from "../svg-path.ts";
import { Tools } from "../Tools.tsx";
import { ARROWS } from "../use-grips.ts";
import { Fills } from "./Fills.tsx";
import { Prompt } from "./Prompt.tsx";
import { Rulers } from "./Rulers.tsx";
import { SketchMarks } from "./SketchMarks.tsx";
import { useLens } from "./use-lens.ts";
import { usePointers } from "./use-pointers.ts";
import { useSketch } from "./use-sketch.ts";
import "../overlay.css";
import "./paper.css";

/** A button or a key zooms by this factor, and an arrow key pans by so many pixels. */
const [ZOOM, PAN] = [2, 40];

/** The canvas: a grid on which shapes are drawn. It needs no mesh, so it can be blank and of any scale. */
export function Paper() {
  const problem = useWork((work) => work.problem);
  const chosen = useDrawing((drawing) => drawing.tool);
  const dialog = useUi((ui) => ui.dialog !== undefined);
  const { shapes } = asShapes(problem.mesh);
  const editing = chosen === "select" && shapes.length > 0;
  const tool = chosen === undefined || chosen === "select" ? "polygon" : chosen;
  const outlines = shapes.map((shape) => ({ role: shape.role ?? "region", curves: curvesOf(shape, scopeOf(problem)) }));

  const sheet = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLInputElement>(null);
  const lens = useLens(
    sheet,
    outlines.flatMap(({ curves }) => curves),
  );
  const { project } = lens;
  const sketch = useSketch(tool, shapes, lens);
  const pen = { ...sketch, drags: tool !== "polygon", begun: sketch.placed.length > 0 };
  const pointers = usePointers(sheet, lens, editing ? { ...pen, drags: false, aim() {}, place: dropSide } : pen);

  // Coordinates can be typed at any moment. A finger has not asked for the on-screen keyboard.
  const focusField = () => matchMedia("(pointer: fine)").matches && field.current?.focus();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the button of a new tool, or Undo, has just taken the focus
  useEffect(() => void (dialog || focusField()), [chosen, dialog, sketch.placed.length]);

  const onKeyDown = (event: KeyboardEvent) => {
    const { key } = event;
    if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey) return;
    if (ARROWS[key]) lens.pan([-PAN * ARROWS[key][0], PAN * ARROWS[key][1]]);
    else if (["+", "=", "-"].includes(key)) lens.zoom(key === "-" ? 1 / ZOOM : ZOOM);
    else if (key === "0") lens.frame(sketch.placed);
    else return;
    event.preventDefault();
  };

  return (
    <section className="paper" aria-label="Drawing">
      <div className="paper-bar">
        <Tools active={editing ? undefined : tool} />
        {shapes.length > 0 && !editing && (
          <Select
            label="Role of the new shape"
            value={sketch.role}
            options={ROLES}
            onChange={(role) => setDrawing({ role })}
          />
        )}
        <div className="paper-view">
          <IconButton icon={ZoomOut} label="Zoom out" onClick={() => lens.zoom(1 / ZOOM)} />
          <IconButton icon={ZoomIn} label="Zoom in" onClick={() => lens.zoom(ZOOM)} />
          <IconButton icon={Maximize} label="Fit the drawing" onClick={() => lens.frame(sketch.placed)} />
        </div>
        {shapes.length > 0 && <Button onClick={stopDrawing}>{editing ? "Done" : "Cancel"}</Button>}
      </div>
      <div
        ref={sheet}
        className="paper-sheet"
        data-editing={editing}
        role="application"
        aria-label="Canvas. Arrow keys move it, + and - zoom, and 0 fits the drawing. Type points under Coordinates."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: an application takes the keyboard's focus
        tabIndex={0}
        {...pointers}
        onPointerDownCapture={lens.hold}
        onClick={focusField}
        onKeyDown={onKeyDown}
      >
        {project.width > 0 && project.height > 0 && (
          <>
            <svg width={project.width} height={project.height} aria-hidden="true">
              <Fills outlines={editing ? outlines : [...outlines, sketch]} project={project} />
              <Rulers project={project} />
              {[...outlines.entries()].map(([k, { curves }]) => (
                <polygon key={k} className="outline" points={pixelsOf(curves, project)} />
              ))}
              {!editing && (
                <SketchMarks {...sketch} tool={tool} outline={pixelsOf(sketch.curves, project)} project={project} />
              )}
            </svg>
            {editing && <ShapeOverlay project={project} onPaper />}
          </>
        )}
      </div>
      {!editing && <Prompt tool={tool} sketch={sketch} field={field} />}
    </section>
  );
}
