import type { DeviceWork } from "../solver/report.ts";
import { messageOf, VfemError } from "../support/errors.ts";
import type { Gpu } from "./device.ts";

/** The values of GPUBufferUsage and GPUMapMode, which are not globals in Node. */
export const [MAP_READ, COPY_SRC, COPY_DST, UNIFORM, STORAGE] = [1, 4, 8, 64, 128];

const megabytes = (bytes: number) => `${Math.ceil(bytes / 2 ** 20)} MiB`;

export const noWork = (): DeviceWork => ({ dispatches: 0, readBacks: 0, waits: 0, waitSeconds: 0 });

export const refusal = (message: string): VfemError =>
  new VfemError("backend", `the device refused a request (${message.split("\n")[0]})`);

/** One solver's line to the shared device. Any fault comes out as a `backend` error, by the next wait at the latest. */
export class Channel {
  readonly gpu: Gpu;
  work = noWork();
  private readonly faults: Promise<GPUError | null>[] = [];
  private staging: GPUBuffer | undefined;

  constructor(gpu: Gpu) {
    this.gpu = gpu;
  }

  /** Error scopes are a stack on a shared device, so none may stay open across an await. */
  guarded<T>(action: (device: GPUDevice) => T): T {
    const { device } = this.gpu;
    const filters = ["validation", "internal", "out-of-memory"] as const;
    for (const filter of filters) device.pushErrorScope(filter);
    try {
      return action(device);
    } catch (error) {
      throw refusal(messageOf(error));
    } finally {
      for (const _ of filters) this.faults.push(device.popErrorScope().catch(() => null));
    }
  }

  create(size: number, usage: number): GPUBuffer {
    const { maxBufferSize, maxStorageBufferBindingSize } = this.gpu.device.limits;
    const most = usage & STORAGE ? Math.min(maxBufferSize, maxStorageBufferBindingSize) : maxBufferSize;
    if (size > most) {
      throw new VfemError(
        "backend",
        `a buffer of ${megabytes(size)} was refused: the device allows ${megabytes(most)}`,
      );
    }
    return this.guarded((device) => device.createBuffer({ size: Math.max(size, 4), usage }));
  }

  /** Awaits something that is the device's to do, and counts the time. */
  async idle<T>(pending: Promise<T>): Promise<T> {
    const began = performance.now();
    const result = await pending;
    this.work.waitSeconds += (performance.now() - began) / 1000;
    return result;
  }

  /** Waits for the queue, and for anything else at the same time, and reports what went wrong. */
  async settle(also?: Promise<unknown>): Promise<void> {
    this.work.waits++;
    const done = this.gpu.device.queue.onSubmittedWorkDone().catch(() => undefined);
    const [faults] = await this.idle(Promise.all([Promise.all(this.faults.splice(0)), done, also]));
    const fault = faults.find(Boolean);
    if (fault) throw refusal(fault.message);
  }

  /** Reads all the buffers in one wait. `use` gets their numbers, which are gone when it returns. */
  async read<T>(buffers: GPUBuffer[], use: (contents: Float32Array[]) => T): Promise<T> {
    const ends: number[] = [];
    for (const { size } of buffers) ends.push((ends.at(-1) ?? 0) + size);
    const size = ends[ends.length - 1];
    if (!this.staging || this.staging.size < size) {
      const larger = this.create(size, MAP_READ | COPY_DST);
      this.staging?.destroy();
      this.staging = larger;
    }
    const { staging } = this;
    this.guarded((device) => {
      const encoder = device.createCommandEncoder();
      for (const [k, buffer] of buffers.entries())
        encoder.copyBufferToBuffer(buffer, 0, staging, ends[k] - buffer.size, buffer.size);
      device.queue.submit([encoder.finish()]);
    });
    this.work.readBacks++;
    const mapped = staging
      .mapAsync(MAP_READ, 0, size)
      .then(() => staging.getMappedRange(0, size))
      .catch(() => undefined);
    try {
      await this.settle(mapped);
      const bytes = await mapped;
      if (!bytes?.byteLength) throw new VfemError("backend", "the device was lost");
      return use(buffers.map(({ size }, k) => new Float32Array(bytes, ends[k] - size, size / 4)));
    } finally {
      staging.unmap();
    }
  }

  /** Frees the buffer that reads go through, and forgets faults that nobody waited for. */
  close(): void {
    this.staging?.destroy();
    this.staging = undefined;
    this.faults.length = 0;
  }
}

/** The same bits as whole numbers. */
export const wordsOf = ({ buffer, byteOffset, length }: Float32Array): Uint32Array =>
  new Uint32Array(buffer, byteOffset, length);
