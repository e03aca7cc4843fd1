import { Eraser, PencilRuler } from "lucide-react";
import { isBlank, type MeshSpec } from "../../problem/mesh-schema.ts";
import { Button } from "../controls/Button.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { Section } from "../controls/Section.tsx";
import { type Drawing, setDrawing, useDrawing } from "./drawing-state.ts";
import { ShapeCard } from "./ShapeCard.tsx";
import { clearCanvas } from "./shape-list.ts";
import { Tools } from "./Tools.tsx";

function adviceFor(spec: MeshSpec, tool: Drawing["tool"]): string {
  if (spec.type !== "shapes") return "Drawing on this box makes it a rectangle, with the same boundaries.";
  if (spec.shapes.length === 0)
    return "Nothing is drawn yet. Click out a shape on the canvas, or type its corners there.";
  if (tool && tool !== "select")
    return "Points snap to the grid and to corners, unless you hold Alt. Escape takes you back to the picture.";
  return "Click a side to give it a condition, double-click it to add a corner, or drag the dot in its middle to bend it.";
}

/** For a mesh that can be drawn on. */
export function ShapesForm({ spec }: { spec: MeshSpec }) {
  const tool = useDrawing((drawing) => drawing.tool);
  const shapes = spec.type === "shapes" ? spec.shapes : [];
  // The picture of an extrusion is not flat, so its shapes are edited on the canvas.
  const section = spec.extrude && shapes.length > 0 && !tool && (
    <Button tone="link" icon={PencilRuler} onClick={() => setDrawing({ tool: "select" })}>
      Edit the section
    </Button>
  );
  return (
    <Section
      title="Shapes"
      actions={
        !isBlank(spec) && <IconButton icon={Eraser} label="Start again on a blank canvas" onClick={clearCanvas} />
      }
    >
      <Tools active={tool} inPanel />
      {section || <p className="hint">{adviceFor(spec, tool)}</p>}
      {spec.type === "shapes" && [...shapes.keys()].map((k) => <ShapeCard key={k} spec={spec} index={k} />)}
    </Section>
  );
}
