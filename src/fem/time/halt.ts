import { maxAbs } from "../../solver/vectors.ts";
import { formatNumber } from "../../support/words.ts";
import type { State } from "./state.ts";

/** A run cannot go on. The message gives the time and the cause, and the last good state stands. */
export class Halt extends Error {}

/** `u has reached 3e+12`, of the field with the largest value. */
export function peakOf({ u }: State, components: string[]): string {
  const peak = maxAbs(u);
  const k = u.findIndex((value) => Math.abs(value) === peak || Number.isNaN(value));
  const name = components[k % components.length];
  return Number.isFinite(peak) ? `${name} has reached ${formatNumber(u[k], 3)}` : `${name} is no longer finite`;
}

export const blowUp = (time: number, cause: string): Halt =>
  new Halt(`The solution blows up at t = ${formatNumber(time, 6)}: ${cause}`);

export const deadEnd = (time: number, cause: string): Halt =>
  new Halt(`The run cannot go on from t = ${formatNumber(time, 6)}. ${cause}`);
