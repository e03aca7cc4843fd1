import { Accuracy } from "./accuracy.ts";
import type { InnerSolver, Outcome, Request } from "./inner.ts";
import { type Goals, StoppingRule } from "./stopping.ts";
import type { Structure } from "./structure.ts";
import { type LinearSystem, multiplyDifferences, residual } from "./system.ts";
import { addScaled, dot, maxAbs, norm, sameValues, scale } from "./vectors.ts";

export interface LendingSolver extends InnerSolver {
  /** Its own vectors. Given these for `r` and `d` it copies nothing, and spoils `r`. */
  vectors?: { r: Float64Array; d: Float64Array };
  solve(r: Float64Array, d: Float64Array, request: Request & ShortCuts): Promise<Outcome>;
}

/** Where a solver that can tell may stop early. */
interface ShortCuts {
  /** Once the energy norm of its error is down to this. */
  enough?: number;
  /** Once it has gained `reduction` by its own measure, and `residual` in the 2-norm. */
  finish?: { reduction: number; residual: number };
}

export interface RefineOptions extends Goals {
  /** The reduction asked of a round that only has to measure the error. */
  probe: number;
  /** Make the rounds a flexible CG. It pays where the inner solver works in f32 on a definite matrix. */
  accelerate: boolean;
  onIteration(residual: number): void;
  pace(): Promise<void>;
}

export interface Refinement {
  rounds: number;
  /** ‖load − K x‖ over its value for the prescribed values alone. */
  residual: number;
  /** The size of the corrections, where they stopped shrinking before the tolerance was met. */
  noise?: number;
  failure?: string;
}

/** A round aims this far below what is needed, since its own measure of the residual is not the true one. */
const MARGIN = 0.3;
/** The first round of the CPU's CG aims at the tolerance itself: a second always follows, to measure the error, and gains ten. */
const FIRST_MARGIN = 1;
/** A round that watches the true residual needs little margin. */
const TRUE_MARGIN = 0.7;
const DIRECTIONS_KEPT = 8;

/** Makes each correction K-orthogonal to those before it, and of the best length (Notay's flexible CG). */
function flexibleDirections({ matrix, fixed }: LinearSystem): (d: Float64Array, r: Float64Array) => void {
  const kept: { p: Float64Array; q: Float64Array; energy: number }[] = [];
  return (d, r) => {
    const p = d.slice();
    const q = new Float64Array(d.length);
    for (const earlier of kept) addScaled(p, -dot(p, earlier.q) / earlier.energy, earlier.p);
    multiplyDifferences(matrix, p, q, fixed);
    const energy = dot(p, q);
    if (!(energy > 0)) return;
    if (kept.push({ p, q, energy }) > DIRECTIONS_KEPT) kept.shift();
    d.set(p);
    scale(d, dot(p, r) / energy);
  };
}

/** The f64 outer loop: residual, inner solve, correction. It improves `x` in place until the stopping rule is content. */
export async function refine(
  system: LinearSystem,
  structure: Structure,
  inner: LendingSolver,
  x: Float64Array,
  { probe, accelerate, onIteration, pace, ...goals }: RefineOptions,
): Promise<Refinement> {
  const { r, d } = inner.vectors ?? { r: new Float64Array(x.length), d: new Float64Array(x.length) };
  const reference = norm(residual(system, system.prescribed, r));
  if (reference === 0) {
    x.set(system.prescribed);
    return { rounds: 0, residual: 0 };
  }
  const accuracy = new Accuracy(system, structure, goals.tolerance);
  const rule = new StoppingRule(goals);
  const improve = accelerate ? flexibleDirections(system) : undefined;
  const cold = sameValues(x, system.prescribed);
  // From a guess, the first round need only get as far as it would from nothing: x · r is the solution's energy.
  const enough = cold ? 0 : FIRST_MARGIN * goals.tolerance * Math.sqrt(Math.max(0, dot(x, r)));
  let relative = cold ? 1 : norm(residual(system, x, r)) / reference;
  let excess = relative / goals.tolerance;

  for (let rounds = 1; ; rounds++) {
    const size = maxAbs(r);
    if (size === 0) return { rounds: rounds - 1, residual: relative };
    scale(r, 1 / size);
    const margin = rounds === 1 && inner.vectors ? FIRST_MARGIN : MARGIN;
    const outcome = await inner.solve(r, d, {
      reduction: Math.max(inner.finest, Math.min(probe, margin / excess)),
      enough: rounds === 1 ? enough / size : 0,
      finish: rounds === 2 ? { reduction: probe, residual: TRUE_MARGIN / excess } : undefined,
      maxIterations: rule.iterationsLeft,
      record: (reduction) => onIteration(relative * reduction),
      pace,
    });
    const failure = outcome.failure ?? (Number.isFinite(maxAbs(d)) ? undefined : "the correction was not finite");
    if (failure) return { rounds, residual: relative, failure };
    improve?.(d, r);
    addScaled(x, size, d);
    relative = norm(residual(system, x, r)) / reference;
    if (outcome.reduction === undefined) onIteration(relative);
    accuracy.dropNoise(x, r);
    accuracy.rescale(x);

    const verdict = rule.judge({
      ...outcome,
      residual: relative,
      change: accuracy.sizeOf(d, undefined, size),
      evident: accuracy.evidentError(r),
      // The first round cannot end the loop, so a rough floor will do to aim the next, which finds its own.
      floor: () => accuracy.residualFloor(x, d, rounds === 1) / reference,
    });
    if (verdict.kind === "solved") return { rounds, residual: relative, noise: verdict.noise };
    if (verdict.kind === "failed") return { rounds, residual: relative, failure: verdict.cause };
    excess = verdict.excess;
    await pace();
  }
}
