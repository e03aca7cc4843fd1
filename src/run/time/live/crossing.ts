import { ESDIRK3, TR_BDF2 } from "../../../fem/time/runge-kutta.ts";
import type { Schedule } from "../../../fem/time/schedule.ts";
import { copyOf, type State } from "../../../fem/time/state.ts";
import type { Stepper } from "../../../fem/time/stepper.ts";
import { type PlannedStep, STANDING, TRAPEZOID } from "../../../gpu/live/stages.ts";
import type { Tableau } from "../../../solver/tableau.ts";
import { type Audited, LEFT } from "./audit.ts";
import { Lengths } from "./lengths.ts";
import type { Resident } from "./resident.ts";

/** What one round's sweeps leave of an error. A wave has nothing to damp the rest. */
const REDUCTION = { diffusion: 0.02, wave: 2e-3 };

/** Steps are shortened until a round has no more sweeps than this, and a frame gets no more batches or refusals. */
const MOST = { sweeps: 600, batches: 200, refusals: 16 };

/** As on the CPU: a field that grows from nothing is measured against this share of where a refused step took it. */
const FORESEEN = 1e-3;

/** The far tail of a pulse is below f32's range, so a field that data in t drive has this scale at least. */
const LEAST_SCALE = 1e-28;

/** Corrections that lag by no more than this have found the fields' size. */
const ROUGH_LAG = 1e4;

/** Beyond this error the CPU damps one of the equal steps. Those of a wave are kept whatever theirs is. */
const EQUAL_ERROR = { diffusion: 0.05, wave: 1e9 };

/** A frame that the device has crossed. */
export interface Crossed {
  state: State;
  lengths: number[];
  rejected: number;
  sweeps: number;
  rounds: number;
  /** By the model of the device's costs. */
  seconds: number;
  /** If it was asked for. */
  last?: Audited;
}

const tableauOf = ({ scheme }: Stepper): Tableau =>
  [ESDIRK3, TR_BDF2].find((known) => known === scheme)?.tableau ?? TRAPEZOID;

/** Takes the device from one frame to the next, by the scheme that the CPU would use. */
export class Crossing {
  private readonly schedule: Schedule;
  private readonly lengths: Lengths;
  private floors: number[] = [];
  private lastScales: number[] = [];

  constructor(schedule: Schedule) {
    this.schedule = schedule;
    this.lengths = new Lengths(schedule.tolerance);
  }

  /** The state with the rates that the equations give it. Its Dirichlet values must be in place. */
  async settle(resident: Resident, given: State): Promise<State | undefined> {
    const { ofUnknown } = resident.stepper.stages.orders;
    const start = copyOf(given);
    start.a.fill(0);
    for (let k = 0; k < start.v.length; k++) if (ofUnknown[k] < 2) start.v[k] = 0;
    resident.write(start);
    this.lengths.disturb(start.time);
    const steps = [{ from: start.time, length: 0, iteration: resident.spectrum.chebyshev(0, REDUCTION.wave) }];
    const scales = resident.stepper.stages.scales.with(start.u);
    const limits = { error: 1, left: 1 };
    const { state } = await resident.take({
      tableau: STANDING,
      steps,
      rounds: 2,
      end: start.time,
      wanted: 1,
      scales,
      limits,
    });
    if (!state?.v.every(Number.isFinite) || !state.a.every(Number.isFinite)) return undefined;
    resident.state = { ...state, u: start.u };
    return resident.state;
  }

