import type { SolverOptions } from "../../solver/report.ts";
import { maxAbs } from "../../solver/vectors.ts";
import type { Pace } from "../../support/pacer.ts";
import type { Statement } from "../statement.ts";
import type { Equilibrium } from "../steady.ts";
import { ForwardEuler } from "./forward-euler.ts";
import { blowUp, peakOf } from "./halt.ts";
import { StageMatrices } from "./matrices.ts";
import { BACKWARD_EULER, BDF2, CRANK_NICOLSON, NEWMARK } from "./multistep.ts";
import { ordersOf } from "./orders.ts";
import { ESDIRK3, TR_BDF2 } from "./runge-kutta.ts";
import { Scales } from "./scales.ts";
import type { Schedule } from "./schedule.ts";
import type { Scheme, Step } from "./scheme.ts";
import { Semidiscrete } from "./semidiscrete.ts";
import { Signals } from "./signals.ts";
import { type Effort, Stages } from "./stages.ts";
import { consistent } from "./start.ts";
import type { State } from "./state.ts";

interface Method extends Pick<Schedule, "scheme"> {
  /** Whether the steps are equal. */
  equal: boolean;
}

/** Squares of larger values would overflow. */
const OVERFLOW = 1e150;

/** As a share of a step. Instants nearer than this are one, so a jump at t = 0.3 falls on the frame at 3 × 0.1. */
const COINCIDENT = 1e-11;

/** What the steps of a run add up to. */
export interface Tally {
  steps: number;
  /** Steps that were tried, and taken again shorter. */
  rejected: number;
  shortest: number;
  longest: number;
}

function schemeOf({ scheme, equal }: Method, { system, orders }: Stages): Scheme {
  if (scheme === "forward-euler") return new ForwardEuler(system, orders);
  if (scheme) return { "backward-euler": BACKWARD_EULER, "crank-nicolson": CRANK_NICOLSON, bdf2: BDF2 }[scheme];
  return [BACKWARD_EULER, equal ? TR_BDF2 : ESDIRK3, NEWMARK][Math.max(...orders.ofComponent)];
}

/** Holds a state, and takes single steps from it. Who chooses their lengths says which to keep. */
export class Stepper {
  state: State;
  /** The state before, unless the run has just started again. */
  before: Step["before"];
  readonly tally: Tally;
  readonly stages: Stages;
  readonly matrices: StageMatrices;
  readonly scheme: Scheme;
  readonly signals: Signals;
  /** Whether the state lacks the rates and the Dirichlet values that belong to it. */
  private unsettled = true;

  private constructor(stages: Stages, matrices: StageMatrices, method: Method, state: State, tally: Tally) {
    this.stages = stages;
    this.matrices = matrices;
    this.scheme = schemeOf(method, stages);
    this.signals = new Signals(stages.system.statement);
    this.state = state;
    this.tally = tally;
  }

  /** `stateOf` gives the first state, for the unknowns that the statement has. */
  static async of(
    statement: Statement,
    stateOf: (system: Semidiscrete) => State,
    method: Method,
    { options, pace, tally }: { options: SolverOptions; pace: Pace; tally: Tally },
  ): Promise<Stepper> {
    const system = new Semidiscrete(statement, pace);
    const { fixed, form } = system.layout;
    const state = stateOf(system);
    const masses = await system.patternsOfMass(state);
    const orders = ordersOf(masses, fixed, form.m);
    const matrices = new StageMatrices(
      options,
      fixed.length,
      Math.max(...form.patches.map(({ dimension }) => dimension)),
    );
    const stages = new Stages(system, orders, new Scales(fixed, orders, masses), matrices, pace);
    return new Stepper(stages, matrices, method, state, tally);
  }

  get system(): Semidiscrete {
    return this.stages.system;
  }

  /** Goes on from another state, of which only u counts, and its rate where there is a second derivative. */
  restart(state = this.state): void {
    this.state = state;
    this.before = undefined;
    this.unsettled = true;
  }

  /**
   * Readies the state for going on towards `end`, in steps of up to `length`. Gives the first instant on the way at which
   * the data jump, or else `end`. A scheme that is `blind` to jumps takes each datum as it is at each instant.
   */
  async enter(end: number, length: number, blind = false): Promise<number> {
    const { system, scheme } = this;
    const now = this.state.time;
    const near = COINCIDENT * length + 8 * Number.EPSILON * Math.abs(end);
    const jumpAfter = (from: number) => (blind ? undefined : this.signals.nextJump(from, end + near));
    let from = Math.max(system.window.from, now - near);
    let jump = jumpAfter(from);
    for (; jump && jump.after <= now + 2 * near; jump = jumpAfter(from)) {
      from = jump.after + near;
      this.restart();
    }
    system.window = { from, to: jump ? jump.before - near : Infinity };
    if (this.unsettled) {
      this.state = await (scheme instanceof ForwardEuler
        ? scheme.start(this.state, length)
        : consistent(this.stages, this.state, length));
      this.stages.scales.see(this.state.u);
      this.unsettled = false;
    }
    return jump && jump.before < end - 2 * near ? jump.before : end;
  }

  stepOf(length: number, effort: Effort): Step {
    return { from: this.state, before: this.before, length, effort };
  }

  /** `time` is the new state's, free of the rounding that a sum of steps would have. */
  keep(state: State, length: number, time: number): void {
    if (!(maxAbs(state.u) < OVERFLOW && maxAbs(state.v) < Infinity))
      throw blowUp(time, `${peakOf(state, this.system.statement.components)}.`);
    const { tally } = this;
    this.before = { state: this.state, length };
    this.state = { ...state, time };
    this.stages.scales.see(state.u);
    tally.steps++;
    tally.shortest = Math.min(tally.shortest, length);
    tally.longest = Math.max(tally.longest, length);
  }

  /** With what is stored among the reactions. */
  async equilibrium(): Promise<Equilibrium> {
    const { scheme, system, state, stages } = this;
    const reactions = await (scheme instanceof ForwardEuler ? scheme : system).imbalance(state);
    return { reactions, unanchored: stages.unanchored };
  }
}
