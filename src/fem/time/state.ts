import { addScaled } from "../../solver/vectors.ts";

/** An instant of a solution. The vectors have one entry for each unknown, numbered node · m + component. */
export interface State {
  time: number;
  u: Float64Array;
  /** ∂u/∂t */
  v: Float64Array;
  /** ∂²u/∂t². Where no equation has it, it is a difference of rates that serves to extrapolate. */
  a: Float64Array;
}

export type Addend = readonly [factor: number, vector: Float64Array];

/** Overwrites `sum` with Σ factor × vector, of two addends or more, and gives it back. */
export function combineInto(sum: Float64Array, ...[[p, x], [q, y], ...others]: Addend[]): Float64Array {
  for (let i = 0; i < sum.length; i++) sum[i] = p * x[i] + q * y[i];
  for (const [factor, vector] of others) addScaled(sum, factor, vector);
  return sum;
}

export const combine = (...addends: Addend[]): Float64Array =>
  combineInto(new Float64Array(addends[0][1].length), ...addends);

export const copyOf = ({ time, u, v, a }: State): State => ({ time, u: u.slice(), v: v.slice(), a: a.slice() });

/** The state a share of the way from one to another. */
export function between(from: State, to: State, share: number): State {
  const mixed = (key: "u" | "v" | "a") => combine([1 - share, from[key]], [share, to[key]]);
  return { time: from.time + share * (to.time - from.time), u: mixed("u"), v: mixed("v"), a: mixed("a") };
}
