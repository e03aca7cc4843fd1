import { type PartKey, setUi, toast } from "../state/ui.ts";
import { useWork } from "../state/work.ts";
import { isDrawable, setDrawing } from "./drawing-state.ts";

/** Opens the canvas, ready for a rectangle that is a region. */
export function drawRegion(): void {
  setUi({ tab: "mesh", panelOpen: true });
  if (isDrawable(useWork.getState().problem.mesh)) setDrawing({ tool: "rectangle", role: "inclusion", points: [] });
  else toast("Only shapes and plane boxes can be drawn on. Give this mesh its region in a mesher such as Gmsh.");
}

/** A click on the picture outside the Mesh tab. Of a drawn boundary that has no name, it picks one side. */
export function pickBoundary(part: PartKey, point?: number[]): void {
  const open = () => setUi({ selected: { ...part }, tab: "boundary", panelOpen: true });
  if (!point || useWork.getState().problem.mesh.type !== "shapes") open();
  else import("./side-in-hand.ts").then(({ pickSideOf }) => pickSideOf(part, [point[0], point[1]]) || open(), open);
}
