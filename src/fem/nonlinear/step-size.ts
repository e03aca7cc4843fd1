import { maxAbs } from "../../solver/vectors.ts";

/** A field smaller than this share of the largest may be nothing but rounding, and is not measured against itself. */
const NEGLIGIBLE = 1e-9;

export interface StepSize {
  /** The root mean square, and the largest, of the changes as shares of their own field's size. */
  mean: number;
  worst: number;
  /** The largest change, as a share of the largest field's size. */
  overall: number;
}

/** Measures changes to m interleaved fields, whose units may differ, by the sizes that they have in some states. */
export function stepSizes(m: number, states: Float64Array[]): (change: Float64Array) => StepSize {
  const largest = Math.max(...states.map(maxAbs)) || 1;
  const scales = new Float64Array(m).fill(NEGLIGIBLE * largest);
  for (const x of states) for (let u = 0; u < x.length; u++) scales[u % m] = Math.max(scales[u % m], Math.abs(x[u]));
  return (change) => {
    let [squares, worst] = [0, 0];
    for (let u = 0; u < change.length; u++) {
      const share = Math.abs(change[u]) / scales[u % m];
      squares += share * share;
      worst = Math.max(worst, share);
    }
    return { mean: Math.sqrt(squares / change.length), worst, overall: maxAbs(change) / largest };
  };
}
