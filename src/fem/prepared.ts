import { Assembler } from "../assembly/assemble.ts";
import type { Assembled } from "../assembly/form.ts";
import type { DeviceAccelerator } from "../gpu/accelerator.ts";
import { markBusy } from "../gpu/warm-up.ts";
import type { Environment, Log } from "../solver/environment.ts";
import { SolverMemory } from "../solver/memory.ts";
import { checkOptions, type SolveReport, type SolverOptions } from "../solver/report.ts";
import type { Data } from "../solver/solver.ts";
import { freeNorm, reactionsOf, residual, unknownCount } from "../solver/system.ts";
import { norm, sameValues } from "../solver/vectors.ts";
import { pacer } from "../support/pacer.ts";
import { accountOf, type BackendChoice, chooseBackend } from "./backend.ts";
import { discretizeForDevice } from "./deferred.ts";
import { mayPreview, previewWith } from "./device-preview.ts";
import { type Discretization, discretize, systemOf } from "./discretize.ts";
import { explaining, type PreparedSystem, prepareSystem, refuseOverflow } from "./prepare-system.ts";
import type { Statement } from "./statement.ts";

/** From `begin` to `dispose`. */
interface Run {
  environment: Environment;
  began: number;
  /** Tells the device's background work that the run is over. */
  end(): void;
  /** How many systems the driver expects to solve. */
  solves?: number;
  backend?: BackendChoice;
  discretization?: Discretization;
  prepared?: PreparedSystem;
  /** Unless the last solve went without it. */
  residual?: number;
}

/**
 * Solves the linear systems that a driver asks for, on either backend: `begin`, then `update` and `solve` as often as
 * needed, then `dispose`. While the matrix stays the same, so does all that was made from it, on the device too. The
 * pattern, the factors, the hierarchy and the last solutions outlast `dispose`, for the next run to start from. What
 * is on the device does so only in a `resident` solver, until `release`.
 */
export class PreparedSolver {
  private readonly assembler = new Assembler();
  private readonly memory = new SolverMemory();
  private current: Run | undefined;
  private resident: boolean;
  private accelerator: DeviceAccelerator | undefined;

