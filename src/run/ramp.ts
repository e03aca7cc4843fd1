import { evaluateConstant } from "../expression/evaluate.ts";
import { type Converged, type Patience, Stalled } from "../fem/nonlinear/newton.ts";
import type { Problem, SolveStep } from "../problem/schema.ts";
import { scopeOf } from "../problem/scope.ts";
import { at, type Path, VfemError } from "../support/errors.ts";
import { didYouMean } from "../support/words.ts";

/** A stage that needs more than this is too long. */
const STAGE: Patience = { iterations: 10, leastDamping: 1 / 8 };

/** The tolerance of every stage but the last, whose solution is only the next one's first guess. */
export const ON_THE_WAY = 1e-2;

/** As a share of the whole ramp. Stages this short fail only where the solutions end or turn back. */
const SHORTEST_STAGE = 1e-3;

/** A stage that takes no more iterations than this is followed by one twice as long. */
const EASY = 3;

export interface Ramp {
  parameter: string;
  from: number;
  to: number;
}

export function rampOf(problem: Problem, { ramp }: SolveStep, path: Path): Ramp | undefined {
  if (!ramp) return undefined;
  const scope = scopeOf(problem);
  const { parameters = {} } = scope;
  const { parameter } = ramp;
  if (!Object.hasOwn(parameters, parameter)) {
    const reason = `There is no parameter "${parameter}" to ramp.${didYouMean(parameter, Object.keys(parameters))}`;
    throw new VfemError("input", reason, { path: [...path, "ramp", "parameter"] });
  }
  return {
    parameter,
    from: at([...path, "ramp", "from"], () => evaluateConstant(ramp.from, scope)),
    to: parameters[parameter],
  };
}

/** The value a share of the way along. Equal shares multiply it equally where it keeps its sign. */
function valueAt({ from, to }: Ramp, share: number): number {
  if (share === 1) return to;
  return from * to > 0 ? from * (to / from) ** share : from + share * (to - from);
}

/** The solution at the last value that was reached, and how the stage after it failed if that is not the end. */
export interface Climb {
  solution: Converged;
  reached: number;
  stalled?: Stalled;
}

/** Follows the solution at the ramp's start to its end, halving a stage that fails. */
export async function climb(
  ramp: Ramp,
  start: Converged,
  solveAt: (value: number, guess: Float64Array[], patience: Patience) => Promise<Converged>,
): Promise<Climb> {
  let solution = start;
  let [share, length] = [0, 1 / 2];
  while (share < 1) {
    const next = Math.min(1, share + length);
    try {
      solution = await solveAt(
        valueAt(ramp, next),
        solution.fields,
        next < 1 ? { ...STAGE, tolerance: ON_THE_WAY } : STAGE,
      );
      share = next;
      if (solution.residuals.length - 1 <= EASY) length *= 2;
    } catch (error) {
      if (!(error instanceof Stalled)) throw error;
      length = (next - share) / 2;
      if (length < SHORTEST_STAGE) return { solution, reached: valueAt(ramp, share), stalled: error };
    }
  }
  return { solution, reached: ramp.to };
}
