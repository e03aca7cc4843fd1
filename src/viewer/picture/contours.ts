import { fractionOf } from "../colour/colour-scale.ts";
import type { Piece } from "../geometry/piece.ts";
import type { Ruling } from "./layer.ts";
import { OFF_THE_PLATEAU } from "./levels.ts";
import { isGhost, type Picture } from "./picture.ts";

/** Beyond this, single precision no longer tells the values of neighbouring pixels apart. */
const DEEPEST_ZOOM = 30;

/** A mode that crosses zero by less than this share of its range does so by the error of its elements. */
const LEAST_CROSSING = 1e-3;

export const hasContours = (picture: Picture, face: Piece): boolean =>
  picture.contours !== undefined && face.d === 2 && !(face === picture.scene.skin && isGhost(picture));

export const contourPen = ({ scene }: Picture) => ({
  width: 1.1,
  opacity: scene.streamlines || scene.arrows ? 0.3 : 0.55,
});

/** The contours for the shader to draw, so that new values need no new geometry. Where it cannot, they are traced. */
export function rulingOf(picture: Picture): Ruling | undefined {
  const { contours, scene } = picture;
  if (!contours || contours.scale.log || (scene.view.zoom ?? 1) > DEEPEST_ZOOM) return undefined;
  const places = contours.values.map((value) => fractionOf(contours.scale, value) + OFF_THE_PLATEAU);
  const count = places.length;
  if (count === 0) return undefined;
  const spacing = count > 1 ? (places[count - 1] - places[0]) / (count - 1) : 1;
  return { first: places[0], spacing, count, ...contourPen(picture) };
}

/** Where a mode passes through zero. A quantity of one sign, such as a norm, has no such line. */
export function nodalLineOf({ nodal, shown: { field } }: Picture): Ruling | undefined {
  if (!nodal || !field || field.values.perCell || field.scale.log) return undefined;
  const [least, most] = field.scale.data;
  const depth = Math.min(-least, most) / (most - least);
  if (!(depth > LEAST_CROSSING)) return undefined;
  return { first: fractionOf(field.scale, 0) + OFF_THE_PLATEAU, spacing: 1, count: 1, width: 2, opacity: 0.9 };
}
