import { VfemError } from "../../support/errors.ts";
import { type Pace, pacer } from "../../support/pacer.ts";
import { type CsrMatrix, rowCount } from "../sparse.ts";
import { type Analysis, analyze } from "./analyze.ts";
import { factorizeBand } from "./band.ts";
import type { Coordinates } from "./bisect.ts";
import { inverseNorm } from "./condition.ts";
import { type Equilibrated, equilibrate } from "./equilibrate.ts";
import type { Factors, Pair } from "./factors.ts";
import { factorizeGeneral, factorizeSymmetric } from "./multifrontal.ts";

export { SingularMatrixError } from "./factors.ts";

export interface FactorizeOptions {
  /** Unknowns at each node: unknown = node * blockSize + component. */
  blockSize?: number;
  /** Of the nodes. They serve only to find a better order. */
  coordinates?: Coordinates;
  /** False rules out the symmetric method. Otherwise the values decide, so a wrong `true` does no harm. */
  symmetric?: boolean;
  /** Asks for `negatives`. The matrix must be symmetric but for rounding, which is averaged out. */
  inertia?: boolean;
  /** The matrix's values may be overwritten, which spares a copy. */
  overwrite?: boolean;
  /** Bytes for the factors and the workspace. */
  memoryLimit?: number;
  pace?: Pace;
}

export interface Factorization {
  /** Solves A x = b. `x` may be `b`. */
  solve(b: Float64Array, x: Float64Array): void;
  /** Overwrites each right-hand side with its solution. Two share one pass over the factors. */
  solveAll(vectors: readonly Float64Array[]): void;
  /** How many eigenvalues of the matrix are negative. Only L D Lᵀ can tell. */
  negatives?: number;
  /** How many numbers the factors hold. */
  entries: number;
  method: "band LU" | "multifrontal LDLᵀ" | "multifrontal LU";
  /** A lower bound on the 1-norm condition number of the equilibrated matrix, and close to it. Takes 2 to 5 solves. */
  conditionEstimate(): number;
}

const MEMORY_LIMIT = 3e9;

function symmetrize({ values }: CsrMatrix, mirror: Uint32Array): void {
  for (let k = 0; k < values.length; k++) {
    if (mirror[k] > k) values[k] = values[mirror[k]] = (values[k] + values[mirror[k]]) / 2;
  }
}

function factorization(factors: Factors, method: Factorization["method"], scaled: Equilibrated): Factorization {
  const { rowScale, columnScale, lifting, norm } = scaled;
  const n = rowScale.length;
  const rhs = new Float64Array(n);
  let condition = n === 0 ? 1 : undefined;
  /** Writes the right-hand side of the equilibrated system to every `step`-th place of `out`, from `first` on. */
  function load(b: Float64Array, out: Float64Array, first: number, step: number): void {
    const { rows, columns, values } = lifting;
    for (let i = 0; i < n; i++) out[first + step * i] = b[i] * rowScale[i];
    for (let k = 0; k < rows.length; k++) out[first + step * rows[k]] -= values[k] * b[columns[k]] * rowScale[rows[k]];
  }
  function solve(b: Float64Array, x: Float64Array): void {
    load(b, rhs, 0, 1);
    factors.solve(rhs, x, false);
    for (let i = 0; i < n; i++) x[i] *= columnScale[i];
  }
  function solveTwo(first: Float64Array, second: Float64Array, pair: Pair): void {
    load(first, pair.b, 0, 2);
    load(second, pair.b, 1, 2);
    const x = pair.solve();
    for (let i = 0; i < n; i++) {
      first[i] = x[2 * i] * columnScale[i];
      second[i] = x[2 * i + 1] * columnScale[i];
    }
  }
  return {
    method,
    entries: factors.entries,
    negatives: factors.negatives,
    solve,
    solveAll(vectors) {
      const pair = factors.pair?.();
      let k = 0;
      for (; pair && k + 1 < vectors.length; k += 2) solveTwo(vectors[k], vectors[k + 1], pair);
      for (; k < vectors.length; k++) solve(vectors[k], vectors[k]);
    },
    conditionEstimate() {
      condition ??= norm * inverseNorm(factors, n);
      return condition;
    },
  };
}

/** Orders and scales the matrix, and hands it to `eliminate`. */
async function prepared<T>(
  given: CsrMatrix,
  options: FactorizeOptions,
  eliminate: (scaled: Equilibrated, analysis: Analysis, limits: { memoryLimit: number; pace: Pace }) => Promise<T>,
): Promise<T> {
  const { blockSize = 1, coordinates, memoryLimit = MEMORY_LIMIT, pace = pacer() } = options;
  if (!Number.isInteger(rowCount(given) / blockSize)) {
    throw new Error(`${rowCount(given)} unknowns do not make whole blocks of ${blockSize}.`);
  }
  try {
    const analysis = await analyze(given, blockSize, coordinates, pace, options.inertia);
    const { start, columns, values } = given;
    const matrix = { start, columns, values: options.overwrite ? values : values.slice() };
    if (options.inertia) symmetrize(matrix, analysis.mirror);
    return await eliminate(await equilibrate(matrix, analysis.mirror, blockSize, pace), analysis, {
      memoryLimit,
      pace,
    });
  } catch (error) {
    // What a failed allocation throws.
    if (!(error instanceof RangeError)) throw error;
    throw new VfemError("limit", `The direct solver ran out of memory (${error.message}). Use a coarser mesh.`);
  }
}

/**
 * Factorizes a matrix whose pattern is structurally symmetric and has the diagonal. The work on the pattern is done
 * once for each `matrix.columns`. Throws a SingularMatrixError if a pivot vanishes, and a "limit" error if the factors
 * would not fit in memory. Rounding can hide a singularity from the pivots, but not from `conditionEstimate`.
 */
export function factorize(matrix: CsrMatrix, options: FactorizeOptions = {}): Promise<Factorization> {
  return prepared(matrix, options, async (scaled, analysis, limits) => {
    if ("band" in analysis) {
      const factors = await factorizeBand(scaled.matrix, analysis.band, limits.memoryLimit, limits.pace);
      return factorization(factors, "band LU", scaled);
    }
    const problem = { matrix: scaled.matrix, mirror: analysis.mirror, tree: analysis.tree, ...limits };
    const factors = scaled.symmetric && options.symmetric !== false ? await factorizeSymmetric(problem) : undefined;
    if (factors) return factorization(factors, "multifrontal LDLᵀ", scaled);
    return factorization(await factorizeGeneral(problem), "multifrontal LU", scaled);
  });
}

/** How many eigenvalues of a symmetric matrix are negative, if L D Lᵀ can tell. It keeps no factors. */
export function countNegatives(matrix: CsrMatrix, options: FactorizeOptions = {}): Promise<number | undefined> {
  return prepared(matrix, { ...options, inertia: true }, async (scaled, analysis, limits) => {
    if ("band" in analysis || !scaled.symmetric) return undefined;
    const { mirror, tree } = analysis;
    return (await factorizeSymmetric({ matrix: scaled.matrix, mirror, tree, discard: true, ...limits }))?.negatives;
  });
}
