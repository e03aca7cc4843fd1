import { expose, transfer } from "comlink";
import { type Failure, toFailure } from "./failure.ts";
import { idToMesh } from "./held-mesh.ts";
import type { TaskContext } from "./task.ts";
import { type TaskName, taskNamed } from "./tasks.ts";

type Task = (input: unknown, context: TaskContext<unknown>) => unknown;

/** Sent on the worker's own port, so that it cannot arrive after the job's result. */
export interface ProgressMessage {
  job: number;
  progress: unknown;
}

export type Reply = { output: unknown } | { failure: Failure };

const running = new Map<number, AbortController>();

const api = {
  async run(job: number, name: TaskName, sent: unknown): Promise<Reply | "mesh wanted"> {
    const whole = idToMesh(sent);
    if (!whole) return "mesh wanted";
    const controller = new AbortController();
    running.set(job, controller);
    const report = (progress: unknown) => postMessage({ job, progress } satisfies ProgressMessage);
    const given = new Set<ArrayBufferLike>();
    const giveAway = (arrays: Float64Array[]) => {
      for (const { buffer } of arrays) given.add(buffer);
    };
    try {
      const task = (await taskNamed(name)) as Task;
      const output = await task(whole.input, { signal: controller.signal, report, giveAway });
      return transfer({ output }, [...given]);
    } catch (error) {
      return { failure: toFailure(error) };
    } finally {
      running.delete(job);
    }
  },

  abort(job: number): void {
    running.get(job)?.abort();
  },

  /** Takes a lock and keeps it. A worker that dies fires no event, but the browser frees its locks. */
  holdLock(name: string): Promise<void> {
    return new Promise((held, refused) => {
      navigator.locks.request(name, () => new Promise(() => held())).catch(refused);
    });
  },
};

export type WorkerApi = typeof api;

expose(api);