  constructor({ resident = false } = {}) {
    this.resident = resident;
  }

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
    // The last run is over, and its matrix is known to the memory by identity alone.
    this.assembler.recycle();
    const timings = { assemble: 0, precondition: 0, iterate: 0 };
    const log: Log = { triedGpu: false, iterations: 0, rounds: 0, notes: [], timings };
    const environment = { options, memory: this.memory, log, pace: pacer(options.signal) };
    this.current = { environment, began: performance.now(), end: markBusy() };
    await environment.pace();
    options.onProgress?.({ phase: "assemble", iterations: 0, residual: 1 });
  }

  /** Says, before the first `update`, how many systems the run will solve. `auto` weighs the waits for a device by it. */
  expect(solves: number): void {
    this.run.solves = solves;
  }

  /** Assembles the form unless that is given too, and refuses it if nothing holds its solution in place. */
  async update(
    discretization: Discretization,
    assembled?: Assembled,
  ): Promise<Pick<PreparedSystem, "system" | "unanchored">> {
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
    environment.accelerator = (await this.chooseBackend()).accelerator;
    run.prepared = unchanged
      ? { ...prepared, discretization, system }
      : await prepareSystem(discretization, system, environment);
    return run.prepared;
  }

  /** The unknowns for these data, and K x − load. */
  async solve(data: Data): Promise<{ x: Float64Array; reactions: Float64Array }> {
    const { run } = this;
    const { x, load } = await this.unknownsFor(data);
    const { system } = run.prepared as PreparedSystem;
    const reactions = new Float64Array(x.length);
    const reference = norm(residual({ ...system, load }, data.prescribed, reactions));
    reactionsOf({ ...system, load }, x, reactions);
    run.residual = reference && freeNorm(reactions, system.fixed, reference);
    // A Neumann problem is solved for a load that has been balanced.
    if (load !== data.load) for (let u = 0; u < x.length; u++) reactions[u] += load[u] - data.load[u];
    return { x, reactions };
  }

  /** The unknowns alone, which spares two products with the matrix. The report then has the solver's own residual. */
  async improve(data: Data): Promise<Float64Array> {
    this.run.residual = undefined;
    return (await this.unknownsFor(data)).x;
  }

  /** K d = load for each load, with 0 at the fixed unknowns, by one round that reduces its residual by `rough`. */
  async improveAll(loads: Float64Array[], rough: number): Promise<Float64Array[]> {
    const { prepared } = this.run;
    this.run.residual = undefined;
    if (prepared?.solveAll) return explaining(prepared.discretization, prepared.solveAll(loads, rough));
    const solutions: Float64Array[] = [];
    for (const load of loads) {
      const zeros = new Float64Array(load.length);
      solutions.push(await this.improve({ load, prescribed: zeros, guess: zeros, rough }));
    }
    return solutions;
  }

  /** Says that `x` solves the run's problem, so that a preview of the next can start from it on the device. */
  offer(x: Float64Array): void {
    this.accelerator?.startFrom(x);
  }

  /**
   * In place of `update` and `solve`: the device's own answer, if it has this problem but for the values of its data.
   * The CPU assembles nothing and checks nothing.
   */
  async previewOnDevice(
    statement: Statement,
  ): Promise<{ discretization: Discretization; x: Float64Array } | undefined> {
    const { run, accelerator } = this;
    if (!accelerator || !mayPreview(accelerator, run.environment.options)) return undefined;
    const discretization = accelerator.evaluatesData ? discretizeForDevice(statement) : discretize(statement);
    run.discretization = discretization;
    if ((await this.chooseBackend()).accelerator !== accelerator) return undefined;
    run.environment.log.timings.assemble = this.seconds();
    const x = await previewWith(accelerator, discretization, run.environment);
    // The device may have been lost on the way.
    if (!x) run.backend = undefined;
    return x && { discretization, x };
  }

  /** How the last system was solved, and what the run has cost so far. */
  report(): SolveReport {
    const { environment, backend, discretization, residual } = this.run;
    const { attempt, triedGpu: _, estimate = 0, ...costs } = environment.log as Required<Log>;
    return {
      ...attempt,
      unknowns: unknownCount((discretization as Discretization).fixed),
      ...costs,
      ...accountOf(backend as BackendChoice, environment),
      residual: residual ?? estimate,
      verified: !environment.options.preview,
      seconds: this.seconds(),
    };
  }

  /** Ends the run. */
  dispose(): void {
    this.current?.end();
    this.current = undefined;
    if (!this.resident) this.release();
  }

  /** Frees what is on the device; if a run is under way, when it ends. From then on, nothing stays there between runs. */
  release(): void {
    this.resident = false;
    if (this.busy) return;
    this.accelerator?.release();
    this.accelerator = undefined;
  }

  private async chooseBackend(): Promise<BackendChoice> {
    const { run, accelerator: kept } = this;
    if (run.backend) return run.backend;
    const { options, pace } = run.environment;
    const form = () => (run.discretization as Discretization).form;
    // This frees a device that has another mesh, whichever backend is chosen.
    kept?.holds(form());
    const outlook = { kept, solves: run.solves, preview: this.resident && options.preview && !run.solves };
    run.backend = await chooseBackend(form, options, pace, outlook);
    const { accelerator = kept } = run.backend;
    if (accelerator !== kept) kept?.release();
    this.accelerator = accelerator;
    return run.backend;
  }

  private unknownsFor(data: Data): ReturnType<PreparedSystem["solve"]> {
    const { prepared } = this.run;
    if (!prepared) throw new Error("The solver has no matrix yet.");
    refuseOverflow(data.load);
    return explaining(prepared.discretization, prepared.solve(data, prepared.discretization.form));
  }

  private seconds(): number {
    return (performance.now() - this.run.began) / 1000;
  }
}
