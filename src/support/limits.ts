import { VfemError } from "./errors.ts";
import { plural } from "./words.ts";

/** Checked before anything large is allocated. */
export const LIMITS = {
  expressionLength: 50_000,
  /** Brackets and calls inside one another. */
  expressionNesting: 200,
  /** Height of an expression's tree with its definitions written out; a sum of n terms has height n. */
  expressionHeight: 2_000,
  dimension: 8,
  components: 16,
  steps: 100,
  /** Parameters, and as many definitions. */
  names: 1_000,
  /** Of one step. */
  equations: 1_000,
  nodes: 10_000_000,
  cells: 40_000_000,
  unknowns: 10_000_000,
  /** Numbers stored in the system's matrix. */
  matrixEntries: 250_000_000,
  /** At which one datum is evaluated. */
  quadraturePoints: 250_000_000,
  fileBytes: 500_000_000,
} as const;

/** Above this many unknowns in all steps, the page solves a problem only when the user agrees. */
export const LARGE_UNKNOWNS = 500_000;

export function checkFileSize(bytes: number, name = "The file"): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new VfemError("limit", `${name} is larger than the limit of ${plural(LIMITS.fileBytes, "byte")}.`);
}
