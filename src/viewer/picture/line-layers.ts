import { BLACK, WHITE } from "../colour/inks.ts";
import { memo } from "../geometry/memo.ts";
import { colourOf, inkOn } from "./colouring.ts";
import { contourPen, hasContours, rulingOf } from "./contours.ts";
import type { Arrows } from "./flow.ts";
import type { Layer } from "./layer.ts";
import { levelSets } from "./levels.ts";
import { isGhost, type Picture } from "./picture.ts";
import { facesOf, nodesIn, place } from "./scene.ts";

const tips = memo(({ piece, shafts }: Arrows, nodes: Float64Array) =>
  piece.sample(nodes, 3).map((x, i) => x + shafts[i]),
);

const negated = memo((heights: Float64Array) => heights.map((height) => -height));

/** Traced contours, streamlines and arrows. */
export function lineLayers(picture: Picture): Layer[] {
  const { scene, shown, contours } = picture;
  const { body, skin, cut, arrows, streamlines } = scene;
  const { domain } = body;
  const nodes = nodesIn(scene, shown);
  const solid = body.piece.d === 3;
  const layers: Layer[] = [];
  for (const [k, face] of facesOf(scene).entries()) {
    if (!contours || !hasContours(picture, face) || rulingOf(picture)) continue;
    const piece = levelSets(face, contours);
    const style = { colour: inkOn(domain, piece, shown), ...contourPen(picture) };
    layers.push({ key: `contours ${k}`, ...place(piece, nodes, face === skin ? cut : undefined), ...style });
  }
  const glyphs = (of: Arrows) => ({ piece: of.piece, positions: tips(of, nodes) });
  if (streamlines) {
    const { lines, heads } = streamlines;
    // In a solid they stand free, with nothing behind them to carry the colours.
    const paint = solid ? colourOf : inkOn;
    const style = solid ? { width: 3, rim: BLACK, free: true } : { width: 1.2, opacity: 0.8 };
    // What runs within the part that is kept would only prick through its surface.
    const opening = cut && !isGhost(picture) ? { ...cut, heights: negated(cut.heights), limit: -cut.limit } : undefined;
    const { clip } = place(heads.piece, nodes, opening);
    layers.push(
      { key: "streamlines", ...place(lines, nodes, opening), colour: paint(domain, lines, shown), ...style },
      { key: "heads", ...glyphs(heads), clip, colour: paint(domain, heads.piece, shown), shape: "head", ...style },
    );
  }
  if (arrows) {
    const free = solid && !cut;
    const style =
      solid || body.piece.d === 1
        ? { colour: free ? colourOf(domain, arrows.piece, shown) : WHITE, rim: BLACK, free }
        : { colour: inkOn(domain, arrows.piece, shown), opacity: 0.9 };
    layers.push({ key: "arrows", ...glyphs(arrows), width: 1.5, shape: "arrow", ...style });
  }
  return layers;
}
