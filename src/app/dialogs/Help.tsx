import "./help.css";
import { FUNCTIONS } from "../../expression/builtins.ts";
import { Facts } from "../controls/Facts.tsx";
import { Modal } from "../controls/Modal.tsx";
import { Tex } from "../controls/Tex.tsx";

/** The build writes these pages beside the playground. */
const PAGES = [
  { page: "tutorial", title: "Tutorial", about: "From a blank page to a checked answer, in ten minutes" },
  { page: "exercises", title: "Exercises", about: "Six questions for a class, with their answers" },
  { page: "benchmarks", title: "Benchmarks", about: "Our answers beside published and exact ones" },
  { page: "index", title: "Manual", about: "Everything else, to look up" },
];

const EXPRESSIONS = {
  Position: "x, y, z, or x1, x2, …",
  Time: "t, in a step in time. random() is noise between 0 and 1, for an initial state.",
  "Outward normal": "nx, ny, nz, in Neumann and Robin data",
  Names: "pi, e, sliders, definitions, and the fields of earlier steps. Type a new name to make it a slider.",
  Arithmetic: "2*x + y^2/3",
  Conditions: "x > 0 && y <= 1 is worth 1 or 0, and x > 0 ? 5 : 1 chooses.",
  Functions: [...FUNCTIONS.keys()].join(", "),
  "Bessel functions": "besselj(0, x) is J₀(x): the order comes first.",
};

const KEYS = {
  "Ctrl or ⌘ Z": "Undo; with Shift, redo",
  "Ctrl or ⌘ S, O": "Save the problem file; open a file",
  "Arrow keys": "Move a slider, a shape or one of its handles",
  Space: "Play or pause a run, or a vibration",
  ", and .": "The frame or the mode before, and after",
  "< and >": "Play slower, and faster",
  R: "Restart the run",
};

const DRAWING = {
  Enter: "Finish the polygon",
  Backspace: "Take back its last corner",
  Escape: "Give up the shape",
  Alt: "Hold it to turn snapping off",
  "Double-click": "Add a corner to a side",
  "Shift-click": "Join a side to the selected boundary",
  Delete: "Remove the corner or the shape in hand",
};

export function Help() {
  return (
    <Modal title="Help">
      <nav className="help-pages" aria-label="Manual">
        {PAGES.map(({ page, title, about }) => (
          <a key={page} href={`manual/${page}.html`} target="_blank" rel="noreferrer">
            <strong>{title}</strong>
            <span className="hint">{about}</span>
          </a>
        ))}
      </nav>
      <h3>Expressions</h3>
      <p className="display">
        <Tex tex="-\nabla\cdot(A\nabla u) + \nabla\cdot(b\,u) + c\cdot\nabla u + a_0\,u = f" />
      </p>
      <p>Every coefficient and every boundary value takes a number or an expression.</p>
      <Facts facts={EXPRESSIONS} />
      <h3>Keys</h3>
      <Facts facts={KEYS} />
      <h3>Drawing</h3>
      <Facts facts={DRAWING} />
    </Modal>
  );
}
