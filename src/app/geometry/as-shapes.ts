import type { MeshSpec, ShapesSpec } from "../../problem/mesh-schema.ts";
import { type Datum, operand } from "../model/data.ts";
import { combined } from "./arithmetic.ts";

/** Cells along the longer side for which the automatic size, of 30, will do. That follows the domain as it is redrawn. */
const USUAL_CELLS = [20, 45];

/** The size at which cells keep their area. A slider that counts them goes on doing so. */
function sizeOf(lengths: Datum[], cells: Datum[]): Datum | undefined {
  const all = [...lengths, ...cells];
  if (!all.every((datum) => typeof datum === "number")) {
    const [width, height, across, up] = all.map(operand);
    return `sqrt(${width}*${height}/${across}/${up})`;
  }
  const [width, height, across, up] = all;
  const size = Math.sqrt((width * height) / (across * up));
  const count = Math.max(width, height) / size;
  return count >= USUAL_CELLS[0] && count <= USUAL_CELLS[1] ? undefined : Number(size.toPrecision(2)) || undefined;
}

/** A mesh that can be drawn on, as shapes. A plane box becomes the rectangle that it is, labels and all. */
export function asShapes(spec: MeshSpec): ShapesSpec {
  if (spec.type !== "box") return spec as ShapesSpec;
  const { min = [0, 0], max = [1, 1], cells, extrude, refine, labels } = spec;
  const lengths = [0, 1].map((k) => combined([1, max[k] ?? 1], [-1, min[k] ?? 0]));
  const shapes: ShapesSpec["shapes"] = [{ shape: "rectangle", min, max, sides: [1, 2, 3, 4] }];
  return { type: "shapes", shapes, size: sizeOf(lengths, cells), extrude, refine, labels };
}
