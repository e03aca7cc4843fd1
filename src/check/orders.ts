import type { DataChoice } from "../fem/statement.ts";
import { stepDegrees } from "../problem/degrees.ts";
import type { SolveStep } from "../problem/schema.ts";
import { formatNumber } from "../support/words.ts";
import type { Norms } from "./errors.ts";
import type { Study, StudyLevel } from "./study-types.ts";

/**
 * The orders in h for a smooth solution: p + 1 and p, for the lowest degree p among the step's fields. A multiplier
 * is measured in a weaker norm, so its lower degree costs nothing.
 */
export function theoryOf(step: SolveStep, multipliers: readonly string[] = []): Study["theory"] {
  const degree = Math.min(...stepDegrees(step).filter((_, a) => !multipliers.includes(step.solve[a])));
  return { L2: degree + 1, H1: degree };
}

/** How far below theory a fitted order may fall, as a share of it, and still agree. */
export const AGREES = 0.9;

/** The slope of the least-squares line through the points (log x, log y). */
export function logSlope(points: [x: number, y: number][]): number {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => Math.log(point[axis])));
  const mean = xs.reduce((sum, x) => sum + x, 0) / xs.length;
  const moment = (values: number[]) => values.reduce((sum, value, k) => sum + value * (xs[k] - mean), 0);
  return moment(ys) / moment(xs);
}

/** Coarse levels are left out of the fit, since the order is a statement about small h. */
export function fitOrder(levels: StudyLevel[], norm: keyof Norms, noise = 0): number | null {
  const points = levels.flatMap(({ h, [norm]: error }): [number, number][] =>
    error && error > noise ? [[h, error]] : [],
  );
  return points.length < 2 ? null : logSlope(points.slice(-3));
}

/** A sentence or two on what the orders say about the solution. */
export function judgeOrders(
  { against, levels, orders: { L2, H1 }, theory }: Study,
  solution: Norms,
  data: DataChoice,
): string {
  const errors = levels.flatMap((level) => level.L2 ?? []);
  if (errors.length < 2) return "With no exact solution, an order takes three levels: two differences.";
  if (L2 === null || H1 === null) {
    const elements = theory.H1 === 1 ? "linear" : "quadratic";
    return `The error is at the level of rounding, so it has no order: ${elements} elements hold this solution exactly.`;
  }
  if (L2 < 0.25 && against === "exact") {
    return (
      "The error does not fall. Either the exact solution does not solve this problem (check f, the boundary data " +
      "and their signs, or manufacture them), or even the finest mesh is far too coarse for it."
    );
  }
  if (L2 < 0.25) {
    return (
      "The solution does not settle as the mesh is refined, so the picture cannot be trusted. The mesh may be far " +
      "too coarse, or the problem may have no finite solution."
    );
  }
  const share = `${formatNumber((100 * errors[0]) / solution.L2, 2)}%`;
  const own =
    against === "exact"
      ? `On the problem's own mesh the L2 error is ${share} of the solution.`
      : `The first refinement changes the solution by ${share} in L2, so its error is at least about that.`;
  if (L2 > AGREES * theory.L2 && H1 > AGREES * theory.H1)
    return `The orders are as high as theory gives for a smooth solution. ${own}`;
  if (H1 < 0.15) {
    return (
      "The values converge but the gradient does not: look for Dirichlet values that jump, a point load, or a layer " +
      `that no level resolves. ${own}`
    );
  }
  const interpolated = data === "interpolated" ? " Interpolated data hold them to 2 at most: use quadrature." : "";
  const causes = theory.H1 === 2 ? interpolated : "";
  return (
    `The orders are below the ${theory.L2} and ${theory.H1} of a smooth solution. ` +
    "Either the solution is singular (a re-entrant corner, a " +
    "change of condition, a jump in the data), and adaptive refinement will do better, or the meshes are still too " +
    `coarse for a layer, a wave or a slender body.${causes} ${own}`
  );
}
