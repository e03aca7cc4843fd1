import { DIVERGED, NOT_DEFINITE, type Outcome, type Request } from "../solver/inner.ts";
import { VfemError } from "../support/errors.ts";
import { clamp } from "../support/numbers.ts";
import { plural } from "../support/words.ts";
import { wordsOf } from "./channel.ts";
import { profileOf } from "./costs.ts";
import type { Recurrence } from "./methods.ts";
import type { Workspace } from "./workspace.ts";

/** The layout of Record in shaders/krylov.wgsl. It fits the 16 KiB that any device can bind as a uniform. */
const SCALARS = 9;
const HISTORY = 4000;
const FAILURES = [undefined, undefined, NOT_DEFINITE, DIVERGED];

export const STATE_LENGTH = SCALARS + HISTORY;

/** A read-back can cost 100 ms, so a long solve queues at least this many iterations for each. */
export const LEAST_BATCH = 80;
/** Beyond that, batches grow until progress is reported about this often. */
const BATCH_SECONDS = 0.5;
/** Windows resets a device that one submission keeps busy for 2 s, so a batch goes in pieces of about this length. */
const SUBMISSION_SECONDS = 0.05;
/** An iteration that is queued after the last costs next to nothing, and one too few costs a wait. */
const SPARE = { share: 1.5, iterations: 3 };

/** A buffer to be read with whatever is read next, which spares it a wait of its own. `check` may throw. */
export interface Rider {
  buffer: GPUBuffer;
  check(contents: Float32Array): void;
}

export interface Habits {
  /** The iterations to queue first, while nothing is known of the rate. */
  firstBatch: number;
  /** So many iterations that do not halve the residual are a stall. */
  stall: number;
}

/** Runs a recurrence on the device, with as few waits as it can. */
export class Krylov {
  readonly recurrence: Recurrence;
  /** The iterations that a factor of ten has taken of late. */
  perDecade: number | undefined;
  rider: Rider | undefined;
  private readonly workspace: Workspace;
  private readonly habits: Habits;
  /** Of one iteration: by the model, until it has been timed. */
  private seconds: number;

  constructor(workspace: Workspace, recurrence: Recurrence, habits: Habits) {
    const { bandwidth, dispatch } = profileOf(workspace.channel.gpu);
    this.workspace = workspace;
    this.recurrence = recurrence;
    this.habits = habits;
    this.seconds = recurrence.iteration.reduce((sum, { bytes }) => sum + dispatch + bytes / bandwidth, 0);
  }

  /** Resets the state and queues the start of a solve whose right-hand side is in place. */
  begin(wanted: number, most: number): Promise<void> {
    const { workspace, recurrence } = this;
    const words = new Uint32Array(SCALARS);
    words[2] = Math.min(most, 2 ** 31);
    new Float32Array(words.buffer)[3] = wanted;
    workspace.write(recurrence.state, words);
    return workspace.submit(recurrence.start, { clear: recurrence.clear });
  }

  async queue(iterations: number): Promise<void> {
    const piece = Math.max(1, Math.floor(SUBMISSION_SECONDS / this.seconds));
    for (let queued = 0; queued < iterations; queued += piece)
      await this.workspace.submit(this.recurrence.iteration, { times: Math.min(piece, iterations - queued) });
  }

  read<T>(buffers: GPUBuffer[], use: (contents: Float32Array[]) => T): Promise<T> {
    const { rider } = this;
    this.rider = undefined;
    return this.workspace.channel.read(rider ? [...buffers, rider.buffer] : buffers, (contents) => {
      rider?.check(contents[buffers.length]);
      return use(contents);
    });
  }

  /**
   * Queues iterations in batches until the device says that it has stopped. The `outputs` come back with every batch,
   * so that the last needs no further wait, and `use` gets those of the last.
   */
  async solve(request: Request, outputs: GPUBuffer[], use: (contents: Float32Array[]) => void): Promise<Outcome> {
    const { workspace, recurrence, habits } = this;
    const { work } = workspace.channel;
    await this.begin(request.reduction, request.maxIterations);
    let [iterations, reduction] = [0, 1];
    let best = { iterations, reduction };
    let batch = this.firstBatch(request);
    for (;;) {
      await this.queue(batch);
      const waited = work.waitSeconds;
      const state = await this.read([recurrence.state, ...outputs], ([state, ...contents]) => {
        if (wordsOf(state)[0] !== 0) use(contents);
        return state.slice();
      });
      const [status, done] = wordsOf(state);
      for (; iterations < done; iterations++) {
        reduction = state[SCALARS + (iterations % HISTORY)];
        if (!Number.isFinite(reduction)) return { iterations, failure: DIVERGED };
        if (reduction < best.reduction / 2) best = { iterations, reduction };
        request.record(reduction);
      }
      await request.pace();
      if (status !== 0) {
        if (reduction < 0.1 && reduction > 0) this.perDecade = iterations / -Math.log10(reduction);
        // In f32 a definite matrix can look indefinite late in a round. What was gained until then is kept.
        const failure = FAILURES[status] === NOT_DEFINITE && iterations > 0 ? undefined : FAILURES[status];
        return { iterations, reduction, failure };
      }
      if (iterations - best.iterations > habits.stall)
        throw new VfemError("backend", `its residual did not fall in ${plural(habits.stall, "iteration")}`);
      this.seconds = (work.waitSeconds - waited) / batch;
      batch = Math.min(2 * batch, this.longestBatch());
    }
  }

  private longestBatch(): number {
    return clamp(Math.ceil(BATCH_SECONDS / this.seconds), LEAST_BATCH, HISTORY);
  }

  private firstBatch({ reduction, maxIterations }: Request): number {
    const likely =
      this.perDecade && Math.ceil(SPARE.share * this.perDecade * -Math.log10(reduction)) + SPARE.iterations;
    return Math.max(1, Math.min(likely ?? this.habits.firstBatch, this.longestBatch(), maxIterations));
  }
}
