import { discretize } from "../fem/discretize.ts";
import { type Converged, Newton, type Patience, Stalled } from "../fem/nonlinear/newton.ts";
import { smoothGuessOf } from "../fem/nonlinear/smooth-guess.ts";
import { PreparedSolver } from "../fem/prepared.ts";
import { type SteadyState, solveSteady } from "../fem/steady.ts";
import type { Problem, SolveStep } from "../problem/schema.ts";
import { type Solved, statementOf } from "../problem/step.ts";
import type { SolverOptions } from "../solver/report.ts";
import { VfemError } from "../support/errors.ts";
import { pacer } from "../support/pacer.ts";
import { formatNumber, plural } from "../support/words.ts";
import { nodalFields } from "./initial.ts";
import { climb, ON_THE_WAY, type Ramp, rampOf } from "./ramp.ts";

/** From a guess that may be far off, as 1 K is for a radiating wall. */
const COLD: Patience = { iterations: 60, leastDamping: 1e-12 };

/** From the last solution. If that is not close, a start from the first guess is the safer way. */
const WARM: Patience = { iterations: 6, leastDamping: 1 };

/** The last correction of a preview, which has to be right to a thousandth. */
const PREVIEW = 1e-4;

/** A nonlinear step of a problem, with the mesh and the fields of the steps before it. */
export interface NonlinearStep {
  problem: Problem;
  index: number;
  solved: Solved;
  /** Its solution for other values of the parameters, on the same mesh. */
  last?: Float64Array[];
}

const stepOf = ({ problem, index }: NonlinearStep) => problem.steps[index] as SolveStep;

function initialFields(task: NonlinearStep): Float64Array[] {
  const { problem, index, solved } = task;
  return nodalFields(statementOf(problem, index, solved), stepOf(task).initial ?? 0, ["steps", index, "initial"]);
}

function failure({ residuals, refusal }: Stalled, advice: string): VfemError {
  // Nothing was tried, so the fault is in the problem.
  if (refusal && residuals.length <= 1) return refusal;
  const [first, last] = [residuals[0], residuals[residuals.length - 1]].map((value) => formatNumber(value, 2));
  const progress = `In ${plural(residuals.length - 1, "iteration")} the residual went from ${first} to ${last}.`;
  const cause = refusal ? ` Then: ${refusal.reason}` : "";
  return new VfemError("convergence", `Newton's method found no solution. ${progress}${cause} ${advice}`);
}

function endOfRamp({ parameter, to }: Ramp, reached: number, { refusal }: Stalled): VfemError {
  return new VfemError(
    "convergence",
    `Newton's method followed the solution to ${parameter} = ${formatNumber(reached)}, but found none on the way from ` +
      `there to ${formatNumber(to)}. ${refusal ? `${refusal.reason} ` : ""}The solutions may end or turn back there. ` +
      `Try a value of ${parameter} that was reached, or a finer mesh.`,
  );
}

class NonlinearRun {
  readonly notes: string[] = [];
  private readonly task: NonlinearStep;
  private readonly newton: Newton;
  private readonly options: SolverOptions;

  constructor(task: NonlinearStep, solver: PreparedSolver, options: SolverOptions) {
    this.task = task;
    this.newton = new Newton(solver, pacer(options.signal));
    this.options = options;
  }

  async solve(): Promise<Converged> {
    const { problem, index, last } = this.task;
    const ramp = rampOf(problem, stepOf(this.task), ["steps", index]);
    const warm = last && (await this.attempt(problem, last, WARM));
    if (warm && !(warm instanceof Stalled)) return warm;
    if (!ramp || ramp.from === ramp.to) {
      return this.fromFirstGuess(
        problem,
        COLD,
        'There may be none. Otherwise try a closer "initial" guess, or a "ramp" from an easier value of a parameter.',
      );
    }
    const at = (value: number) => ({ ...problem, parameters: { ...problem.parameters, [ramp.parameter]: value } });
    const start = await this.fromFirstGuess(
      at(ramp.from),
      { ...COLD, tolerance: ON_THE_WAY },
      `That was at the start of the ramp: start it from an easier value of ${ramp.parameter}.`,
    );
    const { solution, reached, stalled } = await climb(ramp, start, (value, guess, patience) =>
      this.from(at(value), guess, patience),
    );
    if (stalled) throw endOfRamp(ramp, reached, stalled);
    return solution;
  }

  private from(problem: Problem, guess: Float64Array[], patience: Patience): Promise<Converged> {
    const { index, solved } = this.task;
    const own = Object.fromEntries(stepOf(this.task).solve.map((name, a) => [name, guess[a]]));
    const statement = statementOf(problem, index, { mesh: solved.mesh, fields: { ...solved.fields, ...own } });
    return this.newton.solve(statement, guess, { tolerance: this.options.preview ? PREVIEW : undefined, ...patience });
  }

  private attempt(problem: Problem, guess: Float64Array[], patience: Patience): Promise<Converged | Stalled> {
    return this.from(problem, guess, patience).catch((error) => {
      if (error instanceof Stalled) return error;
      throw error;
    });
  }

  private async fromFirstGuess(problem: Problem, patience: Patience, advice: string): Promise<Converged> {
    const { index, solved } = this.task;
    const given = await this.attempt(problem, initialFields({ ...this.task, problem }), patience);
    if (!(given instanceof Stalled)) return given;
    if (given.residuals.length > 1) throw failure(given, advice);
    const smooth = smoothGuessOf(statementOf(problem, index, solved));
    const { fields } = await solveSteady(() => discretize(smooth), { backend: "cpu", signal: this.options.signal });
    const second = await this.attempt(problem, fields, patience);
    if (second instanceof Stalled) throw failure(second, advice);
    this.notes.push(
      "Newton's method could not leave the first guess, so it started from a smooth one that meets the Dirichlet values.",
    );
    return second;
  }
}

/** The driver for a nonlinear step: Newton's method, along the step's ramp if it has one. */
export async function solveNonlinear(
  task: NonlinearStep,
  options: SolverOptions,
  kept: PreparedSolver,
): Promise<SteadyState> {
  const solver = kept.busy ? new PreparedSolver() : kept;
  try {
    await solver.begin(options);
    const run = new NonlinearRun(task, solver, options);
    const { discretization, fields, equilibrium, residuals } = await run.solve();
    const report = solver.report();
    const notes = [...new Set([...run.notes, ...report.notes])];
    return { mesh: discretization.form.mesh, fields, equilibrium, report: { ...report, newton: residuals, notes } };
  } finally {
    solver.dispose();
  }
}
