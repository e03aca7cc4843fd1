import type { Defect } from "../../mesh/mesh.ts";
import { ALARM, WHITE } from "../colour/inks.ts";
import { useViewing } from "../context.ts";
import type { Camera } from "../geometry/camera.ts";
import { MarkName } from "./MarkName.tsx";
import { markedPixel } from "./marked-pixel.ts";

const NAMES: Record<Defect["kind"], string> = {
  overlap: "Cells overlap",
  fold: "Cells are folded",
  seam: "Open seam",
  point: "Joined at a point",
  edge: "Joined along an edge",
};

/** In pixels. A ring leaves the place itself visible. */
const RADIUS = 7;
/** Pixels from one name to the next, since two defects may share a place. */
const LINE = 16;

/** Leaves out each ring that would run into an earlier one. */
function keepApart(pixels: [number, number][]): [number, number][] {
  const kept: [number, number][] = [];
  for (const [x, y] of pixels) if (kept.every(([u, v]) => Math.hypot(x - u, y - v) > 3 * RADIUS)) kept.push([x, y]);
  return kept;
}

/** Rings round the mesh's defects, seen through a solid too. The one with the name is the place that the note gives. */
export function DefectMarks({ camera, nodes, width }: { camera: Camera; nodes: Float64Array; width: number }) {
  const { domain } = useViewing().quantities;
  const { defects = [], dim } = domain.source;
  if (dim > 3) return null;
  return defects.map(({ kind, note, places }, row) => {
    const pixels = keepApart(places.map((place) => markedPixel(domain, place, nodes, camera)));
    const [x, y] = pixels[0];
    return (
      <g key={note} data-defect={kind}>
        {pixels.map(([cx, cy]) => (
          <g key={`${cx} ${cy}`} fill="none">
            <circle cx={cx} cy={cy} r={RADIUS} stroke={WHITE} strokeWidth={5} />
            <circle cx={cx} cy={cy} r={RADIUS} stroke={ALARM} strokeWidth={2.5} />
          </g>
        ))}
        <MarkName name={NAMES[kind]} pixel={[x, y - row * LINE]} gap={2 * RADIUS} width={width} />
      </g>
    );
  });
}
