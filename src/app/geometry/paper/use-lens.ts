import { type RefObject, useEffectEvent, useLayoutEffect, useState } from "react";
import type { Point } from "../../../mesh/ellipse.ts";
import { type Bounds, boundsOf, type Curve, extentOf } from "../../../mesh/shapes/curve.ts";
import { useSize } from "../../../viewer/hooks/use-size.ts";
import type { PlaneProjection } from "../../../viewer/props.ts";
import { pictureFrame } from "../picture-frame.ts";
import { fitted, type Lens, panned, projectionOf, zoomed } from "./lens.ts";

/** What a blank canvas shows. */
const FIRST_SIGHT: Bounds = { min: [0, 0], max: [2, 1] };
/** Typed points that span fewer pixels than this are zoomed in on. */
const LEGIBLE = 30;

const shows = ({ toPixel, width, height }: PlaneProjection, points: Point[]) =>
  points.map(toPixel).every(([x, y]) => x > 0 && x < width && y > 0 && y < height);

/** The picture's own view, carried over to an element that lies on top of it, unless that would cut off the drawing. */
function inPlaceOfPicture(element: Element, curves: Curve[]): Lens | undefined {
  if (!pictureFrame.current) return undefined;
  const { project } = pictureFrame.current;
  const [own, picture] = [element, pictureFrame.current.element].map((one) => one.getBoundingClientRect());
  const middle = [own.left + own.width / 2 - picture.left, own.top + own.height / 2 - picture.top];
  const lens = { centre: project.toWorld(middle), scale: project.scale };
  const { min, max } = boundsOf(curves);
  return shows(project, [min, max]) && !shows(projectionOf(lens, own), [min, max]) ? undefined : lens;
}

const dots = (points: Point[]): Curve[] => points.map((from) => ({ from, to: from }));

/** The canvas's view of the plane, which opens on `curves`, and the ways to change it. */
export function useLens(ref: RefObject<HTMLElement | null>, curves: Curve[]) {
  const size = useSize(ref);
  const [chosen, setLens] = useState<Lens>();
  const open = useEffectEvent(() => setLens((ref.current && inPlaceOfPicture(ref.current, curves)) ?? undefined));
  useLayoutEffect(() => open(), []);
  const around = (all: Curve[], scale?: number) => fitted(all.length ? boundsOf(all) : FIRST_SIGHT, size, scale);
  const lens = chosen ?? around(curves);
  const project = projectionOf(lens, size);
  const frame = (points: Point[]) => setLens(around([...curves, ...dots(points)], lens.scale));

  return {
    project,
    frame,
    pan: (pixels: Point) => setLens((latest = lens) => panned(latest, pixels)),
    zoom: (factor: number, about?: Point) => setLens((latest = lens) => zoomed(latest, size, factor, about)),
    /** Keeps the view where it is from now on, whatever becomes of the curves. */
    hold: () => setLens(lens),
    /** Brings typed points into sight, at whatever scale they are. */
    reveal(points: Point[]) {
      const tiny = curves.length === 0 && points.length > 1 && lens.scale * extentOf(boundsOf(dots(points))) < LEGIBLE;
      if (tiny || !shows(project, points)) frame(points);
    },
  };
}

export type LensControl = ReturnType<typeof useLens>;
