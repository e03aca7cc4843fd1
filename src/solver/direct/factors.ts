import { VfemError } from "../../support/errors.ts";

/** Room for two right-hand sides whose entries alternate, and a solve that returns their solutions in the same way. */
export interface Pair {
  b: Float64Array;
  solve(): Float64Array;
}

/** Triangular factors of an equilibrated matrix. */
export interface Factors {
  /** How many numbers they hold. */
  readonly entries: number;
  /** Solves A x = b or Aᵀ x = b, and destroys b. The two vectors must differ. */
  solve(b: Float64Array, x: Float64Array, transposed: boolean): void;
  /** How many pivots are negative. For L D Lᵀ that is the number of negative eigenvalues, by Sylvester's law. */
  readonly negatives?: number;
  pair?(): Pair;
}

/** Beside equilibrated entries, which are near 1, a pivot this small is rounding error. */
export const TINY_PIVOT = Number.EPSILON;

export class SingularMatrixError extends VfemError {
  /** An unknown that the equations do not determine: node * blockSize + component. */
  readonly unknown: number;

  constructor(unknown: number) {
    super("singular", `The matrix is singular: the equations do not determine unknown ${unknown}.`);
    this.unknown = unknown;
  }
}

export function checkMemory(bytes: number, limit: number): void {
  if (bytes <= limit) return;
  const size = (count: number) => `${Math.ceil(count / 1e6).toLocaleString("en-US")} MB`;
  throw new VfemError(
    "limit",
    `The direct solver would need ${size(bytes)} of memory, and may use ${size(limit)}. Use a coarser mesh or an iterative method.`,
  );
}
