import type { Scheme, Step, Taken } from "./scheme.ts";
import type { Stages } from "./stages.ts";
import type { State } from "./state.ts";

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

/** A wave's errors of phase all add up. At this share of the default tolerance it takes 150 to 200 steps a period. */
const SECOND_ORDER_SHARE = 0.05;

/** `byOrder` gives the rules for fields with no derivative in time, with a first, and with a second. */
const multistep = (name: string, power: number, byOrder: (step: Step) => Rule[]): Scheme => ({
  name,
  power,
  share: power === 3 ? SECOND_ORDER_SHARE : 1,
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
