import type { Program } from "../../expression/compile.ts";
import type { Call } from "../../expression/forgive.ts";
import type { Bounded } from "../../expression/rounding.ts";

/*
 * The 1e-9 of "abs(x + y - 1) < 1e-9" may be less than the rounding of the mesh. It still tells on which side of the
 * comparison the line itself was meant to fall.
 */

/** A constant is a margin if it is at most this many times the rounding. Any larger decides the comparison itself. */
const MARGIN_REACH = 2;

/** 0.999999 is read as 1 less a margin, by rounding it to so many digits. */
const ROUND_DIGITS = 3;

/** For each instruction, a bit for each coordinate that it depends on. */
export function axesRead({ instructions }: Program): number[] {
  const axes: number[] = [];
  for (const step of instructions) {
    if (step.kind === "call") axes.push(axes[step.a] | axes[step.b] | axes[step.c]);
    else axes.push(step.kind === "coordinate" ? 1 << step.axis : 0);
  }
  return axes;
}

/** What constants as small as `rounding` add to the left side of a comparison, less what they add to the right. */
export function marginOf(program: Program, axes: number[], comparison: Call, values: Bounded[], rounding: number) {
  const isSlight = (value: number) => Math.abs(value) <= MARGIN_REACH * rounding;
  const without: number[] = [];
  const term = (k: number) => (axes[k] === 0 && isSlight(values[k].value) ? 0 : without[k]);
  for (let k = 0; k <= Math.max(comparison.a, comparison.b); k++) {
    const step = program.instructions[k];
    const { value } = values[k];
    if (step.kind === "constant") {
      const round = Number(value.toPrecision(ROUND_DIGITS));
      without.push(isSlight(value - round) ? round : value);
    } else if (step.kind !== "call") without.push(value);
    else if (step.name === "+" || step.name === "-") without.push(step.apply(term(step.a), term(step.b), 0));
    else without.push(step.apply(without[step.a], without[step.b], without[step.c]));
  }
  const added = (k: number) => values[k].value - term(k);
  return added(comparison.a) - added(comparison.b) || 0;
}
