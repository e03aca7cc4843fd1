import type { SolveReport, SolverOptions } from "../../solver/report.ts";
import { unknownCount } from "../../solver/system.ts";
import type { Pace } from "../../support/pacer.ts";
import { formatNumber, plural } from "../../support/words.ts";
import type { Statement } from "../statement.ts";
import { ChosenSteps } from "./chosen-steps.ts";
import { EqualSteps } from "./equal-steps.ts";
import { ForwardEuler } from "./forward-euler.ts";
import { deadEnd } from "./halt.ts";
import { instantOf, type Schedule, stepsTo } from "./schedule.ts";
import type { Semidiscrete } from "./semidiscrete.ts";
import { Spacing } from "./spacing.ts";
import { Setback } from "./stages.ts";
import type { State } from "./state.ts";
import { Stepper, type Tally } from "./stepper.ts";

/** How a run has gone. */
export interface TimeReport extends Tally {
  /** The instant of the step's fields. */
  reached: number;
  /** As `scheme` names it, or the one that the default took. */
  scheme: string;
  /** How many matrices were factored or preconditioned. */
  matrices: number;
  /** The longest step at which forward Euler is stable, at the start. */
  limit?: number;
}

export type CourseReport = Omit<SolveReport, "seconds"> & { time: TimeReport };

/** Takes a course's steps by other means, where it can. What it declines, the course does itself. */
export interface StandIn {
  /** Whether it has given the stepper's state its Dirichlet values and its rates. */
  settle(stepper: Stepper, stride: number): Promise<boolean>;
  /** The state at `end`. In declining, it may put the stepper back to an earlier one. */
  cross(stepper: Stepper, end: number): Promise<State | undefined>;
  amend(report: CourseReport): CourseReport;
  dispose(): void;
}

/** The share of its limit that forward Euler keeps to when it chooses its steps. */
const STABLE_SHARE = 0.9;

/** In a run with no end, a pulse is measured against what the data do up to this many frames ahead. */
const LOOK_AHEAD = 100;

/** Of forward Euler, which solves no system. */
const EXPLICIT = {
  backend: "cpu",
  backendReason: "Forward Euler solves no system, and steps on the CPU.",
  method: "direct",
  preconditioner: "none",
  iterations: 0,
  rounds: 0,
  residual: 0,
  verified: true,
  timings: { assemble: 0, precondition: 0, iterate: 0 },
} as const;

/** What steps one statement. */
interface Engine {
  stepper: Stepper;
  chosen: ChosenSteps;
  equal?: EqualSteps;
  limit?: number;
}

/** The driver for a problem in time: it carries a state from one frame to the next. */
export class Course {
  readonly schedule: Schedule;
  private readonly tools: { options: SolverOptions; pace: Pace; tally: Tally };
  private readonly standIn: StandIn | undefined;
  private engine: Engine | undefined;
  private spacing: Spacing | undefined;
  /** The frames and the equal steps behind it. */
  private frame = 0;
  private step = 0;
  private matricesBefore = 0;

  constructor(schedule: Schedule, options: SolverOptions, pace: Pace, standIn?: StandIn) {
    this.schedule = schedule;
    this.standIn = standIn;
    this.tools = { options, pace, tally: { steps: 0, rejected: 0, shortest: Infinity, longest: 0 } };
  }

  get stepper(): Stepper {
    if (!this.engine) throw new Error("The run has no statement yet.");
    return this.engine.stepper;
  }

  get finished(): boolean {
    return this.frame >= (this.schedule.frames ?? Infinity);
  }

  /** Starts, or goes on, with this statement from the state that `stateOf` gives. After a refusal nothing has changed. */
  async begin(statement: Statement, stateOf: (system: Semidiscrete) => State): Promise<void> {
    const { from, to, steps, scheme, tolerance, interval } = this.schedule;
    const stepper = await Stepper.of(statement, stateOf, { scheme, equal: steps !== undefined }, this.tools);
    try {
      if (to === undefined && interval === undefined) this.spacing ??= await Spacing.of(stepper);
      if (to !== undefined) stepper.signals.survey(from, to);
      await this.settle(stepper);
    } catch (error) {
      stepper.matrices.clear();
      throw error;
    }
    const chosen = new ChosenSteps(stepper, tolerance);
    const equal =
      steps && new EqualSteps(stepper, chosen, { length: this.stride, count: steps, plain: Boolean(scheme) });
    const limit = await this.limitOf(stepper);
    if (limit) chosen.limit = STABLE_SHARE * limit;
    if (this.engine) {
      stepper.stages.scales.adopt(this.stepper.stages.scales);
      this.matricesBefore += this.stepper.matrices.count;
      this.stepper.matrices.clear();
    }
    this.engine = { stepper, chosen, equal: equal || undefined, limit };
  }

  /** Goes on from another state. At another instant, the next frame is the first that comes after it. */
  async restart(state: State): Promise<void> {
    const { stepper } = this;
    const { state: old } = stepper;
    stepper.restart(state);
    if (state.time !== old.time) stepper.system.window = { from: -Infinity, to: Infinity };
    await this.settle(stepper).catch((error) => {
      stepper.restart(old);
      throw error;
    });
    if (state.time !== old.time) this.seek(state.time);
  }

