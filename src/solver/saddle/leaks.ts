import type { LinearSystem } from "../system.ts";

/** Sums that cancel to this share of the largest entry nearby are 0 but for rounding. */
const CANCELLED = 1e-11;

/**
 * The free unknowns that are left when all the equations of one component are added up. For continuity, they are the
 * velocities through which fluid may leave. If there are none, the sum is a condition on the data alone.
 */
export function leaksOf({ matrix, fixed }: Pick<LinearSystem, "matrix" | "fixed">, component: number): number[] {
  const { start, columns, values, width: m } = matrix;
  const sums = new Float64Array(fixed.length);
  const sizes = new Float64Array(fixed.length);
  for (let i = 0; i + 1 < start.length; i++) {
    if (fixed[i * m + component]) continue;
    for (let b = 0; b < m; b++) {
      let largest = 0;
      for (let e = start[i]; e < start[i + 1]; e++) {
        const value = values[(e * m + component) * m + b];
        sums[columns[e] * m + b] += value;
        // In difference form every entry off the diagonal counts against the diagonal too.
        if (columns[e] !== i) sums[i * m + b] -= value;
        largest = Math.max(largest, Math.abs(value));
      }
      for (let e = start[i]; e < start[i + 1]; e++)
        sizes[columns[e] * m + b] = Math.max(sizes[columns[e] * m + b], largest);
    }
  }
  const leaks: number[] = [];
  for (let u = 0; u < sums.length; u++) if (!fixed[u] && Math.abs(sums[u]) > CANCELLED * sizes[u]) leaks.push(u);
  return leaks;
}
