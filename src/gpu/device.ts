import type { Adapter } from "../solver/report.ts";
import { messageOf, VfemError } from "../support/errors.ts";
import { plural } from "../support/words.ts";

/** What things cost on one machine. Times are in seconds. */
export interface Profile {
  /** From asking an idle device for a number to having it. */
  wait: number;
  /** Of one pipeline. */
  compile: number;
  /** Of a kernel that has nothing to do. */
  dispatch: number;
  /** Bytes a second. */
  bandwidth: number;
  /** The CPU's time for each stored number in a sparse product. */
  product: number;
}

export interface Gpu {
  device: GPUDevice;
  adapter: Adapter;
  /** Absent until it has been measured. */
  profile?: Profile;
  lost?: boolean;
}

/** Gives an adapter, or throws the reason why there is none. `software` says whether a software one is welcome. */
export type AdapterSource = (software: boolean) => Promise<GPUAdapter>;

async function browserAdapter(software: boolean): Promise<GPUAdapter> {
  const gpu = globalThis.navigator?.gpu;
  if (!gpu) {
    if (globalThis.isSecureContext === false)
      throw new Error("WebGPU needs a page served over https or from localhost");
    throw new Error("WebGPU is not available here");
  }
  const adapter =
    (await gpu.requestAdapter({ powerPreference: "high-performance" })) ??
    (software ? await gpu.requestAdapter({ forceFallbackAdapter: true }) : null);
  if (!adapter) throw new Error("WebGPU offers no adapter here");
  return adapter;
}

let source: AdapterSource = browserAdapter;
/** By whether software is welcome. A refusal of `auto` is kept too, since asking again costs time at every edit. */
const opened = new Map<boolean, Promise<Gpu>>();

/** How long a device is left alone after its first loss, its second, and so on. A reset freezes the whole screen. */
const REST_SECONDS = [0, 10, 60, 600];
const losses = { count: 0, restUntil: 0 };

function countLoss(): void {
  losses.restUntil = Date.now() + 1000 * REST_SECONDS[Math.min(losses.count++, REST_SECONDS.length - 1)];
}

/** Why no device may be opened just now, as a clause, if that is so. */
export function resting(): string | undefined {
  const seconds = Math.ceil((losses.restUntil - Date.now()) / 1000);
  if (seconds <= 0) return undefined;
  return `the device has been lost ${losses.count} times, and is left alone for another ${plural(seconds, "second")}`;
}

/** Takes adapters from elsewhere than `navigator.gpu`. */
export function setAdapterSource(replacement: AdapterSource): void {
  source = replacement;
  Object.assign(losses, { count: 0, restUntil: 0 });
  opened.clear();
}

function describe({ info }: GPUAdapter): Adapter {
  const words = [info.vendor, info.architecture, info.device, info.description].filter(Boolean);
  const software =
    info.isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|basic render|\bwarp\b/i.test(words.join(" "));
  return { name: words.slice(0, 2).join(" ") || "unnamed adapter", software };
}

async function open(software: boolean): Promise<Gpu> {
  const found = await source(software);
  const adapter = describe(found);
  if (adapter.software && !software) throw new Error(`the only WebGPU adapter (${adapter.name}) runs in software`);
  // Only the sizes of buffers go beyond the default limits, and only where the adapter offers more.
  const { maxBufferSize, maxStorageBufferBindingSize } = found.limits;
  const device = await found
    .requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } })
    .catch(async () => (await source(software)).requestDevice());
  return { device, adapter };
}

/** The shared device; a new one after a loss. Throws a `backend` error whose reason is a clause. */
export async function acquireGpu(software: boolean): Promise<Gpu> {
  let pending = opened.get(software);
  if (!pending) {
    const rest = resting();
    if (rest) throw new VfemError("backend", rest);
    const fresh = open(software);
    const forget = () => opened.get(software) === fresh && opened.delete(software);
    fresh.then(
      async (gpu) => {
        await gpu.device.lost;
        gpu.lost = true;
        // One that was released on purpose is forgotten already.
        if (forget()) countLoss();
      },
      () => software && forget(),
    );
    opened.set(software, fresh);
    pending = fresh;
  }
  return pending.catch((error) => Promise.reject(new VfemError("backend", messageOf(error))));
}

/** Destroys the shared device, so that a Node process can end. */
export async function releaseGpu(): Promise<void> {
  const all = await Promise.allSettled([...opened.values()]);
  opened.clear();
  for (const outcome of all) {
    if (outcome.status !== "fulfilled") continue;
    outcome.value.lost = true;
    outcome.value.device.destroy();
  }
}