  /** Undefined if the device finds no way to `end`. */
  async cross(resident: Resident, end: number, audited: boolean): Promise<Crossed | undefined> {
    const { stepper } = resident;
    const { stages, scheme } = stepper;
    const tableau = tableauOf(stepper);
    const tolerance = this.schedule.tolerance * scheme.share;
    const kind = tableau === TRAPEZOID ? "wave" : "diffusion";
    const limits = { error: this.schedule.steps ? EQUAL_ERROR[kind] : tolerance, left: LEFT.ofTolerance * tolerance };
    const sums = { lengths: [] as number[], rejected: 0, sweeps: 0, rounds: 0, seconds: 0 };
    if (resident.state !== stepper.state) resident.write(stepper.state);
    let { time } = stepper.state;
    for (let batch = 0; batch < MOST.batches && sums.rejected <= MOST.refusals; batch++) {
      await stages.pace();
      this.lookAhead(stepper);
      const { steps, arrives } = this.plan(resident, time, end, REDUCTION[kind]);
      if (steps.length === 0) return undefined;
      const { rounds } = this.lengths;
      const scales = stages.scales.with(undefined, this.floors);
      const wanted = arrives ? (audited ? 2 : 1) : 0;
      const taken = await resident.take({ tableau, steps, rounds, end, wanted, scales, limits });
      const { kept, state, before, errors, lags, reach } = taken;
      this.lengths.learn(steps, taken);
      sums.seconds += taken.seconds;
      for (const { length, iteration } of steps.slice(0, kept)) {
        sums.lengths.push(length);
        sums.rounds += rounds * tableau.rows.length;
        sums.sweeps += rounds * tableau.rows.length * iteration.sweeps;
      }
      const { from, length } = steps[Math.min(kept, steps.length - 1)];
      if (state) {
        const error = errors[kept - 1] * limits.error;
        const step = { after: state, length, gain: tableau.gain * length, tolerance, error };
        return {
          ...sums,
          state,
          last: before && { ...step, before, scales: stages.scales.with(state.u, this.floors) },
        };
      }
      time = kept < steps.length ? from : from + length;
      if (kept === steps.length) {
        this.foresee(reach);
        continue;
      }
      sums.rejected++;
      if (this.schedule.steps && this.lengths.rounds === rounds) return undefined;
      if (lags[kept] <= ROUGH_LAG) this.foresee(reach);
    }
    return undefined;
  }

  private foresee(reach: number[]): void {
    this.floors = reach.map((size, a) => Math.max(this.floors[a] ?? 0, FORESEEN * size));
  }

  /** The far tail of a pulse makes a field grow by many orders, which need not be followed. One long step shows that. */
  private lookAhead({ signals, stages }: Stepper): void {
    if (signals.isEmpty) return;
    this.floors = stages.orders.ofComponent.map((_, a) => Math.max(this.floors[a] ?? 0, LEAST_SCALE));
    const scales = stages.scales.with(undefined, this.floors);
    const grown = this.lastScales.some((last, a) => last < FORESEEN * scales[a]);
    if (grown) this.lengths.forget();
    if (grown || this.lastScales.length === 0) this.lastScales = scales;
  }

  /** The next steps towards `end`, as many as a batch holds. */
  private plan({ stepper, spectrum, capacity }: Resident, start: number, end: number, reduction: number) {
    const { from: first, to = first, steps: count } = this.schedule;
    const { gain } = tableauOf(stepper);
    const iterationFor = (length: number) => spectrum.chebyshev(gain * length, reduction);
    const steps: PlannedStep[] = [];
    for (let from = start; steps.length < capacity; ) {
      let longest = count ? (to - first) / count : Math.min(this.lengths.longestAt(from), end - from);
      if (!count && !stepper.signals.isEmpty) longest = stepper.signals.reach(from, longest);
      while (!count && longest > 0 && !(iterationFor(longest).sweeps <= MOST.sweeps)) longest /= 2;
      const parts = Math.max(1, Math.ceil((end - from) / longest - 1e-6));
      const even = (end - from) / parts;
      // Steps that differ only by rounding share their matrix.
      const last = steps.at(-1)?.length ?? 0;
      const length = Math.abs(last / even - 1) < 1e-9 ? last : even;
      const iteration = iterationFor(length);
      if (!(from + length > from && iteration.sweeps <= MOST.sweeps)) break;
      steps.push({ from, length, iteration });
      if (parts === 1) return { steps, arrives: true };
      from += length;
    }
    return { steps, arrives: false };
  }
}
