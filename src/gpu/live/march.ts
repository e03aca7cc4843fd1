import type { Mesh } from "../../mesh/mesh.ts";
import { FREE } from "../../solver/system.ts";
import type { Tableau } from "../../solver/tableau.ts";
import { type Channel, wordsOf } from "../channel.ts";
import { profileOf } from "../costs.ts";
import type { Shader } from "../shaders.ts";
import { type Dispatch, Workspace } from "../workspace.ts";
import { Corrections } from "./corrections.ts";
import { type Reaction, reactionDispatches, type Units } from "./reactions.ts";
import type { Operator } from "./spectrum.ts";
import { type PlannedStep, planOf, STAGE_WORDS } from "./stages.ts";

/** M₂ u_tt + M₁ u_t + K u = load + reactions, for fields less their offsets. */
export interface Marched {
  mesh: Mesh;
  operator: Operator;
  load: Float64Array;
  reactions: Reaction[];
  units: Units;
  /** The unknowns whose Dirichlet values change in time. */
  moving: Uint32Array;
}

/** Steps that are queued together. */
export interface Batch {
  tableau: Tableau;
  steps: PlannedStep[];
  /** How often each stage is corrected: twice at least. */
  rounds: number;
  signals: Float64Array[];
  /** For each stage: u, u_t and u_tt of the moving unknowns. */
  prescribed: Float32Array;
  /** As Limits in shaders/live/verdict.wgsl. */
  limits: { error: number; left: number; leftOfMotion: number; rounding: number; scales: number[]; centres: number[] };
}

export interface Verdict {
  /** How many steps were kept. The one after those was refused, and the rest were not taken. */
  kept: number;
  /** For each step that was judged, over what is allowed: its error, and what its corrections left. */
  errors: number[];
  lags: number[];
  /** How far each field was from its centre in the last of them. */
  reach: number[];
  /** What the steps should have cost a device of this profile, with the wait. */
  seconds: number;
}

/** As in shaders/live/verdict.wgsl. A correction before the last two is of no kind that counts. */
const PEAKS = { earlier: 0, last: 1, other: 5, kinds: 6 };
const LOG_HEAD = 3;
const MOST = { steps: 128, stages: 3, prescribed: 2 ** 22 };
/** Of one submission, far from the 2 s after which Windows resets a device. */
const PIECE_SECONDS = 0.05;

/** A problem in time on the device, with its state. It takes a batch of steps, and judges each, in one wait. */
export class March {
  /** The most steps in a batch. */
  readonly capacity: number;
  private readonly workspace: Workspace;
  private readonly m: number;
  private readonly buffers: Record<"kept" | "before" | "record" | "plan" | "limits" | "prescribed", GPUBuffer>;
  private readonly corrections: Corrections;
  private readonly kernels: Record<"cue" | "predict" | "forces" | "verdict", Dispatch[]>;
  /** By the parity of the sweeps, and the kind of peak. */
  private readonly correct: Record<string, Dispatch>[];

  /** The workspace becomes its own. */
  private constructor(workspace: Workspace, { mesh, operator, load: given, reactions, units, moving }: Marched) {
    const { fixed, orders } = operator;
    const [n, m] = [fixed.length, orders.length];
    const waves = orders.reduce((bits, order, a) => bits | ((order - 1) << a), 0);
    const perStep = 3 * MOST.stages * moving.length;
    this.workspace = workspace;
    this.m = m;
    this.capacity = Math.max(1, Math.min(MOST.steps, Math.floor(MOST.prescribed / perStep)));
    const zeros = (length: number) => workspace.zeros(length);
    this.buffers = {
      kept: zeros(3 * n),
      before: zeros(2 * n),
      record: zeros(LOG_HEAD + m + 2 * MOST.steps),
      plan: zeros(MOST.steps * MOST.stages * STAGE_WORDS),
      limits: zeros(4 + 4 * m),
      prescribed: zeros(this.capacity * perStep),
    };
    const { kept, before, record, plan, limits, prescribed } = this.buffers;
    const [stage, trial, slopes, peaks] = [STAGE_WORDS, 3 * n, MOST.stages * n, PEAKS.kinds * m].map(zeros);
    const free = workspace.upload(new Float32Array(n).map((_, k) => Number(fixed[k] === FREE)));
    const load = workspace.upload(new Float32Array(n).map((_, k) => given[k] * units.factors[k % m]));
    const forces = reactions.length > 0 ? zeros(n) : load;
    const shader: Shader = { family: "march", sizes: { WIDTH: m, WAVES: waves } };
    const kernel = (name: string, bound: Record<string, GPUBuffer>, items = 0) =>
      workspace.kernel(shader, name, bound, items && workspace.groupsFor(items, 5 * m));
    const single = (name: string, bound: Record<string, GPUBuffer>) => workspace.kernel(shader, name, bound);
    const state = { stage, kept, trial, slopes };
    const hold = () => kernel("hold", { stage, trial, prescribed, held: workspace.upload(moving) }, moving.length);
    const integrals = () =>
      reactionDispatches(workspace, { mesh, reactions, units, waves }, { stage, trial, load, forces });
    this.corrections = new Corrections(workspace, operator, units.factors, waves, { stage, trial, forces, free });
    this.kernels = {
      cue: [single("cue", { plan, record, cued: stage })],
      predict: [kernel("predict", state, n), ...(moving.length > 0 ? [hold()] : [])],
      forces: reactions.length > 0 ? integrals() : [],
      verdict: [
        kernel("measure", { ...state, peaks, free, limits }, n / m),
        single("judge", { record, peaks, limits }),
        kernel("keep", { kept, trial, before, record }, 3 * n),
      ],
    };
    this.correct = this.corrections.iterates.map((change) => {
      const as = (kind: number) =>
        kernel("correct", { ...state, change, peaks, kind: workspace.upload(Uint32Array.of(kind)) }, n / m);
      return { earlier: as(PEAKS.earlier), last: as(PEAKS.last), other: as(PEAKS.other) };
    });
  }

