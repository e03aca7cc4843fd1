import type { Tableau } from "../../solver/tableau.ts";
import type { Chebyshev } from "./spectrum.ts";

/** As Newmark's average acceleration. The shader has its own estimate for it. */
export const TRAPEZOID: Tableau = { gain: 1 / 2, rows: [[1 / 2]], errors: [] };

/** A step that goes nowhere, and so only finds the rates of a state. */
export const STANDING: Tableau = { gain: 0, rows: [[0]], errors: [] };

export interface PlannedStep {
  from: number;
  length: number;
  iteration: Chebyshev;
}

/** As Stage in shaders/live/stage.wgsl. */
export const STAGE_WORDS = 36;
const AT = { weights: 0, guess: 4, errors: 8, gain: 12, index: 17, signals: 20 };

/** How far into the step each stage is. */
const sharesOf = ({ gain, rows }: Tableau) => rows.map((row) => row.reduce((sum, weight) => sum + weight, gain));

export const instantsOf = (tableau: Tableau, steps: PlannedStep[]): Float64Array =>
  Float64Array.from(steps.flatMap(({ from, length }) => sharesOf(tableau).map((share) => from + share * length)));

/** The records of all the stages. Each signal has a value for each of them. */
export function planOf(tableau: Tableau, steps: PlannedStep[], signals: Float64Array[]): Float32Array {
  const { gain, rows, errors } = tableau;
  const shares = sharesOf(tableau);
  const plan = new Float32Array(steps.length * rows.length * STAGE_WORDS);
  let number = 0;
  for (const { length, iteration } of steps) {
    const scaled = (weights: number[]) => weights.map((weight) => length * weight);
    for (const [j, row] of rows.entries()) {
      const record = plan.subarray(number * STAGE_WORDS);
      // The guess is on the line through the rates at the start and at the stage before.
      const along = j === 0 ? 0 : shares[j] / shares[j - 1];
      record[AT.guess + j] = along;
      record[AT.guess] = 1 - along;
      record.set(scaled(row), AT.weights);
      record.set(scaled(errors), AT.errors);
      record.set([gain * length, length, j === 0 ? shares[0] * length : 0, iteration.middle, iteration.rate], AT.gain);
      new Uint32Array(plan.buffer, record.byteOffset).set([j + 1, number], AT.index);
      for (const [k, values] of signals.entries()) record[AT.signals + k] = values[number];
      number++;
    }
  }
  return plan;
}
