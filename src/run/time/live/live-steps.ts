import type { CourseReport, StandIn } from "../../../fem/time/course.ts";
import type { Schedule } from "../../../fem/time/schedule.ts";
import type { State } from "../../../fem/time/state.ts";
import type { Stepper } from "../../../fem/time/stepper.ts";
import { Channel } from "../../../gpu/channel.ts";
import type { Gpu } from "../../../gpu/device.ts";
import { VfemError } from "../../../support/errors.ts";
import { formatNumber, plural } from "../../../support/words.ts";
import { audit } from "./audit.ts";
import { cpuIsQuicker, isDeviceFault } from "./choice.ts";
import { type Crossed, Crossing } from "./crossing.ts";
import { Resident } from "./resident.ts";

/** Frames 1, 2, 4, … after a change of the equations are audited, and then one in so many, and the last. */
export const AUDIT_EVERY = 32;

/** After so many frames in a row that the device could not cross, or was slower at, the CPU keeps the run. */
const PATIENCE = 4;

/** As a share of a frame. A jump in the data this near to one counts as inside it. */
const NEAR = 1e-9;

const sentence = (clause: string) => `${clause[0].toUpperCase()}${clause.slice(1)}.`;

/** Steps a run on the device, for as long as audits in f64 agree. Frames that it cannot cross are left to the CPU. */
export class LiveSteps implements StandIn {
  private readonly channel: Channel;
  private readonly schedule: Schedule;
  private readonly crossing: Crossing;
  /** Set if the backend is for it to choose. */
  private readonly weighs: boolean;
  private resident: Resident | undefined;
  /** The last state that is known to be good. */
  private trusted: State | undefined;
  private readonly counts = { byCpu: 0, sweeps: 0, rounds: 0, sinceChange: 0, failures: 0, slow: 0 };
  /** Whether the state owes anything to the device's steps, and did so when it was last trusted. */
  private readonly stepped = { now: false, whenTrusted: false };
  /** Set once the CPU has the run for good. */
  private ended: { reason: string; notes: string[] } | undefined;

  constructor(gpu: Gpu, schedule: Schedule, weighs: boolean) {
    this.channel = new Channel(gpu);
    this.schedule = schedule;
    this.crossing = new Crossing(schedule);
    this.weighs = weighs;
  }

  async settle(stepper: Stepper, stride: number): Promise<boolean> {
    const { system, state: given } = stepper;
    if (this.ended || this.meetsJump(stepper, given.time, NEAR * stride)) return false;
    const state = await this.attempt(given.time, async () => {
      const [u, values] = [given.u.slice(), system.prescribed(given.time)];
      for (const k of system.held) u[k] = values[k];
      const start = { ...given, u };
      return this.crossing.settle(await this.residentFor(stepper, start), start);
    });
    if (!state) return false;
    stepper.restart(state);
    stepper.stages.scales.see(state.u);
    this.trust(state);
    return true;
  }

  async cross(stepper: Stepper, end: number): Promise<State | undefined> {
    if (this.ended) return undefined;
    const { counts } = this;
    const { time } = stepper.state;
    const jumps = this.meetsJump(stepper, end, NEAR * (end - time));
    const crossed = jumps ? undefined : await this.attempt(time, () => this.audited(stepper, end));
    if (crossed) return this.count(stepper, crossed);
    counts.byCpu++;
    this.trusted = undefined;
    if (!this.ended && !jumps && ++counts.failures >= PATIENCE)
      this.handOver(time, `the device found no steps for ${PATIENCE} frames in a row`);
    return undefined;
  }

  amend(report: CourseReport): CourseReport {
    const { ended, counts, channel } = this;
    const verified = report.verified && !this.stepped.now;
    if (ended) return { ...report, verified, backendReason: ended.reason, notes: [...ended.notes, ...report.notes] };
    const helped = `The CPU took ${plural(counts.byCpu, "frame")}, where the data jump or the device found no steps.`;
    return {
      ...report,
      backend: "gpu",
      adapter: channel.gpu.adapter,
      deviceWork: { ...channel.work },
      backendReason: "WebGPU takes the steps of this preview, and the CPU audits them.",
      method: "chebyshev",
      preconditioner: "jacobi",
      iterations: counts.sweeps,
      rounds: counts.rounds,
      verified: false,
      notes: [...(counts.byCpu > 0 ? [helped] : []), ...report.notes],
    };
  }

