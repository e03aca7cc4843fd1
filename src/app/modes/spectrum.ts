import type { Problem } from "../../problem/schema.ts";
import { numberText } from "../../viewer/colour/ticks.ts";
import { ratesOf } from "../time/regime.ts";

/** An eigenvalue this small beside the largest is zero but for rounding, as those of a free body are. */
const ROUNDING = 1e-8;

export interface Line {
  /** Counted from 1. */
  mode: number;
  eigenvalue: string;
  /** What it means: a frequency, or the time in which the mode decays by a factor e. */
  meaning: string;
  /** √λ / 2π, if λ is positive. */
  frequency?: number;
}

/** The eigenvalues of a problem's last step with modes, in words. */
export function spectrumOf({ steps }: Problem, eigenvalues: number[]): Line[] {
  const step = steps.findLast((candidate) => "modes" in candidate && candidate.modes);
  const decays = step && "solve" in step && ratesOf(step).join() === "dt";
  const largest = Math.max(...eigenvalues.map(Math.abs));
  const short = (value: number) => numberText(value, Math.abs(value) / 1e4);
  return eigenvalues.map((value, k) => {
    const mode = k + 1;
    if (Math.abs(value) <= ROUNDING * largest) return { mode, eigenvalue: "0", meaning: "free" };
    if (value < 0) return { mode, eigenvalue: short(value), meaning: "negative" };
    const frequency = Math.sqrt(value) / (2 * Math.PI);
    return {
      mode,
      eigenvalue: short(value),
      meaning: decays ? `τ = ${short(1 / value)}` : `f = ${short(frequency)}`,
      frequency,
    };
  });
}
