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

/** Σ factor × vector, as a new vector. */
export function combine(...[[first, start], ...others]: Addend[]): Float64Array {
  const sum = start.slice();
  if (first !== 1) for (let i = 0; i < sum.length; i++) sum[i] *= first;
  for (const [factor, vector] of others) for (let i = 0; i < sum.length; i++) sum[i] += factor * vector[i];
  return sum;
}

export const copyOf = ({ time, u, v, a }: State): State => ({ time, u: u.slice(), v: v.slice(), a: a.slice() });

/** The state a share of the way from one to another. */
export function between(from: State, to: State, share: number): State {
  const mixed = (key: "u" | "v" | "a") => combine([1 - share, from[key]], [share, to[key]]);
  return { time: from.time + share * (to.time - from.time), u: mixed("u"), v: mixed("v"), a: mixed("a") };
}
