import { BATCH } from "../space/columns.ts";
import type { Coefficient } from "./coefficient.ts";
import type { Patch } from "./form.ts";

/** A linear coefficient at the corners of a batch of simplices. */
export class Corners {
  /** Corner a of the batch's simplex s is at s · n + a. */
  readonly values: Float64Array;
  private readonly coefficient: Coefficient;
  private readonly simplices: Uint32Array;
  private readonly n: number;

  constructor(coefficient: Coefficient, { dimension, simplices }: Patch) {
    this.coefficient = coefficient;
    this.simplices = simplices;
    this.n = dimension + 1;
    this.values = new Float64Array(BATCH * this.n).fill(coefficient.values[0]);
  }

  /** Moves to `count` ≤ BATCH simplices from `first` on. */
  load(first: number, count: number): Float64Array {
    const { values, simplices, n } = this;
    const { at, values: all } = this.coefficient;
    const [from, length] = [first * n, count * n];
    if (at === "node") for (let k = 0; k < length; k++) values[k] = all[simplices[from + k]];
    if (at === "corner") for (let k = 0; k < length; k++) values[k] = all[from + k];
    if (at === "simplex") for (let k = 0; k < length; k++) values[k] = all[first + ((k / n) | 0)];
    return values;
  }
}
