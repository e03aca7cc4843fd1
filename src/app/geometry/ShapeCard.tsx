import { BringToFront, SendToBack, Trash2 } from "lucide-react";
import { useEffect, useRef } from "react";
import { shapeTitle } from "../../mesh/shapes/shape.ts";
import type { ShapesSpec } from "../../problem/mesh-schema.ts";
import { Button } from "../controls/Button.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { Select } from "../controls/Select.tsx";
import { capitalised } from "../model/labels.ts";
import { setUi, useUi } from "../state/ui.ts";
import { useDrawing } from "./drawing-state.ts";
import { ShapeLabels } from "./ShapeLabels.tsx";
import { ShapeNumbers } from "./ShapeNumbers.tsx";
import { ROLES, removeShape, SHAPE_ICONS, setRole, swapShapes } from "./shape-list.ts";

export function ShapeCard({ spec, index }: { spec: ShapesSpec; index: number }) {
  const card = useRef<HTMLFieldSetElement>(null);
  const open = useUi((ui) => ui.shape === index);
  useEffect(() => {
    // The form of a side in hand is above, and comes first.
    if (open && !useDrawing.getState().side) card.current?.scrollIntoView({ block: "nearest" });
  }, [open]);
  const shape = spec.shapes[index];
  const title = shapeTitle(shape, index);
  const Icon = SHAPE_ICONS[shape.shape];
  const count = spec.shapes.length;
  return (
    <fieldset ref={card} className="card shape" aria-label={capitalised(title)} aria-current={open}>
      <div className="card-head">
        <button
          type="button"
          className="shape-toggle"
          aria-expanded={open}
          onClick={() => setUi({ shape: open ? undefined : index })}
        >
          <Icon size={15} aria-hidden />
          <span>{shape.name ?? capitalised(title)}</span>
        </button>
        <Select
          quiet
          label={`Role of ${title}`}
          value={shape.role ?? "region"}
          options={ROLES}
          onChange={(role) => setRole(index, role)}
        />
        <IconButton icon={Trash2} label={`Delete ${title}`} onClick={() => removeShape(index)} />
      </div>
      {open && (
        <>
          <ShapeNumbers shape={shape} index={index} />
          <ShapeLabels spec={spec} index={index} />
          {count > 1 && (
            <div className="actions">
              <Button tone="link" icon={SendToBack} disabled={index === 0} onClick={() => swapShapes(index, index - 1)}>
                Send backward
              </Button>
              <Button
                tone="link"
                icon={BringToFront}
                disabled={index === count - 1}
                onClick={() => swapShapes(index, index + 1)}
              >
                Bring forward
              </Button>
              <p className="hint">Where shapes overlap, the one in front decides.</p>
            </div>
          )}
        </>
      )}
    </fieldset>
  );
}
