import { VfemError } from "../support/errors.ts";
import { correctOnce } from "./correct.ts";
import type { Environment } from "./environment.ts";
import type { InnerSolver } from "./inner.ts";
import { type Attempt, describeAttempt, iterationBudget, plan } from "./plan.ts";
import { prepare } from "./prepare.ts";
import { PREVIEW_CONTRAST, sketch } from "./preview.ts";
import { jacobiRate } from "./rates.ts";
import { type Refinement, refine } from "./refine.ts";
import type { Structure } from "./structure.ts";
import type { LinearSystem } from "./system.ts";
import { maxAbs } from "./vectors.ts";

export const DEFAULT_TOLERANCE = 1e-10;

/** For a preview that needs the f64 loop, which alone sees the level of a stiff part. */
const ROUGH_TOLERANCE = 1e-5;

/** An error that rounding leaves, and that is not worth a note. */
const UNREMARKABLE = 1e-8;

export interface Data extends Pick<LinearSystem, "load" | "prescribed"> {
  /** Where to start, with the prescribed values in place. The solution is then not kept for later guesses. */
  guess?: Float64Array;
  /** For a caller with an f64 loop of its own: reduce the guess's residual by this factor, in one round. */
  rough?: number;
  /** Asks only for an answer that is good enough to draw. */
  preview?: boolean;
}

const sentence = (text: string) => `${text[0].toUpperCase()}${text.slice(1)}.`;

/** Solves one matrix for one set of data after another, moving down the plan whenever a method fails. */
export class Solver {
  private readonly system: LinearSystem;
  private readonly structure: Structure;
  private readonly environment: Environment;
  private attempts: Attempt[];
  private inner: InnerSolver | undefined;

  constructor(system: LinearSystem, structure: Structure, environment: Environment) {
    this.system = system;
    this.structure = structure;
    this.environment = environment;
    this.attempts = plan(structure, system.geometry.d, environment.accelerator ? "gpu" : "cpu", environment.options);
  }

  /** `start` gives a new array with the first guess, for each attempt to work on. */
  async solve(data: Data, start = (): Float64Array => (data.guess ?? data.prescribed).slice()): Promise<Float64Array> {
    const { log, accelerator } = this.environment;
    const failures: string[] = [];
    this.weighPreconditioners();
    for (;;) {
      const [attempt, ...rest] = this.attempts;
      log.attempt = attempt;
      log.triedGpu ||= attempt.backend === "gpu";
      const x = start();
      let failure: string;
      this.attempts = rest;
      try {
        this.inner ??= await this.timed("precondition", () =>
          prepare(attempt, this.system, this.structure, this.environment),
        );
        const { failure: cause, residual } = await this.refine(attempt, this.inner, data, x);
        if (!cause) {
          this.attempts = [attempt, ...rest];
          return x;
        }
        const reached = residual < 1 ? ` at a relative residual of ${residual.toExponential(1)}` : "";
        failure = `${describeAttempt(attempt)} did not converge: ${cause}${reached}`;
      } catch (error) {
        if (!(error instanceof VfemError) || error.code === "singular") throw error;
        const onGpu = attempt.backend === "gpu";
        if (onGpu) this.attempts = rest.filter(({ backend }) => backend === "cpu");
        failure = `${onGpu ? "WebGPU" : describeAttempt(attempt)} failed: ${error.reason.replace(/\.$/, "")}`;
      }
      this.inner = undefined;
      if (attempt.backend === "gpu") accelerator?.release();
      failures.push(sentence(failure));
      if (this.attempts.length === 0) throw this.noConvergence(failures);
      log.notes.push(sentence(`${failure}, so ${describeAttempt(this.attempts[0])} took over`));
    }
  }

  /**
   * K d = load for each load, roughly and from d = 0. On a device all but the first come back in one wait, after as
   * many iterations as the first one took.
   */
  async solveAll(loads: Float64Array[], rough: number): Promise<Float64Array[]> {
    const { log } = this.environment;
    const prescribed = new Float64Array(this.system.load.length);
    const solutions: Float64Array[] = [];
    for (const [k, load] of loads.entries()) {
      const before = log.iterations;
      solutions.push(await this.solve({ load, prescribed, rough }));
      const together = k === 0 && (await this.solveTogether(loads.slice(1), log.iterations - before + 1));
      if (together) return [...solutions, ...together];
    }
    return solutions;
  }