  static on(channel: Channel, marched: Marched): March {
    const workspace = new Workspace(channel);
    try {
      return new March(workspace, marched);
    } catch (error) {
      workspace.dispose();
      throw error;
    }
  }

  /** u, u_t and u_tt, one after another. */
  write(state: Float32Array): void {
    this.workspace.write(this.buffers.kept, state);
  }

  /**
   * `use` gets as many as are `wanted` of the state, and of u and u_t before the last step that was kept. They are gone
   * when it returns, and it is called only if every step was kept.
   */
  async run(batch: Batch, wanted: number, use: (...states: Float32Array[]) => void): Promise<Verdict> {
    const { workspace, buffers, m } = this;
    const { tableau, steps, signals, prescribed, limits } = batch;
    const { error, left, leftOfMotion, rounding, scales, centres } = limits;
    const fields = scales.flatMap((scale, a) => [scale, centres[a], 0, 0]);
    workspace.write(buffers.limits, Float32Array.of(error, left, leftOfMotion, rounding, ...fields));
    workspace.write(buffers.plan, planOf(tableau, steps, signals));
    workspace.write(buffers.record, new Uint32Array(LOG_HEAD));
    if (prescribed.length > 0) workspace.write(buffers.prescribed, prescribed);
    const seconds = await this.queue(this.dispatchesOf(batch));
    const read = [buffers.record, buffers.kept, buffers.before].slice(0, 1 + wanted);
    return workspace.channel.read(read, ([record, ...states]) => {
      const [, kept, refused] = wordsOf(record);
      const excess = [...record.subarray(LOG_HEAD + m, LOG_HEAD + m + 2 * (kept + refused))];
      const [errors, lags] = [0, 1].map((parity) => excess.filter((_, k) => k % 2 === parity));
      if (kept === steps.length && wanted > 0) use(...states);
      return { kept, errors, lags, reach: [...record.subarray(LOG_HEAD, LOG_HEAD + m)], seconds };
    });
  }

  dispose(): void {
    this.workspace.dispose();
  }

  private *dispatchesOf({ tableau, steps, rounds }: Batch): Generator<Dispatch> {
    const { kernels, corrections } = this;
    for (const [k, { length, iteration }] of steps.entries()) {
      const solve = corrections.by(iteration.sweeps);
      for (let stage = 0; stage < tableau.rows.length; stage++) {
        yield* kernels.cue;
        if (stage === 0 && length !== steps[k - 1]?.length) yield corrections.combine;
        yield* kernels.predict;
        for (let left = rounds - 1; left >= 0; left--) {
          // A stage that stands still has the same fields in every round.
          if (length > 0 || left === rounds - 1) yield* kernels.forces;
          yield* solve;
          yield this.correct[iteration.sweeps % 2][["last", "earlier"][left] ?? "other"];
        }
      }
      yield* kernels.verdict;
    }
  }

  /** Submits in pieces, and gives the modelled time of them all. */
  private async queue(dispatches: Iterable<Dispatch>): Promise<number> {
    const { workspace } = this;
    const { dispatch, bandwidth, wait } = profileOf(workspace.channel.gpu);
    let [total, submitted] = [0, 0];
    const piece: Dispatch[] = [];
    for (const next of dispatches) {
      piece.push(next);
      total += dispatch + next.bytes / bandwidth;
      if (total - submitted < PIECE_SECONDS) continue;
      await workspace.submit(piece.splice(0));
      submitted = total;
    }
    await workspace.submit(piece);
    return total + wait;
  }
}
