import type { Point } from "../../mesh/ellipse.ts";
import type { PlaneProjection } from "../../viewer/props.ts";

/** Pixels from the point, and from the edge within which the words change sides. */
const [GAP, MARGIN] = [14, 150];

/** Numbers beside the point that is being placed. */
export function Readout({ at, project, children }: { at: Point; project: PlaneProjection; children: string }) {
  const [x, y] = project.toPixel(at);
  const left = x > project.width - MARGIN;
  return (
    <text
      className="readout"
      x={left ? x - GAP : x + GAP}
      y={y < 3 * GAP ? y + 2 * GAP : y - GAP}
      textAnchor={left ? "end" : "start"}
    >
      {children}
    </text>
  );
}
