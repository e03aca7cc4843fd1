import type { Effort, Stages } from "./stages.ts";
import { type Addend, between, combine, combineInto, type State } from "./state.ts";

/** One step to take. */
export interface Step {
  from: State;
  /** The state before that, unless the run has just started or started again. */
  before?: { state: State; length: number };
  length: number;
  effort: Effort;
}

export interface Taken {
  state: State;
  /** An estimate of the error that the step has made, by unknown. It is good until the next pause. */
  error(): Float64Array;
}

export interface Scheme {
  name: string;
  /** The power of the step's length by which its estimate falls. */
  power: number;
  /** The share of the tolerance that one step may use, since the errors of many add up. */
  share: number;
  /** How many times as long as the last a step may be. */
  growth: number;
  take(stages: Stages, step: Step): Promise<Taken>;
}

/* Schemes of one stage. Each relates a quantity y to its rate by y₁ = y₀ + past·(y₋₁ − y₀) + slope·h·ẏ₀ + gain·h·ẏ₁. */

interface Rule {
  past: number;
  slope: number;
  gain: number;
  /** The order to which the next state is foretold, and the share of the miss that is the rule's own error. */
  foretold: 1 | 2;
  error: number;
}

const BACKWARD: Rule = { past: 0, slope: 0, gain: 1, foretold: 1, error: 1 / 2 };
const TRAPEZOID: Rule = { past: 0, slope: 1 / 2, gain: 1 / 2, foretold: 2, error: 1 / 3 };

/** BDF2 for steps of any lengths. With no step behind it, it is backward Euler. */
function bdf2({ length, before }: Step): Rule {
  if (!before) return BACKWARD;
  const ratio = length / before.length;
  const past = -(ratio * ratio) / (1 + 2 * ratio);
  return { past, slope: 0, gain: (1 + ratio) / (1 + 2 * ratio), foretold: 2, error: 1 / 3 };
}

/** The state that the rules give if each unknown's `a` stays as it is. */
function foretell({ from, before, length: h }: Step, rules: Rule[], orders: number[]): State {
  const { u: u0, v: v0, a: a0 } = from;
  const { u: uOld, v: vOld } = before?.state ?? from;
  const [u, v] = [new Float64Array(u0.length), new Float64Array(u0.length)];
  for (let c = 0, m = rules.length; c < m; c++) {
    const { past, slope, gain } = rules[c];
    const [ratePast, rateSlope] = orders[c] === 2 ? [past, slope + gain] : [0, 1];
    for (let k = c; k < u.length; k += m) {
      v[k] = v0[k] + ratePast * (vOld[k] - v0[k]) + h * rateSlope * a0[k];
      u[k] = u0[k] + past * (uOld[k] - u0[k]) + h * (slope * v0[k] + gain * v[k]);
    }
  }
  return { time: from.time + h, u, v, a: a0.slice() };
}

function differenceRates({ v, a }: State, { from: { v: v0 }, length }: Step, orders: Uint8Array): void {
  for (let k = 0; k < a.length; k++) if (orders[k] < 2) a[k] = (v[k] - v0[k]) / length;
}

/** A share of the gap between a state and the Taylor polynomial of the one before. */
function missOf({ u }: State, { from, length: h }: Step, rules: Rule[], miss: Float64Array): Float64Array {
  const { u: u0, v: v0, a: a0 } = from;
  for (let c = 0, m = rules.length; c < m; c++) {
    const { foretold, error } = rules[c];
    const curve = foretold === 2 ? (h * h) / 2 : 0;
    for (let k = c; k < u.length; k += m) miss[k] = error * (u[k] - u0[k] - h * v0[k] - curve * a0[k]);
  }
  return miss;
}

/** `rules` has one for each component. */
async function takeByRules(stages: Stages, step: Step, rules: Rule[]): Promise<Taken> {
  const { orders, system } = stages;
  const gains = rules.map(({ gain }) => gain * step.length);
  const state = await stages.solve(foretell(step, rules, orders.ofComponent), gains, step.from, step.effort);
  differenceRates(state, step, orders.ofUnknown);
  return { state, error: () => missOf(state, step, rules, system.scratch) };
}

/** `byOrder` gives the rules for fields with no derivative in time, with a first, and with a second. */
const multistep = (name: string, power: number, byOrder: (step: Step) => Rule[]): Scheme => ({
  name,
  power,
  share: power === 3 ? 0.05 : 1,
  growth: 2,
  take(stages, step) {
    const rules = byOrder(step);
    return takeByRules(
      stages,
      step,
      stages.orders.ofComponent.map((order) => rules[order]),
    );
  },
});

export const BACKWARD_EULER = multistep("backward-euler", 2, () => [BACKWARD, BACKWARD, BACKWARD]);
export const CRANK_NICOLSON = multistep("crank-nicolson", 3, () => [BACKWARD, TRAPEZOID, TRAPEZOID]);
export const BDF2 = multistep("bdf2", 3, (step) => [bdf2(step), bdf2(step), bdf2(step)]);

/** Newmark's average acceleration keeps a wave's energy at steps of any length. Other fields are damped by BDF2. */
export const NEWMARK = multistep("newmark", 3, (step) => [BACKWARD, bdf2(step), TRAPEZOID]);

/* Runge-Kutta schemes for first derivatives. All stages share one matrix, and the last is the new state. */

interface Tableau {
  gain: number;
  /** For each implicit stage, the weights of the rates before it, from that at the step's start. */
  rows: number[][];
  /** The weights of all the rates in the estimate of the error. */
  errors: number[];
}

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

const rungeKutta = (name: string, tableau: Tableau): Scheme => ({
  name,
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
