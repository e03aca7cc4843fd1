import { plural } from "../support/words.ts";
import type { Request } from "./inner.ts";
import type { LendingSolver, Refinement } from "./refine.ts";
import { type LinearSystem, residual } from "./system.ts";
import { addScaled, maxAbs, scale } from "./vectors.ts";

/** One round of residual, inner solve and correction, which improves `x` in place. Nothing checks the result. */
export async function correctOnce(
  system: LinearSystem,
  inner: LendingSolver,
  x: Float64Array,
  request: Request,
): Promise<Refinement> {
  const { r, d } = inner.vectors ?? { r: new Float64Array(x.length), d: new Float64Array(x.length) };
  const size = maxAbs(residual(system, x, r));
  if (size === 0) return { rounds: 0, residual: 0 };
  scale(r, 1 / size);
  const wanted = Math.max(inner.finest, request.reduction);
  const { iterations, reduction, failure } = await inner.solve(r, d, { ...request, reduction: wanted });
  if (reduction === undefined) request.record(0);
  const outcome = { rounds: 1, residual: reduction ?? 0 };
  if (failure) return { ...outcome, failure };
  if (!Number.isFinite(maxAbs(d))) return { ...outcome, failure: "the correction was not finite" };
  if (iterations >= request.maxIterations && outcome.residual > wanted)
    return { ...outcome, failure: `it used up its ${plural(request.maxIterations, "iteration")}` };
  addScaled(x, size, d);
  return outcome;
}
