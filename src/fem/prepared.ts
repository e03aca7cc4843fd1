import { type Assembled, Assembler } from "../assembly/assemble.ts";
import { refuseMechanism } from "../solver/cpu/direct.ts";
import { SingularMatrixError } from "../solver/direct/factorize.ts";
import type { Environment, Log } from "../solver/environment.ts";
import { solverFor } from "../solver/floating.ts";
import { SolverMemory } from "../solver/memory.ts";
import { checkOptions, type SolveReport, type SolverOptions } from "../solver/report.ts";
import type { Data } from "../solver/solver.ts";
import { ABSENT, type LinearSystem, reactionsOf, residual } from "../solver/system.ts";
import { maxAbs, norm, sameValues } from "../solver/vectors.ts";
import { VfemError } from "../support/errors.ts";
import { pacer } from "../support/pacer.ts";
import { checkAnchors, floatingOf, placeOf, type Unanchored } from "./anchors.ts";
import { type BackendChoice, chooseBackend } from "./backend.ts";
import { type Discretization, systemOf } from "./discretize.ts";
import { type NeumannSolve, neumannSolver } from "./neumann.ts";

/** One matrix, and the means to solve with it. */
interface Prepared {
  discretization: Discretization;
  system: LinearSystem;
  unanchored: Unanchored;
  solve: NeumannSolve;
}

/** From `begin` to `dispose`. */
interface Run {
  environment: Environment;
  began: number;
  backend?: BackendChoice;
  discretization?: Discretization;
  prepared?: Prepared;
  residual: number;
}

function refuseOverflow(values: Float64Array): void {
  if (Number.isFinite(maxAbs(values))) return;
  throw new VfemError("input", "The system overflows double precision. Use units that bring the data nearer to 1.");
}

function explained(error: unknown, { form: { mesh, m }, components }: Discretization): unknown {
  if (!(error instanceof SingularMatrixError)) return error;
  const place = `${components[error.unknown % m]} ${placeOf(mesh, Math.floor(error.unknown / m))}`;
  return new VfemError(
    "singular",
    `The problem is singular: its equations do not determine ${place}. Look for a missing condition or term.`,
  );
}

/**
 * Solves the linear systems that a driver asks for, on either backend: `begin`, then `update` and `solve` as often as
 * needed, then `dispose`. While the matrix stays the same, so does all that was made from it, on the device too. The
 * pattern, the factors, the hierarchy and the last solutions outlast `dispose`, for the next run to start from.
 */
export class PreparedSolver {
  private readonly assembler = new Assembler();
  private readonly memory = new SolverMemory();
  private current: Run | undefined;

  private get run(): Run {
    if (!this.current) throw new Error("The solver has not begun a run.");
    return this.current;
  }

  /** Whether a run has begun and not yet been disposed of. */
  get busy(): boolean {
    return this.current !== undefined;
  }

  async begin(options: SolverOptions): Promise<void> {
    checkOptions(options);
    const timings = { assemble: 0, precondition: 0, iterate: 0 };
    const log: Log = { triedGpu: false, iterations: 0, rounds: 0, notes: [], timings };
    const environment = { options, memory: this.memory, log, pace: pacer(options.signal) };
    this.current = { environment, began: performance.now(), residual: 0 };
    await environment.pace();
    options.onProgress?.({ phase: "assemble", iterations: 0, residual: 1 });
  }

  /** Assembles the form unless that is given too, and refuses it if nothing holds its solution in place. */
  async update(
    discretization: Discretization,
    assembled?: Assembled,
  ): Promise<Pick<Prepared, "system" | "unanchored">> {
    const { run } = this;
    const { environment, prepared } = run;
    const { timings } = environment.log;
    const system = systemOf(
      discretization,
      assembled ?? (await this.assembler.assemble(discretization.form, environment.pace)),
    );
    const unchanged = prepared?.system.matrix === system.matrix && sameValues(prepared.system.fixed, system.fixed);
    if (!unchanged) refuseOverflow(system.matrix.values);
    timings.assemble = this.seconds() - timings.precondition - timings.iterate;
    run.discretization = discretization;
    run.prepared = unchanged ? { ...prepared, discretization, system } : await this.prepare(discretization, system);
    return run.prepared;
  }

