import { frequencyOf } from "../../output/spectral.ts";
import type { Result } from "../../problem/result.ts";
import { numberText } from "../../viewer/colour/ticks.ts";

export interface Line {
  /** Counted from 1. */
  mode: number;
  eigenvalue: string;
  /** What it means: a frequency, or the time in which the mode decays by a factor e. */
  meaning: string;
  /** Of a positive eigenvalue. */
  frequency?: number;
}

const short = (value: number) => numberText(value, Math.abs(value) / 1e4);

/** The eigenvalues of the last step with modes, in words. */
export function spectrumOf({ steps }: Pick<Result, "steps">): Line[] {
  const { eigenvalues = [], spectrum } = steps.findLast((step) => step.eigenvalues) ?? {};
  return eigenvalues.map((value, k) => {
    const line = { mode: k + 1, eigenvalue: short(value) };
    if (value <= 0) return { ...line, meaning: value === 0 ? "free" : "no frequency" };
    const frequency = frequencyOf(value);
    return {
      ...line,
      frequency,
      meaning: spectrum?.mass === "dt" ? `τ = ${short(1 / value)}` : `f = ${short(frequency)}`,
    };
  });
}
