import type { MeshSpec, ShapesSpec } from "../../problem/mesh-schema.ts";
import { operand } from "../model/data.ts";
import { combined } from "./arithmetic.ts";

/** A mesh that can be drawn on, as shapes. A plane box becomes the rectangle that it is, labels and all. */
export function asShapes(spec: MeshSpec): ShapesSpec {
  if (spec.type !== "box") return spec as ShapesSpec;
  const { min = [0, 0], max = [1, 1], cells, extrude, refine, labels } = spec;
  const [width, height] = [0, 1].map((k) => combined([1, max[k]], [-1, min[k]]));
  // The cells keep their area, and a slider that counts them goes on doing so.
  const numbers = [width, height, ...cells].every((datum) => typeof datum === "number");
  const size = numbers
    ? Number(Math.sqrt((Number(width) * Number(height)) / (Number(cells[0]) * Number(cells[1]))).toPrecision(2))
    : `sqrt(${operand(width)}*${operand(height)}/${operand(cells[0])}/${operand(cells[1])})`;
  const shapes: ShapesSpec["shapes"] = [{ shape: "rectangle", min, max, sides: [1, 2, 3, 4] }];
  return { type: "shapes", shapes, size, extrude, refine, labels };
}