  /** Undefined where the solver cannot, or fails: one at a time, a failure is reported and moves down the plan. */
  private async solveTogether(loads: Float64Array[], iterations: number): Promise<Float64Array[] | undefined> {
    const solveMany = this.inner?.solveMany;
    if (!solveMany || iterations < 2) return undefined;
    const { fixed } = this.system;
    const residuals = loads.map((load) => load.map((value, u) => (fixed[u] ? 0 : value)));
    const solutions = loads.map(({ length }) => new Float64Array(length));
    try {
      await this.timed("iterate", () => solveMany(residuals, solutions, iterations));
    } catch (error) {
      if (error instanceof VfemError) return undefined;
      throw error;
    }
    this.environment.log.iterations += loads.length * iterations;
    this.environment.log.rounds += loads.length;
    return solutions.every((solution) => Number.isFinite(maxAbs(solution))) ? solutions : undefined;
  }

  /** Where the device has both of CG's preconditioners before it, the cheaper goes first. */
  private weighPreconditioners(): void {
    const [first, second, ...rest] = this.attempts;
    if (![first, second].every((attempt) => attempt?.backend === "gpu" && attempt.method === "cg")) return;
    if (this.environment.accelerator?.cheaperPreconditioner(this.structure) !== second.preconditioner) return;
    this.attempts = [second, first, ...rest];
    this.inner = undefined;
  }

  private noConvergence(failures: string[]): VfemError {
    const { method = "auto", maxIterations } = this.environment.options;
    const advice =
      method === "auto" && maxIterations === undefined
        ? "The problem may be singular, or too ill-conditioned for double precision."
        : "Leave the method and the number of iterations automatic, and others will be tried.";
    return new VfemError("convergence", `No convergence. ${failures.join(" ")} ${advice}`);
  }

  private async timed<T>(phase: "precondition" | "iterate", work: () => Promise<T>): Promise<T> {
    const { log, options } = this.environment;
    if (phase === "precondition") options.onProgress?.({ phase, iterations: log.iterations, residual: 1 });
    const began = performance.now();
    try {
      return await work();
    } finally {
      log.timings[phase] += (performance.now() - began) / 1000;
    }
  }

  private async refine(attempt: Attempt, inner: InnerSolver, data: Data, x: Float64Array): Promise<Refinement> {
    const { options, log, pace } = this.environment;
    const maxIterations = iterationBudget(attempt, this.attempts[0], this.system, options);
    const system = { ...this.system, load: data.load, prescribed: data.prescribed };
    const onIteration = (residual: number) => {
      log.iterations++;
      options.onProgress?.({ phase: "iterate", iterations: log.iterations, residual });
    };
    if (data.rough !== undefined) {
      const request = { reduction: data.rough, maxIterations, record: onIteration, pace };
      log.rounds++;
      return this.timed("iterate", () => correctOnce(system, inner, x, request));
    }
    if (data.preview && (this.structure.contrast < PREVIEW_CONTRAST || attempt.method === "direct")) {
      const slow = attempt.preconditioner !== "multigrid" && !this.structure.massLike;
      const rate = slow ? jacobiRate(system.geometry, system.matrix.width) : 2;
      const request = { maxIterations, record: onIteration, pace };
      const rough = await this.timed("iterate", () => sketch(system, this.structure, inner, x, request, rate));
      log.rounds += rough?.rounds ?? 0;
      log.estimate = rough?.residual;
      if (rough) return rough;
    }
    const refinement = await this.timed("iterate", () =>
      refine(system, this.structure, inner, x, {
        tolerance: data.preview ? ROUGH_TOLERANCE : (options.tolerance ?? DEFAULT_TOLERANCE),
        // Nothing comes after the direct solver that could do better.
        attainable: attempt.method === "direct" ? 100 * UNREMARKABLE : UNREMARKABLE,
        maxIterations,
        // Jacobi needs a longer run than multigrid before its correction shows the smooth part of the error.
        probe: attempt.preconditioner === "multigrid" ? 0.1 : 0.01,
        accelerate: attempt.backend === "gpu" && attempt.method === "cg",
        onIteration,
        pace,
      }),
    );
    log.rounds += refinement.rounds;
    log.estimate = refinement.residual;
    const { noise = 0 } = refinement;
    if (!data.preview && noise > Math.max(UNREMARKABLE, options.tolerance ?? 0)) {
      log.notes.push(
        `The system is so ill-conditioned that double precision leaves an error of about ${noise.toExponential(0)} of the solution's range.`,
      );
    }
    return refinement;
  }
}
