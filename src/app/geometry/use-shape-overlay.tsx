import type { ReactNode } from "react";
import { isBlank } from "../../problem/mesh-schema.ts";
import type { PlaneProjection } from "../../viewer/props.ts";
import { deferred } from "../controls/deferred.tsx";
import { useUi } from "../state/ui.ts";
import { useWork } from "../state/work.ts";

const ShapeOverlay = deferred(async () => (await import("./ShapeOverlay.tsx")).ShapeOverlay);

const overlay = (project: PlaneProjection) => <ShapeOverlay project={project} />;

/** The shape editor, while the Mesh tab shows plane shapes. */
export function useShapeOverlay(): typeof overlay | undefined {
  const open = useUi((ui) => ui.tab === "mesh" && ui.panelOpen);
  const plane = useWork(({ problem: { mesh } }) => mesh.type === "shapes" && !mesh.extrude);
  return open && plane ? overlay : undefined;
}

/** What takes the picture's place while there is no shape. */
export function usePaper(): ReactNode {
  const blank = useWork((work) => isBlank(work.problem.mesh));
  return blank ? <p className="fault">Add a shape in the Mesh tab.</p> : undefined;
}