  /** To the next frame. If that is aborted, the next call goes on from the last whole step. */
  async advance(): Promise<void> {
    await this.toNextFrame(this.engine as Engine).catch((error) => {
      throw error instanceof Setback ? deadEnd(this.stepper.state.time, error.message) : error;
    });
    this.frame++;
  }

  report(): CourseReport {
    const { stepper, equal, limit } = this.engine as Engine;
    const { tally, scheme, matrices, system, state } = stepper;
    const { notes = [], ...solves } = matrices.report() ?? { ...EXPLICIT, notes: [] };
    const unknowns = unknownCount(system.layout.fixed);
    const time = {
      ...tally,
      shortest: Math.min(tally.shortest, tally.longest),
      reached: state.time,
      scheme: scheme.name,
      matrices: this.matricesBefore + matrices.count,
      ...(limit !== undefined && limit < Infinity && { limit }),
    };
    const report = { ...solves, unknowns, time, notes: [...this.notes(), ...(equal?.notes ?? []), ...notes] };
    return this.standIn?.amend(report) ?? report;
  }

  dispose(): void {
    this.engine?.stepper.matrices.clear();
    this.standIn?.dispose();
  }

  /** The length of the equal steps, or else the time between frames. */
  private get stride(): number {
    const { from, to, steps, frames = 1, interval } = this.schedule;
    return to === undefined ? (interval ?? (this.spacing as Spacing).length) : (to - from) / (steps ?? frames);
  }

  private seek(time: number): void {
    const { to, frames = 0 } = this.schedule;
    if (to === undefined) return;
    const passed = this.stepsBefore(time);
    this.step = passed;
    for (this.frame = 0; this.frame < frames && stepsTo(this.schedule, this.frame + 1) <= passed; ) this.frame++;
  }

  private async toNextFrame(engine: Engine): Promise<void> {
    const { stepper, chosen, equal } = engine;
    const { from, to, frames = 1, steps = frames } = this.schedule;
    const { stride } = this;
    const before = stepper.state;
    const last = stepsTo(this.schedule, this.frame + 1);
    const end = to === undefined ? before.time + stride : instantOf(this.schedule, last, steps);
    if (to === undefined) stepper.signals.survey(from, before.time + LOOK_AHEAD * stride);
    const crossed = await this.standIn?.cross(stepper, end);
    if (crossed) {
      stepper.restart(crossed);
      stepper.stages.scales.see(crossed.u);
      this.step = last;
    } else {
      if (stepper.state.time < before.time) this.step = this.stepsBefore(stepper.state.time);
      await (equal ? this.takeEqualSteps(engine, last) : chosen.advance(end, stride));
    }
    this.spacing?.follow(stepper, before);
  }

  private stepsBefore(time: number): number {
    return Math.floor((time - this.schedule.from) / this.stride + 1e-9);
  }

  private async takeEqualSteps({ stepper, chosen, equal, limit }: Engine, last: number): Promise<void> {
    const { schedule, stride } = this;
    for (; this.step < last; this.step++) {
      await this.tools.pace();
      const end = instantOf(schedule, this.step + 1, schedule.steps ?? 1);
      const isWhole = Math.abs((end - stepper.state.time) / stride - 1) < 1e-6;
      await (equal && isWhole ? equal.advance(end, limit) : chosen.advance(end, stride));
    }
  }

  private async settle(stepper: Stepper): Promise<void> {
    const { steps, scheme } = this.schedule;
    if (await this.standIn?.settle(stepper, this.stride)) return;
    try {
      await stepper.enter(stepper.state.time + this.stride, this.stride, Boolean(steps && scheme));
    } catch (error) {
      if (!(error instanceof Setback)) throw error;
      const advice = 'No state that meets the equations was found near this one. Try other "initial" values.';
      throw error.refusal ?? deadEnd(stepper.state.time, advice);
    }
    if (steps) stepper.system.window.to = Infinity;
  }

  /** 0 for a wave, which forward Euler amplifies at any step. */
  private async limitOf({ scheme, state, stages }: Stepper): Promise<number | undefined> {
    if (!(scheme instanceof ForwardEuler)) return undefined;
    return stages.orders.ofComponent.includes(2) ? 0 : scheme.limit(state, this.tools.pace);
  }

  private notes(): string[] {
    const { stepper, limit } = this.engine as Engine;
    const { from, to = from, steps } = this.schedule;
    if (stepper.stages.orders.ofComponent.every((order) => order === 0))
      return ["No equation has a derivative in time, so each frame is the steady state at its instant."];
    if (limit === 0) return ["Forward Euler makes an undamped wave grow at any step: its limit is 0."];
    if (limit === undefined || limit === Infinity) return [];
    const stable = `Forward Euler is stable here only for steps up to ${formatNumber(limit, 3)}.`;
    if (!steps || this.stride <= limit) return [stable];
    const needed = plural(Math.ceil((to - from) / limit), "step");
    return [
      `${stable} These are ${formatNumber(this.stride, 3)} long, so it may blow up. It needs ${needed} at least.`,
    ];
  }
}
