import type { Arrangement } from "./arrangement.ts";
import type { Curve } from "./curve.ts";
import { type Border, borderOf, type Covering, coverings, type Paint, painter, type ShapeLabels } from "./regions.ts";
import type { Shape } from "./shape.ts";
import { findBridges, slitOf } from "./slits.ts";

/** What the shapes come to once they are painted in order. The lists follow the arrangement's edges. */
export interface Layout {
  covers: Covering[];
  /** Undefined for an edge that is dropped. */
  borders: (Border | undefined)[];
  /** The slits that were closed because they only lead from one outline to another. */
  bridges: Set<number>;
  paint: Paint;
}

export function layOut(
  arrangement: Arrangement,
  shapes: readonly Shape[],
  outlines: Curve[][],
  labels: ShapeLabels,
): Layout {
  const paint = painter(shapes, labels);
  const covers = coverings(arrangement);
  const slit = slitOf(shapes, outlines, labels, paint);
  const borders = arrangement.edges.map(
    (edge, k) => slit(edge, covers[k]) ?? borderOf(edge, paint(covers[k].left), paint(covers[k].right), shapes, labels),
  );
  const bridges = findBridges(borders);
  for (const k of bridges) {
    const { left, right } = borders[k] as Border;
    borders[k] = borderOf(arrangement.edges[k], left, right, shapes, labels);
  }
  return { covers, borders, bridges, paint };
}
