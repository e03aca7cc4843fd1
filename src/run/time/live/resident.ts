import { Assembler } from "../../../assembly/assemble.ts";
import type { Program } from "../../../expression/compile.ts";
import { evaluate } from "../../../expression/evaluate.ts";
import { discretize } from "../../../fem/discretize.ts";
import type { State } from "../../../fem/time/state.ts";
import type { Stepper } from "../../../fem/time/stepper.ts";
import type { Channel } from "../../../gpu/channel.ts";
import { type Batch, March, type Marched, type Verdict } from "../../../gpu/live/march.ts";
import type { Reaction } from "../../../gpu/live/reactions.ts";
import { massFloor, type Operator, Spectrum } from "../../../gpu/live/spectrum.ts";
import { instantsOf } from "../../../gpu/live/stages.ts";
import { extentsOf } from "../../../solver/preview.ts";
import { reactionsOf } from "../../../solver/system.ts";
import { LEFT, ROUNDING } from "./audit.ts";
import { obstacle, split } from "./split.ts";

/** A field that is this many times its range away from 0, as 300.0001 K is, goes to the device without its offset. */
const FAR = 4;

/** The middle of each field's range. */
const middlesOf = (u: Float64Array, fixed: Uint8Array, m: number): number[] =>
  extentsOf(u, fixed, m).map(({ low, high }) => (low + high) / 2);

export interface Taken extends Verdict {
  /** If they were asked for, and every step was kept. */
  state?: State;
  before?: Pick<State, "u" | "v">;
}

/** What to take, and how strictly. `wanted` is how many of the last two states to read. */
export interface Order extends Pick<Batch, "tableau" | "steps" | "rounds"> {
  end: number;
  wanted: 0 | 1 | 2;
  scales: number[];
  limits: { error: number; left: number; leftOfMotion?: number };
}

/** A stepper's statement on the device. It converts between the CPU's states and the device's. */
export class Resident {
  readonly stepper: Stepper;
  readonly spectrum: Spectrum;
  /** The CPU's state that the device has, if there is such. */
  state: State | undefined;
  private readonly march: March;
  private readonly marched: Pick<Marched, "units" | "moving">;
  private readonly signals: Program[];
  private centres: number[] = [];

  private constructor(stepper: Stepper, channel: Channel, marched: Marched, spectrum: Spectrum, signals: Program[]) {
    this.stepper = stepper;
    this.spectrum = spectrum;
    this.march = March.on(channel, marched);
    this.marched = { units: marched.units, moving: marched.moving };
    this.signals = signals;
  }

  /** Throws a `backend` error if the device cannot take it. */
  static async of(stepper: Stepper, state: State, channel: Channel): Promise<Resident> {
    const { system, stages } = stepper;
    const { statement, layout, m } = system;
    const { fixed } = layout;
    const { ofComponent: orders, ofUnknown, constrained } = stages.orders;
    if (constrained || ofUnknown.some((order, k) => order !== orders[k % m] && !fixed[k]))
      throw obstacle("a derivative in time is missing in a part of the domain");
    const leaders = layout.form.ties?.leaders;
    if (leaders?.some((leader, k) => leader !== leaders[k - (k % m)]))
      throw obstacle("its fields are not all periodic alike");
    // A node that follows another reads that one's values, and adds to its equations.
    const tied = ({ support, ...reaction }: Reaction): Reaction => ({
      ...reaction,
      support: leaders ? { ...support, nodes: support.nodes.map((node) => leaders[node * m]) } : support,
    });
    const { lasting, signals, reactions } = split(statement);
    const linear = await new Assembler().assemble(discretize(lasting).form, stages.pace);
    const masses = (await system.masses(state)).map((mass) => mass?.matrix);
    const dimension = Math.max(...layout.form.patches.map((patch) => patch.dimension));
    // Beside the axis, the weight of a body of revolution varies much within a cell.
    const floor = massFloor(dimension, statement.degrees[0]) / (statement.mesh.axisymmetric ? 2 : 1);
    const operator: Operator = { matrices: [linear.matrix, ...masses], orders, fixed, floor };
    const spectrum = new Spectrum(operator);
    const scales = stages.scales.with(state.u);
    const offsets = middlesOf(state.u, fixed, m).map((middle, a) =>
      Math.abs(middle) > FAR * scales[a] ? Math.fround(middle) : 0,
    );
    const atOffsets = new Float64Array(fixed.length).map((_, k) => offsets[k % m]);
    const marched = {
      mesh: statement.mesh,
      operator,
      load: reactionsOf(linear, atOffsets).map((force) => -force),
      reactions: reactions().map(tied),
      units: { offsets, factors: spectrum.masses.map((mass) => 1 / mass) },
      moving: system.boundaryMoves ? system.held : new Uint32Array(),
    };
    return new Resident(stepper, channel, marched, spectrum, signals);
  }

