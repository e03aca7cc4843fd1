import { capitalised } from "../model/labels.ts";
import { setDrawing, type Tool } from "./drawing-state.ts";
import { SHAPE_ICONS } from "./shape-list.ts";
import { dropSide } from "./side-in-hand.ts";

const TOOLS: Tool[] = ["polygon", "rectangle", "disk", "ellipse"];

function take(tool: Tool): void {
  dropSide();
  setDrawing({ tool, points: [] });
}

/** In the panel they start a drawing, and on the canvas they change its tool. */
export function Tools({ active, inPanel }: { active?: string; inPanel?: boolean }) {
  return (
    <fieldset className="draw-tools" aria-label={inPanel ? "Draw a shape" : "Tools"}>
      {TOOLS.map((tool) => {
        const Icon = SHAPE_ICONS[tool];
        const label = inPanel ? `Draw ${tool === "ellipse" ? "an" : "a"} ${tool}` : capitalised(tool);
        return (
          <button
            key={tool}
            type="button"
            className="chip"
            aria-label={label}
            title={label}
            aria-pressed={tool === active}
            onClick={() => take(tool)}
          >
            <Icon size={14} aria-hidden />
            <span>{capitalised(tool)}</span>
          </button>
        );
      })}
    </fieldset>
  );
}
