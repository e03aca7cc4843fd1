import { unknownsFrom } from "../../fem/discretize.ts";
import { RATES, type Statement } from "../../fem/statement.ts";
import { Course } from "../../fem/time/course.ts";
import { Halt } from "../../fem/time/halt.ts";
import type { Schedule } from "../../fem/time/schedule.ts";
import type { Semidiscrete } from "../../fem/time/semidiscrete.ts";
import { copyOf } from "../../fem/time/state.ts";
import { nodeCount } from "../../mesh/mesh.ts";
import { onNodesOf } from "../../mesh/quadratic/quadratic.ts";
import { Outputs } from "../../output/outputs.ts";
import type { Frame, Result } from "../../problem/result.ts";
import { statementOf } from "../../problem/step.ts";
import type { SolverOptions } from "../../solver/report.ts";
import { VfemError } from "../../support/errors.ts";
import type { Pace } from "../../support/pacer.ts";
import { didYouMean, listOf, plural, quote } from "../../support/words.ts";
import type { StepOutcome, StepTask } from "../driver.ts";
import { nodalFields } from "../initial.ts";
import { withOutcome } from "../outcome.ts";
import { deviceFor } from "./live/choice.ts";
import { LiveSteps } from "./live/live-steps.ts";
import { scheduleOf } from "./schedule.ts";

/** What to replace of a run's state. Values are by node, under names such as `u` and `dt(u)`. */
export type Edit = Partial<Pick<Frame, "time" | "fields" | "rates">>;

const statementAt = ({ problem, index, solved }: StepTask, time: number): Statement =>
  statementOf(problem, index, { ...solved, time });

function refuseStrangers(what: string, given: Frame["fields"], known: string[], editable: string[]): void {
  const stranger = Object.keys(given).find((name) => !known.includes(name));
  if (stranger === undefined) return;
  const reason = `The run has no ${what} ${quote(stranger)}.${didYouMean(stranger, editable)}`;
  throw new VfemError("input", `${reason} It has ${listOf(editable)}.`);
}

/** One step with `time`, on its way. It keeps no frames. */
export class TimeRun {
  readonly course: Course;
  private task: StepTask;
  private readonly pace: Pace;
  private seconds = 0;
  /** Why a preview is not stepped on the device that is there. */
  private remark: string | undefined;

  private constructor(task: StepTask, course: Course, pace: Pace) {
    this.task = task;
    this.course = course;
    this.pace = pace;
  }

  static async start(task: StepTask, schedule: Schedule, options: SolverOptions, pace: Pace): Promise<TimeRun> {
    const { step, index } = task;
    const statement = statementAt(task, schedule.from);
    const device = await deviceFor(statement, schedule, options);
    const live = typeof device === "object" ? new LiveSteps(device, schedule, options.backend !== "gpu") : undefined;
    // The errors of the steps add up, so none that the CPU takes is a rough one.
    const own: SolverOptions = { ...options, preview: false, ...(live && { backend: "cpu" }) };
    const run = new TimeRun(task, new Course(schedule, own, pace, live), pace);
    if (typeof device === "string") run.remark = `The CPU takes the steps of this run, because ${device}.`;
    const begun = run.working(() => {
      const fields = nodalFields(statement, step.initial ?? 0, ["steps", index, "initial"]);
      const rates = nodalFields(statement, step.initialRate ?? 0, ["steps", index, "initialRate"], fields.length);
      return run.course.begin(statement, ({ layout }) => {
        const [u, v] = [fields, rates].map((values) => unknownsFrom(layout, values));
        return { time: schedule.from, u, v, a: new Float64Array(u.length) };
      });
    });
    await begun.catch((error) => {
      run.course.dispose();
      throw error;
    });
    return run;
  }

  static scheduleOf({ problem, step, index }: StepTask): Schedule {
    return scheduleOf(problem, step.time ?? {}, ["steps", index, "time"]);
  }

  advance(): Promise<void> {
    return this.working(() => this.course.advance());
  }

  /** Goes on from the present state with other parameters, or other fields from the steps before. */
  async update(task: StepTask): Promise<void> {
    const { state } = this.course.stepper;
    await this.working(() => this.course.begin(statementAt(task, state.time), () => copyOf(state)));
    this.task = task;
  }

