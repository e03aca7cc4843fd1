import { VfemError } from "../support/errors.ts";
import { evaluateConstant } from "./evaluate.ts";

/** The finite number that the text of a field stands for, if any: `0.5`, `210e9`, `1/3` or `2*pi`. */
export function typedNumber(text: string): number | undefined {
  try {
    // Adding 0 turns −0, which JSON cannot keep, into 0.
    return evaluateConstant(text) + 0;
  } catch (error) {
    if (error instanceof VfemError) return undefined;
    throw error;
  }
}
