import type { BVP } from "../fem/bvp.ts";
import { systemOf } from "../fem/discretize.ts";
import type { Problem } from "../problem/schema.ts";
import { chooseStep, type Solved, type StepOption } from "../problem/step.ts";
import { stepBVP } from "../problem/step-bvp.ts";
import { refuseUnsteady } from "../problem/symbolic.ts";
import type { Backend, Preconditioner, Progress, SolverOptions } from "../solver/report.ts";
import { analyse } from "../solver/structure.ts";
import { VfemError } from "../support/errors.ts";

export interface SolverRun {
  preconditioner: Exclude<Preconditioner, "block">;
  /** Where it ran. Unknown for a run that did not converge. */
  backend?: Backend;
  /** The iteration's own estimate of the relative residual, from 1 before the first iteration. */
  residuals: number[];
  /** With the preconditioner's set-up, without assembly. */
  seconds: number;
  converged: boolean;
  /** Why it did not converge, and any fallback. */
  notes: string[];
}

export interface SolverComparison {
  method: "cg" | "bicgstab";
  runs: SolverRun[];
  notes: string[];
}

export interface ComparisonOptions
  extends StepOption,
    Pick<SolverOptions, "backend" | "tolerance" | "maxIterations" | "signal"> {
  /** Called now and then with the curves so far. */
  onCurves?: (comparison: SolverComparison) => void;
}

export const COMPARISON_DEFAULTS = { tolerance: 1e-8, maxIterations: 3000 } as const;

const REPORT_MS = 150;

/** Why CG does not apply, if it does not. */
function obstacleToCG(bvp: BVP): string | undefined {
  const { symmetric, definite } = analyse(systemOf(bvp.discretize()));
  if (definite) return undefined;
  const fault = symmetric ? "may be indefinite" : "is not symmetric";
  return `CG needs a symmetric positive definite matrix, and this one ${fault}, so BiCGStab takes its place.`;
}

async function record(bvp: BVP, run: SolverRun, options: SolverOptions, changed: () => void): Promise<void> {
  let began = 0;
  const onProgress = ({ phase, residual }: Progress) => {
    if (phase === "precondition") began ||= performance.now();
    if (phase === "iterate") run.residuals.push(residual);
    run.seconds = began && (performance.now() - began) / 1000;
    changed();
  };
  try {
    const { report } = await bvp.solve({ ...options, preconditioner: run.preconditioner, onProgress });
    Object.assign(run, { converged: true, backend: report.backend, notes: report.notes });
  } catch (error) {
    if (!(error instanceof VfemError && error.code === "convergence")) throw error;
    // The advice at the end is for someone who wants a solution, not a curve.
    run.notes = [error.reason.replace(/^No convergence\. | Leave the method.*$/g, "")];
  }
}

/**
 * Solves one step from a zero guess by CG with multigrid, with Jacobi and with no preconditioner. Where CG does not
 * apply, BiCGStab takes its place. The step needs only the fields of those before it.
 */
export async function compareSolvers(
  problem: Problem,
  solved: Solved,
  options: ComparisonOptions = {},
): Promise<SolverComparison> {
  const { backend = problem.solver?.backend, signal, onCurves } = options;
  const { tolerance = COMPARISON_DEFAULTS.tolerance, maxIterations = COMPARISON_DEFAULTS.maxIterations } = options;
  const { index } = chooseStep(problem, options.step);
  refuseUnsteady(problem, index, "The comparison of solvers");
  const obstacle = obstacleToCG(stepBVP(problem, index, solved));
  const method = obstacle ? "bicgstab" : "cg";
  const comparison: SolverComparison = { method, runs: [], notes: obstacle ? [obstacle] : [] };
  let reported = performance.now();
  const changed = () => {
    if (!onCurves || performance.now() - reported < REPORT_MS) return;
    reported = performance.now();
    onCurves(structuredClone(comparison));
  };
  for (const preconditioner of ["multigrid", "jacobi", "none"] as const) {
    const run: SolverRun = { preconditioner, residuals: [1], seconds: 0, converged: false, notes: [] };
    comparison.runs.push(run);
    // Each run states the problem anew, so that none starts from the solution of the one before.
    await record(stepBVP(problem, index, solved), run, { method, backend, tolerance, maxIterations, signal }, changed);
  }
  return comparison;
}
