import { existsSync, realpathSync } from "node:fs";
import { constants } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { setAdapterSource } from "../gpu/device.ts";

const DRIVER = "vk_swiftshader_icd.json";
const LOADER = "libvulkan.so.1";
const BROWSER_FOLDERS = [
  "/usr/lib/chromium",
  "/usr/lib/chromium-browser",
  "/usr/lib64/chromium-browser",
  "/opt/google/chrome",
];
const GPU_DEVICES = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"];
const RTLD_NODELETE = 0x1000;

/** Chromium ships SwiftShader, a Vulkan driver in software, and a Vulkan loader beside its executable. */
function findSwiftShader(): string | undefined {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const browsers = [process.env.VK_ICD_FILENAMES ?? "", process.env.VFEM_BROWSER ?? "", ...onPath];
  const folders = browsers.filter((path) => existsSync(path)).map((path) => dirname(realpathSync(path)));
  return [...folders, ...BROWSER_FOLDERS].find((folder) => existsSync(join(folder, DRIVER)));
}

/** Dawn asks for the loader by name, and finds one that is already in the process. */
function offerSwiftShader(): void {
  const folder = findSwiftShader();
  if (!folder) return;
  process.env.VK_ICD_FILENAMES ||= join(folder, DRIVER);
  try {
    if (process.platform === "linux")
      process.dlopen({ exports: {} }, join(folder, LOADER), constants.dlopen.RTLD_NOW | RTLD_NODELETE);
  } catch {
    // Node objects that the library is no addon, but it stays loaded.
  }
}

const NAP_MS = 0.25;
const NEVER_SIGNALLED = new Int32Array(new SharedArrayBuffer(4));

/** Dawn polls the device on every turn of the event loop, which takes a whole core. So each turn of a wait naps. */
function napping<T>(pending: Promise<T>): Promise<T> {
  const nap = () => {
    Atomics.wait(NEVER_SIGNALLED, 0, 0, NAP_MS);
    turn = setImmediate(nap);
  };
  let turn = setImmediate(nap);
  return pending.finally(() => clearImmediate(turn));
}

function napWhileWaiting(device: GPUDevice): void {
  const { queue } = device;
  const wait = queue.onSubmittedWorkDone.bind(queue);
  const compile = device.createComputePipelineAsync.bind(device);
  queue.onSubmittedWorkDone = () => napping(wait());
  device.createComputePipelineAsync = (descriptor) => napping(compile(descriptor));
}

function withNaps(adapter: GPUAdapter): GPUAdapter {
  const request = adapter.requestDevice.bind(adapter);
  adapter.requestDevice = async (descriptor) => {
    const device = await request(descriptor);
    napWhileWaiting(device);
    return device;
  };
  return adapter;
}

/** Dawn frees its devices with the instance that made them, so instances are kept for the life of the process. */
const instances: GPU[] = [];

export async function dawnAdapter(software: boolean): Promise<GPUAdapter> {
  const hardware = process.platform !== "linux" || GPU_DEVICES.some((path) => existsSync(path));
  if (!hardware && !software) throw new Error("this machine has no hardware GPU for WebGPU to use");
  const dawn = await import("webgpu").catch(() => {
    throw new Error('the optional package "webgpu" is not installed or does not load (npm install webgpu)');
  });
  const request = () => {
    const gpu = dawn.create([]);
    instances.push(gpu);
    return gpu.requestAdapter({ powerPreference: "high-performance" }).catch(() => null);
  };
  let adapter = hardware ? await request() : null;
  if (!adapter && software) {
    offerSwiftShader();
    adapter = await request();
  }
  if (adapter) return withNaps(adapter);
  const advice = software ? `; to run in software, install Chromium or set VK_ICD_FILENAMES to its ${DRIVER}` : "";
  throw new Error(`WebGPU offers no adapter on this machine${advice}`);
}

/** Takes WebGPU from the optional `webgpu` package, which is loaded when a solve first asks for it. */
export function enableWebGPU(): void {
  setAdapterSource(dawnAdapter);
}
