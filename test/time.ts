import { solveProblem } from "../src/run/runner.ts";

export const interval = (cells) => ({ type: "box", cells: [cells] });

export const ENDS_AT_ZERO = [{ labels: [1, 2], dirichlet: 0 }];

/** A problem with one step, for u unless it says otherwise. `pde` is its one equation. */
export const inTime = ({ pde, ...step }, { mesh = interval(2), ...rest } = {}) => ({
  version: 1,
  mesh,
  steps: [{ solve: ["u"], equations: [{ pde }], ...step }],
  ...rest,
});

export const runInTime = (step, rest, options) => solveProblem(inTime(step, rest), { backend: "cpu", ...options });
