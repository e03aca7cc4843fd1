import { Undo2 } from "lucide-react";
import { type RefObject, useId, useState } from "react";
import { Button } from "../../controls/Button.tsx";
import { IconButton } from "../../controls/IconButton.tsx";
import type { Tool } from "../drawing-state.ts";
import type { SketchControl } from "./use-sketch.ts";

/** For each tool, by the number of points placed: what to do next, and an example of what to type for it. */
const STEPS: Record<Tool, [advice: string, example: string][]> = {
  polygon: [
    ["Click the first corner, or type or paste them all.", "0,0  4,0  4,3   or a rectangle: 2 x 1"],
    ["Click the next corner.", "x, y   or a step: @dx, dy"],
    ["Click the next corner.", "x, y   or a step: @dx, dy"],
    ["Click the next corner, or the first to close the polygon.", "x, y   or a step: @dx, dy"],
  ],
  rectangle: [
    ["Drag from one corner to the opposite one.", "2 x 1   or two corners: 0,0  2,1"],
    ["Now the opposite corner.", "x, y   or a size: 2 x 1"],
  ],
  disk: [
    ["Drag from the centre to the rim.", "x, y, radius"],
    ["Now a point of the rim.", "radius"],
  ],
  ellipse: [
    ["Drag from the centre to a corner of the box round it.", "x, y, and two radii"],
    ["Now a corner of the box round it.", "two radii"],
  ],
};

interface Props {
  tool: Tool;
  sketch: SketchControl;
  field: RefObject<HTMLInputElement | null>;
}

/** Says what the tool waits for, and takes it as typed coordinates. */
export function Prompt({ tool, sketch, field }: Props) {
  const [text, setText] = useState("");
  const id = useId();
  const [advice, example] = STEPS[tool][Math.min(sketch.placed.length, STEPS[tool].length - 1)];
  const change = (next: string) => {
    setText(next);
    sketch.forget();
  };
  return (
    <form
      className="paper-prompt"
      onSubmit={(event) => {
        event.preventDefault();
        if (text.trim() === "") sketch.close();
        else if (sketch.type(text)) setText("");
      }}
    >
      <p id={id} className={sketch.refusal ? "refusal" : "hint"} aria-live="polite">
        {sketch.refusal ?? advice}
      </p>
      <input
        ref={field}
        className="entry code"
        aria-label="Coordinates"
        aria-describedby={id}
        data-own-undo={text !== "" || undefined}
        placeholder={example}
        value={text}
        autoCapitalize="off"
        autoComplete="off"
        autoCorrect="off"
        spellCheck={false}
        enterKeyHint="enter"
        onChange={({ target }) => change(target.value)}
        onKeyDown={({ key }) => key === "Escape" && change("")}
        onPaste={(event) => {
          // A field of one line would run the rows of a table together.
          const input = event.currentTarget;
          const rows = event.clipboardData
            .getData("text")
            .trim()
            .split(/\s*\n\s*/);
          event.preventDefault();
          input.setRangeText(rows.join("; "), input.selectionStart ?? 0, input.selectionEnd ?? 0, "end");
          change(input.value);
        }}
      />
      <IconButton
        icon={Undo2}
        label="Take back the last point"
        disabled={sketch.placed.length === 0}
        onClick={sketch.takeBack}
      />
      <Button type="submit" tone="primary" disabled={text.trim() === "" && !sketch.canClose}>
        {text.trim() === "" && sketch.canClose ? "Finish" : "Add"}
      </Button>
    </form>
  );
}
