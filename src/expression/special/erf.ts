import { elementary } from "../../support/elementary.ts";

/** Past this, erf is ±1 in f64. */
const SATURATED = 6;

/** Below this, 1 − erf loses less than a digit. */
const TAIL = 1;

/** erf x = (2/√π) e^(−x²) Σ 2ⁿ x^(2n+1) / (2n+1)!!, whose terms share a sign. */
export function erf(x: number): number {
  if (!(Math.abs(x) < SATURATED)) return Math.sign(x);
  let sum = x;
  for (let n = 1, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * elementary.exp(-x * x) * sum;
}

/** In the tail, Laplace's fraction √π e^(x²) erfc x = 1/(x + (1/2)/(x + (2/2)/(x + (3/2)/(x + …)))). */
export function erfc(x: number): number {
  if (!(x >= TAIL)) return 1 - erf(x);
  let fraction = x;
  // Cut after n levels, it is off by about exp(−2x√(2n)).
  for (let n = Math.ceil(16 + 220 / (x * x)); n > 0; n--) fraction = x + n / 2 / fraction;
  return elementary.exp(-x * x) / (Math.sqrt(Math.PI) * fraction);
}
