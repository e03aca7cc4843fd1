import type { Result } from "../problem/result.ts";
import type { Problem, TimeSpec } from "../problem/schema.ts";
import { scheduleOf } from "../run/time/schedule.ts";
import { VfemError } from "../support/errors.ts";
import { formatNumber, plural } from "../support/words.ts";
import type { Norms } from "./errors.ts";
import { AGREES } from "./orders.ts";
import type { Study } from "./study-types.ts";

/** The tightest that a step's tolerance is made. With equal steps it keeps their solves from blurring the order. */
const TIGHTEST = 1e-10;

/** Of the schemes that take equal steps, only Euler's two are not of second order. */
export const orderOfScheme = (scheme?: string): number => (scheme?.endsWith("euler") ? 1 : 2);

/** The problem with each `time` changed. `change` hears of the run's numbers, and of the steps that it last took. */
function retimed(
  problem: Problem,
  last: Result | undefined,
  change: (now: ReturnType<typeof scheduleOf>, taken: number | undefined) => Partial<TimeSpec>,
): Problem {
  const steps = problem.steps.map((step, index) => {
    if (!("solve" in step) || !step.time) return step;
    const schedule = scheduleOf(problem, step.time, ["steps", index, "time"]);
    return { ...step, time: { ...step.time, ...change(schedule, last?.steps[index].time?.steps) } };
  });
  return { ...problem, steps };
}

/** The `time` of the last such step up to the one that is studied, which a study in time needs. */
export function timedStep({ steps }: Problem, index: number): TimeSpec {
  for (let k = index; k >= 0; k--) {
    const step = steps[k];
    if ("solve" in step && step.time) return step.time;
  }
  throw new VfemError("input", 'A study in time needs a step with "time".', { path: ["steps", index] });
}

export const choosesSteps = ({ steps }: Problem): boolean =>
  steps.some((step) => "solve" in step && step.time && step.time.steps === undefined);

/** With `factor` times as many equal steps. A run that chooses its own starts from as many as it took in `last`. */
export const inEqualSteps = (problem: Problem, factor: number, last?: Result): Problem =>
  retimed(problem, last, ({ steps }, taken) => ({
    steps: factor * (steps ?? taken ?? 1),
    frames: 1,
    tolerance: TIGHTEST,
  }));

/** For a mesh of half the size: with steps so much shorter that the error in time falls by 2^order too. */
export const keepingPace = (problem: Problem, order: number): Problem =>
  retimed(problem, undefined, ({ steps, scheme, tolerance }) => {
    const own = orderOfScheme(scheme);
    // A tolerance bounds the error of one step, which is of one order more than that of the run.
    const tighter = {
      tolerance: Math.max(Math.min(TIGHTEST, tolerance), tolerance / 2 ** ((order * (own + 1)) / own)),
    };
    return steps === undefined ? tighter : { ...tighter, steps: steps * Math.ceil(2 ** (order / own)), frames: 1 };
  });

export function paceNotes({ levels }: Study): string[] {
  const [first, last] = [levels[0].steps, levels[levels.length - 1].steps];
  if (first === undefined || last === undefined) return [];
  return [
    `The errors are those at the last instant. So that the error in time falls along with that in space, the steps were shortened too: the first level took ${plural(first, "step")}, and the last ${last.toLocaleString("en-US")}.`,
  ];
}

/** A sentence or two on what the order in time says. */
export function judgeTimeOrders({ levels, orders: { L2 }, theory }: Study, solution: Norms): string {
  if (levels.length < 3) return "An order in time takes three levels: two differences.";
  if (L2 === null)
    return "The differences are at the level of rounding, so they have no order: the steps are short enough.";
  const share = formatNumber((100 * (levels[0].L2 ?? 0)) / solution.L2, 2);
  const own = `Halving the first level's steps changes the last instant by ${share}% in L2. The mesh's own error does not show here.`;
  if (L2 > AGREES * theory.L2) return `The order is as high as theory gives for this scheme. ${own}`;
  return (
    `The order is below the scheme's ${theory.L2}. Either the steps are still too long for something quick, or the ` +
    `data jump, in time or between the initial state and the boundary values. ${own}`
  );
}