  /** The unknowns for these data, and K x − load. */
  async solve(data: Data): Promise<{ x: Float64Array; reactions: Float64Array }> {
    const { run } = this;
    const { x, load } = await this.unknownsFor(data);
    const { system } = run.prepared as Prepared;
    const r = new Float64Array(x.length);
    const reference = norm(residual({ ...system, load }, data.prescribed, r));
    const reactions = reactionsOf({ ...system, load: data.load }, x);
    for (let u = 0; u < r.length; u++) r[u] = system.fixed[u] ? 0 : reactions[u] + (data.load[u] - load[u]);
    run.residual = reference && norm(r) / reference;
    return { x, reactions };
  }

  /** The unknowns alone, which spares two products with the matrix. The report's residual is left as it was. */
  async improve(data: Data): Promise<Float64Array> {
    return (await this.unknownsFor(data)).x;
  }

  /** How the last system was solved, and what the run has cost so far. */
  report(): SolveReport {
    const { environment, backend, prepared, residual } = this.run as Required<Run>;
    const { attempt, triedGpu, ...costs } = environment.log as Required<Log>;
    const { accelerator, reason } = backend;
    const onGpu = attempt.backend === "gpu";
    const instead = triedGpu
      ? "The CPU finished what WebGPU could not."
      : "The direct solver suits this system best, and it runs on the CPU.";
    let unknowns = 0;
    for (let u = 0; u < prepared.system.fixed.length; u++) if (prepared.system.fixed[u] !== ABSENT) unknowns++;
    return {
      ...attempt,
      ...(accelerator && onGpu && { adapter: accelerator.adapter, deviceWork: accelerator.work }),
      backendReason: accelerator && !onGpu ? instead : reason,
      unknowns,
      ...costs,
      residual,
      verified: !environment.options.preview,
      seconds: this.seconds(),
    };
  }

  /** Ends the run, and frees what it holds on the device. */
  dispose(): void {
    this.current?.backend?.accelerator?.release();
    this.current = undefined;
  }

  private unknownsFor(data: Data): ReturnType<NeumannSolve> {
    const { prepared } = this.run;
    if (!prepared) throw new Error("The solver has no matrix yet.");
    refuseOverflow(data.load);
    return prepared.solve(data, prepared.discretization.form).catch((error) => {
      throw explained(error, prepared.discretization);
    });
  }

  private seconds(): number {
    return (performance.now() - this.run.began) / 1000;
  }

  private async prepare(discretization: Discretization, system: LinearSystem): Promise<Prepared> {
    const { run, memory } = this;
    const { environment } = run;
    const form = () => (run.discretization as Discretization).form;
    run.backend ??= await chooseBackend(form, environment.options, environment.pace);
    environment.accelerator = run.backend.accelerator;
    environment.accelerator?.release();
    const unanchored = checkAnchors(system, discretization);
    const prepared = { discretization, system, unanchored };
    if (floatingOf(unanchored).length > 0) {
      return { ...prepared, solve: neumannSolver(system, discretization, unanchored, environment) };
    }
    if (unanchored.hinged) {
      await refuseMechanism(system, environment).catch((error) => {
        throw explained(error, discretization);
      });
    }
    const solver = solverFor(system, environment);
    const solve = async (data: Data) => {
      const { load, prescribed, guess } = data;
      const x = await solver.solve(data, guess ?? memory.firstGuess({ ...system, load, prescribed }, solver.definite));
      if (!guess) memory.keepSolution(x);
      return { x, load };
    };
    return { ...prepared, solve };
  }
}
