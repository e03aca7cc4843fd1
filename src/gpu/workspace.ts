import { giveBack } from "../solver/spare.ts";
import { clamp } from "../support/numbers.ts";
import { type Channel, COPY_DST, COPY_SRC, refusal, STORAGE, UNIFORM } from "./channel.ts";
import { type Kernel, kernelOf, type Shader } from "./shaders.ts";

/** A kernel with its buffers, ready to queue any number of times. */
export interface Dispatch {
  kernel: Kernel;
  entries: GPUBindGroupEntry[];
  /** Made when it is first queued, since that needs the compiled pipeline. */
  bindGroup?: GPUBindGroup;
  groups: number;
  /** The size of all that it binds: about what it moves, if caches catch each repeated read. */
  bytes: number;
}

/** As in shaders/grid.wgsl. */
const GROUP = 64;
/** Enough to fill any device, and few enough for one workgroup to add up their partial sums. */
const ENOUGH_GROUPS = 2048;
const MOST_GROUPS = 65_535;
/** Barriers are dear in software, so there an invocation takes this many items. */
const ITEMS_IN_SOFTWARE = 16;

/**
 * The turns of loops that one invocation is given. Windows resets a device that stays busy for 2 s, and Mesa's lavapipe
 * silently leaves every loop once an invocation has made 65,535 turns in all.
 */
export const MOST_STEPS = 16_000;

/** Buffers that are freed together, and the kernels that use them. */
export class Workspace {
  readonly channel: Channel;
  private readonly buffers = new Set<GPUBuffer>();
  private readonly groupCounts = new Map<number, GPUBuffer>();

  constructor(channel: Channel) {
    this.channel = channel;
  }

  /** `length` numbers of four bytes, all 0. */
  zeros(length: number): GPUBuffer {
    const buffer = this.channel.create(4 * length, STORAGE | UNIFORM | COPY_SRC | COPY_DST);
    this.buffers.add(buffer);
    return buffer;
  }

  upload(data: Float32Array | Uint32Array): GPUBuffer {
    const buffer = this.zeros(data.length);
    this.write(buffer, data);
    return buffer;
  }

  /** Uploads an array that has no other use, so that its memory can serve the next. */
  hand(data: Float32Array | Uint32Array): GPUBuffer {
    const buffer = this.upload(data);
    giveBack(data);
    return buffer;
  }

  /** `offset` counts numbers. */
  write(buffer: GPUBuffer, data: Float32Array | Uint32Array, offset = 0): void {
    this.channel.guarded(({ queue }) =>
      queue.writeBuffer(buffer, 4 * offset, data.buffer, data.byteOffset, data.byteLength),
    );
  }

  copyOf(source: GPUBuffer): GPUBuffer {
    const copy = this.zeros(source.size / 4);
    this.encode((encoder) => encoder.copyBufferToBuffer(source, 0, copy, 0, source.size));
    return copy;
  }

  clear(buffer: GPUBuffer): void {
    this.encode((encoder) => encoder.clearBuffer(buffer));
  }

  /** Workgroups for so many items, each of which takes about so many turns of loops. */
  groupsFor(items: number, steps = 1): number {
    const liked = Math.max(this.channel.gpu.adapter.software ? ITEMS_IN_SOFTWARE : 1, items / GROUP / ENOUGH_GROUPS);
    const each = clamp(Math.floor(MOST_STEPS / steps), 1, liked);
    return clamp(Math.ceil(items / GROUP / each), 1, MOST_GROUPS);
  }

  /**
   * Binds buffers to the variables of those names. They must be exactly the ones that the kernel uses. Without
   * `groups` it is a kernel for one workgroup, which shares out no items.
   */
  kernel(shader: Shader, entryPoint: string, buffers: Record<string, GPUBuffer>, groups?: number): Dispatch {
    const kernel = this.channel.guarded((device) => kernelOf(device, shader, entryPoint));
    const all = Object.entries(groups ? { ...buffers, groupCount: this.groupCount(groups) } : buffers);
    return {
      kernel,
      entries: all.map(([name, buffer]) => ({ binding: kernel.bindings.get(name) as number, resource: { buffer } })),
      groups: groups ?? 1,
      bytes: all.reduce((sum, [, { size }]) => sum + size, 0),
    };
  }

  /** Queues the dispatches. It waits only for those that are still being compiled. */
  async submit(dispatches: Dispatch[], { times = 1, clear = [] as GPUBuffer[] } = {}): Promise<void> {
    const pending = dispatches.filter(({ kernel }) => !kernel.pipeline).map(({ kernel }) => kernel);
    if (pending.length > 0) await this.channel.idle(Promise.all(pending.map(({ compiled }) => compiled)));
    for (const { failure } of pending) if (failure !== undefined) throw refusal(failure);
    this.encode((encoder, device) => {
      for (const buffer of clear) encoder.clearBuffer(buffer);
      const pass = encoder.beginComputePass();
      for (let k = 0; k < times; k++) {
        for (const dispatch of dispatches) {
          const pipeline = dispatch.kernel.pipeline as GPUComputePipeline;
          dispatch.bindGroup ??= device.createBindGroup({
            layout: pipeline.getBindGroupLayout(0),
            entries: dispatch.entries,
          });
          pass.setPipeline(pipeline);
          pass.setBindGroup(0, dispatch.bindGroup);
          pass.dispatchWorkgroups(dispatch.groups);
        }
      }
      pass.end();
    });
    this.channel.work.dispatches += times * dispatches.length;
  }

  /** Work already submitted still sees the buffers. */
  free(...buffers: GPUBuffer[]): void {
    for (const buffer of buffers) {
      buffer.destroy();
      this.buffers.delete(buffer);
    }
  }

  dispose(): void {
    this.free(...this.buffers);
    this.groupCounts.clear();
  }

  /** Queues the commands that `record` gives the encoder. */
  encode(record: (encoder: GPUCommandEncoder, device: GPUDevice) => void): void {
    this.channel.guarded((device) => {
      const encoder = device.createCommandEncoder();
      record(encoder, device);
      device.queue.submit([encoder.finish()]);
    });
  }

  private groupCount(groups: number): GPUBuffer {
    const buffer = this.groupCounts.get(groups) ?? this.upload(Uint32Array.of(groups));
    this.groupCounts.set(groups, buffer);
    return buffer;
  }
}
