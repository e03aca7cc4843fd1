import type { Inks } from "../colour/inks.ts";
import { QUALITY } from "../quantities/catalogue.ts";
import type { Levels } from "./levels.ts";
import type { Scene } from "./scene.ts";
import type { Shown } from "./shown.ts";

/** One quantity on a scene. */
export interface Picture {
  scene: Scene;
  shown: Shown;
  inks: Inks;
  contours?: Levels;
  isosurfaces?: Levels;
  /** Whether to draw where the quantity is zero. */
  nodal?: boolean;
}

export const USUAL_CONTOURS = 14;
export const USUAL_ISOSURFACES = 5;

/** Unless the view says, edges are drawn where the mesh itself is the subject. */
export const showsEdges = ({ view, body }: Scene, { field, expression }: Shown): boolean =>
  view.edges ?? (!field || expression === QUALITY || view.inspect !== undefined || body.domain.mesh.dim === 1);

/** A solid is see-through when what matters is inside it and no cut shows that. */
export const isGhost = ({ scene: { body, cut, arrows, streamlines }, isosurfaces }: Picture): boolean =>
  body.piece.d === 3 && Boolean(isosurfaces || (!cut && (arrows || streamlines)));