  dispose(): void {
    this.resident?.dispose();
    this.resident = undefined;
    this.trusted = undefined;
    this.channel.close();
  }

  private meetsJump({ signals, state }: Stepper, end: number, near: number): boolean {
    return signals.nextJump(state.time - near, end + near) !== undefined;
  }

  private trust(state: State): void {
    this.trusted = state;
    this.stepped.whenTrusted = this.stepped.now;
  }

  private async residentFor(stepper: Stepper, state: State): Promise<Resident> {
    if (this.resident?.stepper === stepper) return this.resident;
    this.resident?.dispose();
    this.resident = undefined;
    this.resident = await Resident.of(stepper, state, this.channel);
    this.counts.sinceChange = 0;
    return this.resident;
  }

  /** After a failed audit, the stepper is back at the last good state. */
  private async audited(stepper: Stepper, end: number): Promise<Crossed | undefined> {
    // The CPU may have left its data bound to one side of a jump.
    stepper.system.window = { from: -Infinity, to: Infinity };
    const resident = await this.residentFor(stepper, stepper.state);
    if (!this.trusted) this.trust(stepper.state);
    const frame = this.counts.sinceChange + 1;
    const due = (frame & (frame - 1)) === 0 || frame % AUDIT_EVERY === 0 || end === this.schedule.to;
    const crossed = await this.crossing.cross(resident, end, due);
    if (!crossed?.last) return crossed;
    const fault = await audit(stepper, resident.spectrum, crossed.last);
    if (!fault) {
      this.stepped.now = true;
      this.trust(crossed.state);
      return crossed;
    }
    const trusted = this.trusted as State;
    const shown = trusted.time < stepper.state.time ? ". The frames in between may be off" : "";
    stepper.restart(trusted);
    this.stepped.now = this.stepped.whenTrusted;
    this.handOver(trusted.time, `the device failed its audit at t = ${formatNumber(end)}: ${fault}${shown}`);
    return undefined;
  }

  private count({ tally, system, state: { time } }: Stepper, crossed: Crossed): State {
    const { counts } = this;
    const { lengths, rejected, sweeps, rounds, seconds, state } = crossed;
    tally.steps += lengths.length;
    tally.rejected += rejected;
    tally.shortest = lengths.reduce((least, length) => Math.min(least, length), tally.shortest);
    tally.longest = lengths.reduce((most, length) => Math.max(most, length), tally.longest);

    counts.sinceChange++;
    counts.sweeps += sweeps;
    counts.rounds += rounds;
    counts.failures = 0;
    this.stepped.now = true;
    // A stage has two rounds as a rule.
    const slow = this.weighs && cpuIsQuicker(this.channel.gpu, system, rounds / 2, seconds);
    counts.slow = slow ? counts.slow + 1 : 0;
    if (counts.slow >= PATIENCE && crossed.last) {
      const reason = `The CPU is quicker here, and took the run from WebGPU after t = ${formatNumber(time)}.`;
      this.ended = { reason, notes: [] };
      this.dispose();
    }
    return state;
  }

  /** A fault of the device ends its part. Any other refusal is for the CPU to meet again, and to explain. */
  private async attempt<T>(time: number, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof VfemError)) throw error;
      if (isDeviceFault(error)) this.handOver(time, error.reason);
      return undefined;
    }
  }

  private handOver(time: number, cause: string): void {
    const note = sentence(`the CPU has taken the steps from t = ${formatNumber(time)}, because ${cause}`);
    this.ended = { reason: "The CPU took over from WebGPU.", notes: [note] };
    this.dispose();
  }
}
