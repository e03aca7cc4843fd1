import { evaluateConstant } from "../../expression/evaluate.ts";
import { orMistake } from "../../problem/equation-laws.ts";
import type { MeshSpec } from "../../problem/mesh-schema.ts";
import { VfemError } from "../../support/errors.ts";
import { RECTANGLE_SIDES } from "./domains.ts";

/** A rectangle from the origin, by a text such as `0.6 × 1`. Its cell size is left to follow it. */
export function rectangleOf(text: string): MeshSpec {
  const lengths = text.split(/[x×*]|by/i).map((part) => orMistake(() => evaluateConstant(part, {})));
  const max = lengths.filter((length): length is number => typeof length === "number" && length > 0);
  if (lengths.length !== 2 || max.length !== 2)
    throw new VfemError("input", "Give the rectangle's width and height as two positive numbers, as in 0.6 × 1.");
  return {
    type: "shapes",
    shapes: [{ shape: "rectangle", min: [0, 0], max: [max[0], max[1]], sides: RECTANGLE_SIDES }],
  };
}
