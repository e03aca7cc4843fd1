import { wrap } from "comlink";
import { VfemError } from "../../support/errors.ts";
import { toError } from "./failure.ts";
import { meshToId } from "./held-mesh.ts";
import type { InputOf, OutputOf, ProgressOf, TaskName } from "./tasks.ts";
import type { ProgressMessage, Reply, WorkerApi } from "./worker.ts";

/** How long aborted work may keep the worker before the worker is replaced. */
const GRACE_MS = 3000;

export interface TaskOptions<Progress> {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Called when the worker was lost and the task starts again in a new one. */
  onRestart?: () => void;
}

interface Job {
  onProgress?: (progress: never) => void;
  onLoss: () => void;
}

/** One worker, from its start to its end. */
export class Engine {
  ended = false;
  private readonly worker = new Worker(new URL("./worker.ts", import.meta.url), {
    type: "module",
    name: "vfem engine",
  });
  private readonly api = wrap<WorkerApi>(this.worker);
  private readonly jobs = new Map<number, Job>();
  private lastJob = 0;
  private readonly started: Promise<unknown>;

  constructor() {
    this.worker.addEventListener("error", () => this.end());
    this.worker.addEventListener("message", ({ data }: MessageEvent<ProgressMessage>) => {
      this.jobs.get(data.job)?.onProgress?.(data.progress as never);
    });
    const lock = `vfem-worker-${Math.random()}`;
    const held = this.api.holdLock(lock);
    // Outside a secure context there are no locks, and only an abort that goes unanswered reveals a death.
    held.then(() => navigator.locks.request(lock, () => this.end())).catch(() => {});
    this.started = Promise.allSettled([held]);
  }

  end(): void {
    this.ended = true;
    this.worker.terminate();
    for (const job of this.jobs.values()) job.onLoss();
  }

  /** The worker's reply, or undefined if it ended first. */
  async run(name: TaskName, input: unknown, { signal, onProgress }: TaskOptions<never>) {
    const job = ++this.lastJob;
    const lost = new Promise<undefined>((resolve) =>
      this.jobs.set(job, { onProgress, onLoss: () => resolve(undefined) }),
    );
    let watchdog: ReturnType<typeof setTimeout> | undefined;
    const abort = () => {
      void this.api.abort(job);
      watchdog = setTimeout(() => this.end(), GRACE_MS);
    };
    try {
      // A worker that is still loading on a slow line is not one that hangs.
      await Promise.race([this.started, lost]);
      signal?.throwIfAborted();
      signal?.addEventListener("abort", abort);
      const send = (sent: unknown) => Promise.race([this.api.run(job, name, sent), lost]);
      const reply = await send(meshToId(input));
      if (reply !== "mesh wanted") return reply;
      signal?.throwIfAborted();
      return (await send(input)) as Reply | undefined;
    } finally {
      clearTimeout(watchdog);
      signal?.removeEventListener("abort", abort);
      this.jobs.delete(job);
    }
  }
}

let engine: Engine | undefined;

/** Starts the worker if none is alive. */
export function startEngine(): Engine {
  if (!engine || engine.ended) engine = new Engine();
  return engine;
}

/** Runs a task in the worker, and once more in a new one if that is lost. Rejects with a VfemError or the abort's reason. */
export async function runTask<Name extends TaskName>(
  name: Name,
  input: InputOf<Name>,
  options: TaskOptions<ProgressOf<Name>> = {},
): Promise<OutputOf<Name>> {
  for (let attempt = 0; attempt < 2; attempt++) {
    if (attempt > 0) options.onRestart?.();
    const reply = await startEngine().run(name, input, options);
    options.signal?.throwIfAborted();
    if (reply && "failure" in reply) throw toError(reply.failure);
    if (reply) return reply.output as OutputOf<Name>;
  }
  throw new VfemError(
    "backend",
    "The solver stopped twice on this problem. It may have run out of memory, so try a coarser mesh. Your problem is safe.",
  );
}
