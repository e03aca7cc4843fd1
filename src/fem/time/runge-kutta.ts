import type { Tableau } from "../../solver/tableau.ts";
import { BACKWARD_EULER } from "./multistep.ts";
import type { Scheme, Step, Taken } from "./scheme.ts";
import type { Stages } from "./stages.ts";
import { type Addend, between, combine, combineInto, type State } from "./state.ts";

/* Runge-Kutta schemes for first derivatives. All stages share one matrix, and the last is the new state. */

async function takeByTableau(stages: Stages, { from, length: h, effort }: Step, tableau: Tableau): Promise<Taken> {
  const { gain, rows, errors } = tableau;
  const gains = stages.orders.ofComponent.map(() => gain * h);
  const rates = [from.v];
  const weighted = (weights: number[]) => weights.map((weight, j): Addend => [h * weight, rates[j]]);
  let state = from;
  let reached = 0;
  for (const row of rows) {
    const share = row === rows.at(-1) ? 1 : row.reduce((sum, weight) => sum + weight, gain);
    const v = reached
      ? combine([1 - share / reached, from.v], [share / reached, state.v])
      : combine([1, from.v], [share * h, from.a]);
    const u = combine([1, from.u], ...weighted(row), [gain * h, v]);
    state = await stages.solve({ time: from.time + share * h, u, v, a: from.a }, gains, state, effort);
    rates.push(state.v);
    reached = share;
  }
  return {
    state: { ...state, a: combine([1 / h, state.v], [-1 / h, from.v]) },
    error: () => combineInto(stages.system.scratch, ...weighted(errors)),
  };
}

const rungeKutta = (name: string, tableau: Tableau): Scheme & { tableau: Tableau } => ({
  name,
  tableau,
  power: 3,
  share: 1,
  growth: Infinity,
  take: (stages, step) => takeByTableau(stages, step, tableau),
});

const TR_GAIN = 1 - Math.SQRT1_2;
const TR_WEIGHT = Math.SQRT2 / 4;

/** The trapezoid rule and then BDF2: L-stable and of second order, in two stages. */
export const TR_BDF2 = rungeKutta("tr-bdf2", {
  gain: TR_GAIN,
  rows: [[TR_GAIN], [TR_WEIGHT, TR_WEIGHT]],
  errors: [(4 * TR_WEIGHT - 1) / 3, -1 / 3, (2 * TR_GAIN) / 3],
});

const ESDIRK_GAIN = 0.435866521508459;
const ESDIRK_WEIGHTS = [0.187641024346724, -0.595297473576955, 0.971789927721772];
const ESDIRK_EMBEDDED = [0.214740286223389, -0.485162263884939, 0.868725002520388, 0.401696975141162];

/** The embedded scheme is so near the main one that their gap understates the error of long steps. */
const ESDIRK_CAUTION = 8;

/** Kennedy and Carpenter's ESDIRK3(2)4L: L-stable and of third order, in three stages. */
export const ESDIRK3 = rungeKutta("esdirk3", {
  gain: ESDIRK_GAIN,
  rows: [[ESDIRK_GAIN], [0.257648246066427, -0.093514767574886], ESDIRK_WEIGHTS],
  errors: [...ESDIRK_WEIGHTS, ESDIRK_GAIN].map((weight, j) => ESDIRK_CAUTION * (weight - ESDIRK_EMBEDDED[j])),
});

/**
 * In place of a step of TR-BDF2 that would overshoot: backward Euler, which cannot, in pieces that use the same matrix.
 * Three whole ones fit, so the step begins with part of a fourth.
 */
export async function takeDamped(stages: Stages, { from, length, effort }: Step): Promise<State> {
  const piece = async (start: State) =>
    (await BACKWARD_EULER.take(stages, { from: start, length: TR_GAIN * length, effort })).state;
  let state = between(from, await piece(from), 1 / TR_GAIN - 3);
  for (let k = 0; k < 3; k++) state = await piece(state);
  return state;
}
