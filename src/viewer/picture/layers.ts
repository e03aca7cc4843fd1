import { BLACK } from "../colour/inks.ts";
import { outlineOf } from "../geometry/edges.ts";
import type { Piece } from "../geometry/piece.ts";
import { colourOf } from "./colouring.ts";
import { hasContours, nodalLineOf, rulingOf } from "./contours.ts";
import { labelLayers } from "./label-layers.ts";
import type { Layer } from "./layer.ts";
import { levelSets } from "./levels.ts";
import { lineLayers } from "./line-layers.ts";
import { isGhost, type Picture, showsEdges } from "./picture.ts";
import { facesOf, nodesIn, place } from "./scene.ts";

/** The layers that show the quantity itself. The pointer probes these. */
export function fieldLayers(picture: Picture): Layer[] {
  const { scene, shown, isosurfaces, inks } = picture;
  const { body, skin, cut } = scene;
  const nodes = nodesIn(scene, shown);
  const coloured = (key: string, piece: Piece): Layer => ({
    key,
    ...place(piece, nodes, piece === cut?.face ? undefined : cut),
    colour: shown.field?.values.offCells && piece !== skin ? inks.blank : colourOf(body.domain, piece, shown),
  });
  const layers = facesOf(scene).map((piece, k): Layer => {
    const ruling = hasContours(picture, piece) ? rulingOf(picture) : undefined;
    const layer = {
      ...coloured(`face ${k}`, piece),
      ruling,
      nodalLine: nodalLineOf(picture),
      width: 5,
      edges: showsEdges(scene, shown) ? 0.4 : 0,
    };
    return piece === skin && isGhost(picture) ? { ...layer, opacity: 0.1, edges: layer.edges / 4 } : layer;
  });
  if (isosurfaces) layers.push(coloured("isosurfaces", levelSets(body.piece, isosurfaces)));
  return layers;
}

/** The body's outline, and more faintly that of what was moved, cut away or hidden. */
function outlineLayers(picture: Picture): Layer[] {
  const { scene, shown, inks } = picture;
  const { body, skin, cut, orbits } = scene;
  const { space } = body.domain;
  const nodes = nodesIn(scene, shown);
  const solid = body.piece.d === 3;
  const outline = solid ? outlineOf(body.boundary, space) : body.piece.d === 2 ? skin : body.piece;
  const faint = { colour: inks.outline, width: 1, opacity: 0.5 };
  const firm = { colour: BLACK, width: 1.1, opacity: 0.7 };
  const layers: Layer[] = [];
  if (nodes !== space) layers.push({ key: "rest", ...place(outline, space), ...faint });
  if (solid && (cut || isGhost(picture) || skin !== body.skin)) {
    layers.push({ key: "removed", ...place(outline, nodes), ...faint });
  }
  if (body.piece.d > 1 && !isGhost(picture)) {
    layers.push({ key: "outline", ...place(outline, nodes, cut), ...firm, ...(!orbits && { colour: inks.outline }) });
  }
  if (solid && cut)
    layers.push({ key: "cut outline", ...place(outlineOf(cut.face, space), nodes), ...firm, opacity: 0.45 });
  return layers;
}

export function layersOf(picture: Picture): Layer[] {
  return [...fieldLayers(picture), ...lineLayers(picture), ...outlineLayers(picture), ...labelLayers(picture)];
}
