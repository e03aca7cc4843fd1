import { type SweepRange, sweepValues } from "../../check/sweep/values.ts";
import type { Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { roundTo } from "../../support/numbers.ts";
import { shareEqual } from "../model/paths.ts";
import type { Range } from "../model/sliders.ts";
import { SOLVED_FROM } from "../state/solved-from.ts";

/** Twenty intervals give a smooth curve, and round values between round ends. */
const USUAL_COUNT = 21;

/** A slider with no more positions than this is swept through all of them. */
const FEW_POSITIONS = 25;

/** From one end of a slider to the other. */
export function usualRange({ min, max, step, scale }: Range): Required<SweepRange> {
  const isLog = scale === "log" && min > 0;
  const positions = step && !isLog ? Math.floor((max - min) / step + 1e-9) + 1 : Infinity;
  return {
    from: min,
    to: max,
    count: positions <= FEW_POSITIONS ? positions : USUAL_COUNT,
    scale: isLog ? "log" : "linear",
  };
}

/** The nearest value on the slider's steps that does not leave the range, if the range holds any. */
function onStep(value: number, { from, to }: SweepRange, origin: number, step: number): number {
  const [low, high] = [Math.min(from, to), Math.max(from, to)].map((end) => (end - origin) / step);
  const steps = Math.max(Math.ceil(low - 1e-9), Math.min(Math.floor(high + 1e-9), Math.round((value - origin) / step)));
  return roundTo(origin + steps * step, 10 ** Math.floor(Math.log10(step) - 9));
}

/** The values to solve at, each once. They keep to the slider's step, and otherwise have no more digits than they need. */
export function valuesOf(range: SweepRange, { min, step }: Range): number[] {
  const even = sweepValues(range);
  const tidy = (value: number, k: number) => {
    if (step) return onStep(value, range, min, step);
    if (k === 0 || k === even.length - 1 || value === even[k - 1]) return value;
    return roundTo(value, 10 ** Math.floor(Math.log10(Math.abs(value - even[k - 1]) / 20)));
  };
  return [...new Set(even.map(tidy))];
}

/** All that a sweep depends on. That leaves out the swept parameter, and the settings of the other sliders. */
function basisOf(problem: Problem, swept: string): unknown[] {
  const others = Object.entries(scopeOf(problem).parameters ?? {}).filter(([name]) => name !== swept);
  return [others, problem.outputs, ...SOLVED_FROM.filter((key) => key !== "parameters").map((key) => problem[key])];
}

/** Whether a sweep of one problem holds for another too. */
export function sameSweep(a: Problem, b: Problem, swept: string): boolean {
  const others = basisOf(b, swept);
  return basisOf(a, swept).every((part, k) => shareEqual(part, others[k]) === part);
}
