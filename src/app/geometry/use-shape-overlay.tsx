import type { ReactNode } from "react";
import { isBlank } from "../../problem/mesh-schema.ts";
import type { PlaneProjection } from "../../viewer/props.ts";
import { deferred } from "../controls/deferred.tsx";
import { useUi } from "../state/ui.ts";
import { useWork } from "../state/work.ts";
import { isDrawable, useDrawing } from "./drawing-state.ts";

const Paper = deferred(async () => (await import("./paper/Paper.tsx")).Paper);
const ShapeOverlay = deferred(async () => (await import("./ShapeOverlay.tsx")).ShapeOverlay);

const overlay = (project: PlaneProjection) => <ShapeOverlay project={project} />;

/** The shape editor, while the Mesh tab shows plane shapes. */
export function useShapeOverlay(): typeof overlay | undefined {
  const open = useUi((ui) => ui.tab === "mesh" && ui.panelOpen);
  const plane = useWork(({ problem: { mesh } }) => mesh.type === "shapes" && !mesh.extrude);
  return open && plane ? overlay : undefined;
}

/** The canvas, which takes the picture's place while a shape is being drawn, or there is none. */
export function usePaper(): ReactNode {
  const blank = useWork((work) => isBlank(work.problem.mesh));
  const drawable = useWork((work) => isDrawable(work.problem.mesh));
  const opening = useWork((work) => work.opening);
  const armed = useDrawing((drawing) => drawing.tool !== undefined);
  const open = useUi((ui) => ui.tab === "mesh");
  return blank || (armed && open && drawable) ? <Paper key={opening} /> : undefined;
}
