import type { Course } from "../../fem/time/course.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { realProblem } from "../../problem/complex/real-problem.ts";
import { asStated } from "../../problem/complex/stated-errors.ts";
import { meshKey } from "../../problem/mesh-key.ts";
import { periodicLabels } from "../../problem/periodic.ts";
import type { Frame, Result } from "../../problem/result.ts";
import type { Problem, SolveStep } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { validateProblem } from "../../problem/validate.ts";
import { locate, VfemError } from "../../support/errors.ts";
import { type Pace, pacer } from "../../support/pacer.ts";
import type { StepTask } from "../driver.ts";
import { completed, emptyResult, lastInTime, optionsOf, type Setting, solveUpTo } from "../steps.ts";
import { type Edit, TimeRun } from "./time-run.ts";

const copies = (named: Frame["fields"]) =>
  Object.fromEntries(Object.entries(named).map(([name, values]) => [name, values.slice()]));

/** All of a problem that a running simulation cannot follow a change in. */
function shapeOf(problem: Problem): string {
  const steps = problem.steps.map((step) => ("solve" in step ? [step.solve, step.degree, !step.time] : step.apply));
  return JSON.stringify([
    meshKey(problem.mesh, scopeOf(problem)),
    problem.axisymmetric,
    periodicLabels(problem),
    steps,
  ]);
}

/** Solves the steps before the last one with `time`. */
async function taskOf(setting: Setting): Promise<StepTask> {
  const { problem } = setting;
  const index = lastInTime(problem);
  if (index < 0) throw new VfemError("input", 'No step has "time", so there is nothing to run frame by frame.');
  const solved = await solveUpTo(setting, emptyResult(setting), index);
  return { problem, index, step: problem.steps[index] as SolveStep, solved };
}

/**
 * A problem's last step with `time`, advanced a frame at a time. It keeps no frames. Calls that overlap take their turns,
 * and one that is aborted leaves the run at its last whole step.
 */
export class Simulation {
  private readonly run: TimeRun;
  private readonly setting: Setting;
  /** The pace of the call in hand. */
  private readonly current: { pace: Pace };
  private task: StepTask;
  /** The last valid problem that it was given, in which its errors name their place. */
  private stated: Problem;
  private queue: Promise<unknown> = Promise.resolve();
  private begun = false;
  private disposed = false;

  private constructor(task: StepTask, run: TimeRun, setting: Setting, current: { pace: Pace }, stated: Problem) {
    this.stated = stated;
    this.task = task;
    this.run = run;
    this.setting = setting;
    this.current = current;
  }

  /** @internal */
  static async start(setting: Setting, stated: Problem): Promise<Simulation> {
    const task = await taskOf(setting);
    const options = optionsOf(setting, task.index);
    const current = { pace: pacer(options.signal) };
    // A linear solve that was aborted could not be taken up again. So those only yield, and a call ends between two.
    const lasting = { ...options, signal: new AbortController().signal };
    const run = await TimeRun.start(task, TimeRun.scheduleOf(task), lasting, () => current.pace()).catch((error) => {
      throw locate(error, ["steps", task.index]);
    });
    return new Simulation(task, run, setting, current, stated);
  }

  get mesh(): Mesh {
    return this.task.solved.mesh;
  }

  /** The index of its step. */
  get step(): number {
    return this.task.index;
  }

  get from(): number {
    return this.course.schedule.from;
  }

  /** Undefined for a run with no end. */
  get to(): number | undefined {
    return this.course.schedule.to;
  }

  /** How many frames `next` gives in all, with that of the start. Undefined for a run with no end. */
  get frames(): number | undefined {
    const { frames } = this.course.schedule;
    return frames && frames + 1;
  }

  get time(): number {
    return this.course.stepper.state.time;
  }

  private get course(): Course {
    return this.run.course;
  }

  /** The start at first, then each next frame, and undefined after the last. The arrays are the caller's own. */
  next(signal?: AbortSignal): Promise<Frame | undefined> {
    return this.inTurn(signal, async () => {
      if (this.begun && this.course.finished) return undefined;
      if (this.begun) await this.run.advance();
      // The run has moved on, so this frame must not be lost to an abort.
      this.current.pace = pacer();
      this.begun = true;
      return this.present();
    });
  }

  /** The present instant, as after an edit. */
  frame(): Promise<Frame> {
    return this.inTurn(undefined, () => this.present());
  }

  /** Goes on from the present state with other parameters or data. The mesh, the fields and the schedule stay. */
  update(given: Problem, signal?: AbortSignal): Promise<void> {
    return this.inTurn(signal, async () => {
      const problem = realProblem(validateProblem(given));
      this.stated = given;
      if (shapeOf(problem) !== shapeOf(this.task.problem))
        throw new VfemError(
          "input",
          "The mesh, the steps, their fields or their elements have changed, so the run must start again.",
        );
      const task = await taskOf(this.settingFor(problem, signal));
      await this.run.update(task);
      this.task = task;
    });
  }

  /**
   * Replaces fields, the rates of those with `dtt`, or the time. Dirichlet values and constraints then hold again. A
   * function is given the present frame, and may change its arrays and return it.
   */
  edit(change: Edit | ((frame: Frame) => Edit), signal?: AbortSignal): Promise<void> {
    return this.inTurn(signal, async () =>
      this.run.edit(typeof change === "function" ? change(await this.present()) : change),
    );
  }

  /** The problem at the present instant. The later steps are solved at the end, or if `whole` asks for them. */
  result({ whole = false, signal }: { whole?: boolean; signal?: AbortSignal } = {}): Promise<Result> {
    return this.inTurn(signal, async () => {
      const result = await this.run.result();
      return whole || this.course.finished ? completed(this.settingFor(this.task.problem, signal), result) : result;
    });
  }

  /** Frees the matrices, on the device too, once the calls in hand have ended. */
  dispose(): void {
    this.disposed = true;
    this.queue = this.queue.then(() => this.course.dispose());
  }

  private settingFor(problem: Problem, signal?: AbortSignal): Setting {
    return { ...this.setting, problem, solver: { ...this.setting.solver, signal } };
  }

  private async present(): Promise<Frame> {
    const frame = await this.run.frame();
    const { fields, rates = {} } = this.task.solved;
    return { ...frame, fields: { ...frame.fields, ...copies(fields) }, rates: { ...frame.rates, ...copies(rates) } };
  }

  private inTurn<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    if (this.disposed) return Promise.reject(new VfemError("input", "The simulation has been disposed of."));
    const turn = this.queue.then(() => {
      signal?.throwIfAborted();
      this.current.pace = pacer(signal);
      return work().catch((error) => {
        throw asStated(locate(error, ["steps", this.step]), this.stated);
      });
    });
    this.queue = turn.catch(() => {});
    return turn;
  }
}