  async edit({ time, fields = {}, rates = {} }: Edit): Promise<void> {
    const { system, state: old } = this.course.stepper;
    const { from, to = Infinity } = this.course.schedule;
    if (time !== undefined && !(time >= from && time <= to && time < Infinity))
      throw new VfemError("input", `The run has no instant t = ${time}.`);
    const state = { ...copyOf(old), time: time ?? old.time };
    const { solve: names } = this.task.step;
    // A whole frame may be handed back, with the fields of earlier steps and the second derivatives.
    const known = [...names, ...Object.keys(this.task.solved.fields)];
    const knownRates = RATES.flatMap((rate) => known.map((name) => `${rate}(${name})`));
    const rateNames = names.map((name) => `dt(${name})`);
    refuseStrangers("field", fields, known, names);
    refuseStrangers("rate", rates, knownRates, rateNames);
    state.u = this.replaced(system, state.u, names, fields);
    state.v = this.replaced(system, state.v, rateNames, rates);
    await this.working(() => this.course.restart(state));
  }

  /** The step at its present instant. The reactions cost one more pass over the equations. */
  async outcome(withReactions = true): Promise<StepOutcome> {
    const { course, task } = this;
    const { system, state, stages } = course.stepper;
    const rates = [state.v, state.a].flatMap((unknowns, k) => {
      const wanted = (a: number) => k === 0 || stages.orders.ofComponent[a] === 2;
      const fields = task.step.solve.some((_, a) => wanted(a)) ? system.fieldsOf(unknowns) : [];
      return fields.flatMap((values, a) =>
        wanted(a) ? [[`${RATES[k]}(${task.step.solve[a]})`, values] as const] : [],
      );
    });
    const report = course.report();
    if (this.remark) report.backendReason = `${this.remark} ${report.backendReason}`;
    return {
      mesh: system.statement.mesh,
      fields: system.fieldsOf(state.u),
      rates: Object.fromEntries(rates),
      report: { ...report, notes: [...this.idleKeys(), ...report.notes], seconds: this.seconds },
      equilibrium: withReactions ? await course.stepper.equilibrium() : undefined,
    };
  }

  /** The problem up to this step, at the present instant. Outputs that have no value there are NaN. */
  async result(withReactions = true): Promise<Result> {
    const { problem, index, solved } = this.task;
    const result = withOutcome(solved, problem, index, await this.outcome(withReactions));
    const outputs = new Outputs(problem, result, this.pace);
    for (const name of outputs.names) {
      const reading = await outputs.read(name).catch((error) => {
        if (!(error instanceof VfemError)) throw error;
      });
      result.outputs[name] = reading?.value ?? Number.NaN;
    }
    return result;
  }

  async frame(): Promise<Frame> {
    const hasFlux = Object.values(this.task.problem.outputs ?? {}).some(
      (spec) => typeof spec === "object" && "flux" in spec,
    );
    const { fields, rates = {}, outputs } = await this.result(hasFlux);
    return { time: this.course.stepper.state.time, fields, rates, outputs };
  }

  private idleKeys(): string[] {
    const { ramp, initialRate } = this.task.step;
    const isWave = this.course.stepper.stages.orders.ofComponent.includes(2);
    return [
      ...(ramp ? ['"ramp" has no effect in a step with "time".'] : []),
      ...(initialRate !== undefined && !isWave ? ['"initialRate" has no effect here: no equation has dtt.'] : []),
    ];
  }

  private replaced(
    system: Semidiscrete,
    unknowns: Float64Array,
    names: string[],
    given: Frame["fields"],
  ): Float64Array {
    const count = nodeCount(this.task.solved.mesh);
    const fields = system.fieldsOf(unknowns).map((old, a) => {
      if (!Object.hasOwn(given, names[a])) return old;
      const values = given[names[a]];
      if (values.length !== count)
        throw new VfemError("input", `${names[a]} has ${plural(values.length, "value")} for ${plural(count, "node")}.`);
      return onNodesOf(system.statement.mesh, values);
    });
    const replaced = unknownsFrom(system.layout, fields);
    const bad = replaced.findIndex((value) => !Number.isFinite(value));
    if (bad < 0) return replaced;
    throw new VfemError("input", `${names[bad % names.length]} has a value that is not finite.`);
  }

  /** Counts the work's time, and gives its halt a place in the file. */
  private async working(work: () => Promise<void>): Promise<void> {
    const began = performance.now();
    try {
      await work();
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      throw new VfemError("convergence", error.message, { path: ["steps", this.task.index] });
    } finally {
      this.seconds += (performance.now() - began) / 1000;
    }
  }
}
