import { interpolate, solveProblem } from "../src/index.ts";
import { maxAbs } from "../src/solver/vectors.ts";

export const BACKENDS = ["cpu", "gpu"];

export const sides = (d) => Array.from({ length: 2 * d }, (_, k) => k + 1);

/** A problem of one step on a box, for a field u unless the step says otherwise. */
export const onBox = (mesh, step, more = {}) => ({
  version: 1,
  mesh: { type: "box", ...(Array.isArray(mesh) ? { cells: mesh } : mesh) },
  steps: [{ solve: ["u"], ...step }],
  ...more,
});

/** Solves on the backend asked for, and fails if it was solved anywhere else. */
export async function solveOn(backend, problem, options = {}) {
  const result = await solveProblem(problem, { backend, ...options });
  const strayed = result.steps.find((step) => step.backend !== backend);
  if (strayed) throw new Error(`Solved on the ${strayed.backend}: ${strayed.notes.join(" ")}`);
  return result;
}

export const difference = (u, v) => u.map((value, k) => value - v[k]);

/** The largest difference between two fields. Unlike `normMax`, which skips nodes with no value, it is NaN if any is. */
export const maxGap = (u, v) => maxAbs(difference(u, v));

/** The largest nodal error of a field. */
export function maxError({ mesh, fields }, exact, name = "u") {
  return maxGap(fields[name], interpolate(mesh, exact));
}