  get capacity(): number {
    return this.march.capacity;
  }

  write(state: State): void {
    const { layout, m } = this.stepper.system;
    const { offsets } = this.marched.units;
    const n = state.u.length;
    const values = new Float32Array(3 * n);
    for (let k = 0; k < n; k++) values[k] = state.u[k] - offsets[k % m];
    values.set(state.v, n);
    values.set(state.a, 2 * n);
    for (const k of this.stepper.system.held)
      if (this.marched.moving.length === 0) values[n + k] = values[2 * n + k] = 0;
    this.march.write(values);
    this.centres = middlesOf(state.u, layout.fixed, m).map((middle, a) => middle - offsets[a]);
    this.state = state;
  }

  async take({ end, wanted, scales, limits, ...plan }: Order): Promise<Taken> {
    const times = instantsOf(plan.tableau, plan.steps);
    const samples = { count: times.length, dim: 0, points: new Float64Array(), variable: () => times };
    const batch = {
      ...plan,
      signals: this.signals.map((program) => evaluate(program, samples)),
      prescribed: this.prescribedAt(times),
      limits: { leftOfMotion: LEFT.ofMotion, ...limits, rounding: ROUNDING, scales, centres: this.centres },
    };
    const read: Pick<Taken, "state" | "before"> = {};
    this.state = undefined;
    const verdict = await this.march.run(batch, wanted, (now, before) => {
      const n = now.length / 3;
      const part = (values: Float32Array, k: number) => new Float64Array(values.subarray(k * n, (k + 1) * n));
      read.state = { time: end, u: this.withOffsets(part(now, 0)), v: part(now, 1), a: part(now, 2) };
      read.before = before && { u: this.withOffsets(part(before, 0)), v: part(before, 1) };
    });
    if (read.state) {
      const { system } = this.stepper;
      const values = system.prescribed(end);
      for (const k of system.held) read.state.u[k] = values[k];
    }
    this.state = read.state;
    return { ...verdict, ...read };
  }

  dispose(): void {
    this.march.dispose();
  }

  private withOffsets(u: Float64Array): Float64Array {
    const { offsets } = this.marched.units;
    for (const [a, offset] of offsets.entries())
      for (let k = a; offset !== 0 && k < u.length; k += offsets.length) u[k] += offset;
    return u;
  }

  private prescribedAt(times: Float64Array): Float32Array {
    const { system, stages } = this.stepper;
    const { moving, units } = this.marched;
    const values = new Float32Array(3 * times.length * moving.length);
    const highest = moving.length > 0 ? Math.max(...stages.orders.ofComponent) : -1;
    for (const [stage, time] of times.entries()) {
      for (let order = 0; order <= highest; order++) {
        const [all, first] = [system.prescribed(time, order), (3 * stage + order) * moving.length];
        for (const [h, k] of moving.entries()) values[first + h] = all[k] - (order ? 0 : units.offsets[k % system.m]);
      }
    }
    return values;
  }
}
