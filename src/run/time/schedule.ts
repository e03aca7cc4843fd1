import { evaluateConstant } from "../../expression/evaluate.ts";
import type { Schedule } from "../../fem/time/schedule.ts";
import type { Problem, TimeSpec } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { at, type Path, VfemError } from "../../support/errors.ts";
import { plural } from "../../support/words.ts";

const DEFAULTS = { tolerance: 1e-4, frames: 100 };

const MOST = { steps: 1e8, frames: 1e6 };

/** Rounding would keep the steps from meeting less. */
const LEAST_TOLERANCE = 1e-12;

/** A step's `time` with its numbers worked out and checked. */
export function scheduleOf(problem: Problem, spec: TimeSpec, path: Path): Schedule {
  const refuse = (key: keyof TimeSpec, reason: string) => new VfemError("input", reason, { path: [...path, key] });
  const numberAt = (key: Exclude<keyof TimeSpec, "scheme">) => {
    const datum = spec[key];
    return datum === undefined ? undefined : at([...path, key], () => evaluateConstant(datum, scopeOf(problem)));
  };
  const countAt = (key: keyof typeof MOST) => {
    const value = numberAt(key);
    if (value === undefined) return undefined;
    // A count such as T/dt is whole but for rounding.
    const count = Math.round(value);
    if (count >= 1 && count <= MOST[key] && Math.abs(value - count) <= 1e-9 * count) return count;
    throw refuse(key, `Expected a whole number from 1 to ${plural(MOST[key], key, key)}, but found ${value}.`);
  };
  const [from = 0, to, interval, tolerance = DEFAULTS.tolerance] = (
    ["from", "to", "interval", "tolerance"] as const
  ).map(numberAt);
  const [steps, frames = DEFAULTS.frames] = [countAt("steps"), countAt("frames")];
  const { scheme } = spec;
  if (!(tolerance >= LEAST_TOLERANCE && tolerance < 1))
    throw refuse("tolerance", `The tolerance must lie between ${LEAST_TOLERANCE} and 1, but is ${tolerance}.`);
  if (interval !== undefined && !(interval > 0))
    throw refuse("interval", `The interval must be above 0, but is ${interval}.`);
  if (to === undefined) {
    if (steps !== undefined) throw refuse("steps", 'A number of steps needs an end. Add "to", or leave "steps" out.');
    return { from, interval, scheme, tolerance };
  }
  if (!(to > from)) throw refuse("to", `The run must end after it starts, but it goes from ${from} to ${to}.`);
  if (interval !== undefined) throw refuse("interval", 'That is for a run with no end. With "to", set "frames".');
  if ((to - from) / (steps ?? frames) < 1e-9 * Math.abs(from))
    throw refuse("from", "The steps would be lost in the rounding of t. Count time from nearer the start.");
  return { from, to, steps, frames: Math.min(frames, steps ?? frames), scheme, tolerance };
}
