import type { SolveReport, SolverOptions } from "../../solver/report.ts";
import { clamp } from "../../support/numbers.ts";
import { StageMatrix } from "./stage-matrix.ts";

/** By the dimension of the cells, the unknowns up to which factors pay at once, and up to which they pay if used often. */
const FACTORS_PAY = { atOnce: [Infinity, 20_000, 2_000], inTheEnd: [Infinity, 600_000, 25_000] };

/** A factorization costs about as much as this many iterative solves. */
const OFTEN = 8;

/** The matrices that are kept have this many unknowns together, but are never fewer or more than these. */
const KEPT = { unknowns: 400_000, least: 2, most: 24 };

function added(sum: SolveReport | undefined, next: SolveReport): SolveReport {
  if (!sum) return { ...next, notes: [...next.notes], timings: { ...next.timings } };
  const total = <T extends object>(a: T, b: T) =>
    Object.fromEntries(Object.entries(a).map(([key, value]) => [key, value + b[key as keyof T]])) as T;
  const { deviceWork: work } = next;
  return {
    ...next,
    ...(work && sum.deviceWork && { deviceWork: total(sum.deviceWork, work) }),
    iterations: sum.iterations + next.iterations,
    rounds: sum.rounds + next.rounds,
    residual: Math.max(sum.residual, next.residual),
    timings: total(sum.timings, next.timings),
    // Notes that differ in their figures alone say the same.
    notes: [...new Map([...sum.notes, ...next.notes].map((note) => [note.slice(0, 60), note])).values()],
  };
}

/** The matrices of the step lengths that were used last. Each is iterated on until factoring it would pay. */
export class StageMatrices {
  /** How many have been prepared. */
  count = 0;
  /** The least recently used comes first. */
  private readonly kept = new Map<string, StageMatrix>();
  private readonly options: SolverOptions;
  private readonly capacity: number;
  private readonly factorAfter: number;
  private spent: SolveReport | undefined;

  constructor(options: SolverOptions, unknowns: number, dimension: number) {
    const { backend, method = "auto", preconditioner = "auto" } = options;
    const within = (limits: number[]) => unknowns <= limits[clamp(dimension, 1, 3) - 1];
    const isFree = backend !== "gpu" && method === "auto" && preconditioner === "auto";
    this.options = options;
    this.capacity = clamp(Math.floor(KEPT.unknowns / unknowns), KEPT.least, KEPT.most);
    this.factorAfter = isFree && within(FACTORS_PAY.inTheEnd) ? OFTEN : Infinity;
    if (isFree && within(FACTORS_PAY.atOnce)) this.factorAfter = 0;
  }

  /** `expected` is how many solves with it are known to come. */
  of(gains: number[], expected: number): StageMatrix {
    const { kept } = this;
    const key = gains.join();
    const old = kept.get(key);
    const factored = Math.max(expected, old?.uses ?? 0) >= this.factorAfter;
    const matrix = old && (old.factored || !factored) ? old : new StageMatrix(gains, this.options, factored, expected);
    if (matrix !== old) this.drop(old || kept.size < this.capacity ? key : [...kept.keys()][0]);
    kept.delete(key);
    kept.set(key, matrix);
    return matrix;
  }

  /** How the last matrix was solved, and what all have cost. */
  report(): SolveReport | undefined {
    const used = [...this.kept.values()].filter((matrix) => matrix.used);
    return used.reduce((sum, matrix) => added(sum, matrix.report()), this.spent);
  }

  drop(key: string): void {
    const matrix = this.kept.get(key);
    if (matrix?.used) this.spent = added(this.spent, matrix.report());
    matrix?.dispose();
    this.kept.delete(key);
  }

  clear(): void {
    for (const key of [...this.kept.keys()]) this.drop(key);
  }
}
