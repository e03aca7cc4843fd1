import { VOID } from "../delaunay/triangulation.ts";
import type { Edge, Source } from "./arrangement.ts";
import { type Curve, nearest, pointOn, velocity } from "./curve.ts";
import { signedArea } from "./outline.ts";
import { type Border, type Covering, type Paint, type ShapeLabels, toggled } from "./regions.ts";
import type { Shape } from "./shape.ts";

/** The sides of each shape that runs along the edge and back, last shape first. */
export function doubledSides({ sources }: Edge): Source[][] {
  const shapes = [...new Set(sources.map(({ shape }) => shape))].reverse();
  return shapes.map((k) => sources.filter(({ shape }) => shape === k)).filter((sides) => sides.length > 1);
}

function runsForward({ curve }: Source, edge: Edge): boolean {
  const along = velocity(edge.curve, 0.5);
  const own = velocity(curve, nearest(curve, pointOn(edge.curve, 0.5)).t);
  return along[0] * own[0] + along[1] * own[1] > 0;
}

/**
 * Gives an edge as a slit, if it is one. An outline that comes back along itself is the limit of a narrow strip. If that
 * strip would be empty, with material on both sides, it is a slit, and each face has the label of the side it would touch.
 */
export function slitOf(shapes: readonly Shape[], outlines: Curve[][], { labelOf }: ShapeLabels, paint: Paint) {
  return (edge: Edge, covering: Covering): Border | undefined => {
    const [left, right] = [paint(covering.left), paint(covering.right)];
    if (left === VOID || right === VOID) return undefined;
    const empty = (shape: number) => [covering.left, covering.right].some((by) => paint(toggled(by, shape)) === VOID);
    const sides = doubledSides(edge).find(([{ shape }]) => empty(shape));
    if (!sides) return undefined;
    const [{ shape }] = sides;
    // The inside of a counter-clockwise outline is on its left.
    const materialOnLeft = signedArea(outlines[shape]) >= 0 === (shapes[shape].role !== "hole");
    const front = sides.find((side) => runsForward(side, edge) === materialOnLeft) ?? sides[0];
    const back = sides.find((side) => side !== front) as Source;
    return { ...edge, left, right, shape, label: labelOf[shape][front.side], backLabel: labelOf[shape][back.side] };
  };
}

/**
 * The slits that have no tip and no label of their own. That is how one polygon is drawn round a hole: out along a
 * bridge, round the hole, and back. Nobody means the bridge as a crack.
 */
export function findBridges(borders: (Border | undefined)[]): Set<number> {
  const slitsAt = new Map<number, number[]>();
  const onBoundary = new Set<number>();
  const otherLabels = new Set<number>();
  borders.forEach((border, k) => {
    if (!border) return;
    const ends = [border.a, border.b];
    if (border.backLabel !== undefined) {
      for (const end of ends) slitsAt.set(end, [...(slitsAt.get(end) ?? []), k]);
      return;
    }
    otherLabels.add(border.label);
    if (border.left === VOID || border.right === VOID) for (const end of ends) onBoundary.add(end);
  });
  const isTip = (vertex: number) => slitsAt.get(vertex)?.length === 1 && !onBoundary.has(vertex);
  const isMeant = ({ a, b, label, backLabel = label }: Border) =>
    isTip(a) || isTip(b) || !otherLabels.has(label) || !otherLabels.has(backLabel);

  const slits = [...borders.keys()].filter((k) => borders[k]?.backLabel !== undefined);
  const cracks = new Set(slits.filter((k) => isMeant(borders[k] as Border)));
  for (const k of cracks) {
    const { a, b } = borders[k] as Border;
    for (const end of [a, b]) if (!onBoundary.has(end)) for (const other of slitsAt.get(end) ?? []) cracks.add(other);
  }
  return new Set(slits.filter((k) => !cracks.has(k)));
}
