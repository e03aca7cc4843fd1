import { acquireGpu, releaseGpu, setAdapterSource } from "../src/gpu/device.ts";
import { dawnAdapter } from "../src/node/webgpu.ts";

const discrete = { wait: 0.001, compile: 0.01, dispatch: 4e-6, bandwidth: 400e9, product: 1.5e-9 };

/** Made-up costs. Firefox's are those of the same card, behind a timer of 100 ms. */
export const HARDWARE = {
  discrete,
  integrated: { wait: 0.003, compile: 0.03, dispatch: 2e-5, bandwidth: 30e9, product: 1.5e-9 },
  firefox: { ...discrete, wait: 0.1 },
};

/** Takes devices with no more than the default limits, and lets `tamper` at each. */
export async function withDevice(tamper = () => {}, info = undefined) {
  await releaseGpu();
  setAdapterSource(async () => {
    const adapter = await dawnAdapter(true);
    const requestDevice = async () => {
      const device = await adapter.requestDevice();
      tamper(device);
      return device;
    };
    return { info: info ?? adapter.info, limits: adapter.limits, requestDevice };
  });
}

/** The same for a device that passes for hardware with these costs. Gives the one that `auto` will take. */
export async function withProfile(profile, tamper = undefined) {
  await withDevice(tamper, { vendor: "acme", isFallbackAdapter: false });
  return Object.assign(await acquireGpu(false), { profile: profile && { ...profile } });
}

export async function withUsualDevice() {
  await releaseGpu();
  setAdapterSource(dawnAdapter);
}

/** Changes the text of every shader. */
export const rewriting = (change) => (device) => {
  const create = device.createShaderModule.bind(device);
  device.createShaderModule = (descriptor) => create({ ...descriptor, code: change(descriptor.code) });
};

export function observe(object, method, listener) {
  const original = object[method].bind(object);
  object[method] = (...args) => {
    const result = original(...args);
    listener(result, ...args);
    return result;
  };
}
