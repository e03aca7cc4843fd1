import { type Form, isLoad } from "../assembly/form.ts";
import { traitsOf } from "../assembly/traits.ts";
import { isCurved } from "../space/cell-map.ts";
import { Channel } from "./channel.ts";
import type { Gpu } from "./device.ts";
import { measureProfile } from "./measure.ts";
import { devicePasses } from "./passes.ts";
import { previewShader } from "./preview.ts";
import { kernelOf, keyOf, type Shader, uncompiled } from "./shaders.ts";

/* Compiling and measuring, while nobody waits for a solve. */

/** After a solve, its picture gets this long to itself. */
const QUIET_MS = 250;

const solves = { running: 0, begun: 0, endedAt: -Infinity };

/** Marks a solve as running, until the function that it gives is called. */
export function markBusy(): () => void {
  solves.running++;
  solves.begun++;
  return () => {
    solves.running--;
    solves.endedAt = performance.now();
  };
}

function sleep(milliseconds: number): Promise<void> {
  // In Node, the timer must not keep a finished program alive.
  return new Promise((resolve) => Object(setTimeout(resolve, milliseconds)).unref?.());
}

async function quiet(): Promise<void> {
  while (solves.running > 0 || performance.now() - solves.endedAt < QUIET_MS) await sleep(QUIET_MS / 2);
}

/** The shaders that solving and previewing this form are likely to need. */
export function shadersFor(form: Form): Shader[] {
  const { mesh, m, patches } = form;
  const { symmetric, displacement } = traitsOf(form);
  const assembly = patches.flatMap((patch) =>
    [true, false].flatMap((load) => {
      const terms = patch.terms.filter((term) => isLoad(term) === load);
      return devicePasses(form, { ...patch, terms }, isCurved(mesh, patch.nodes)).flatMap(({ shaders }) =>
        Object.values(shaders),
      );
    }),
  );
  // Multigrid's coarse levels have an unknown for each rotation too.
  const coarse = m + (displacement.length * (displacement.length - 1)) / 2;
  const blocks = (family: Shader["family"], HEIGHT: number, WIDTH = HEIGHT): Shader => ({
    family,
    sizes: { HEIGHT, WIDTH },
  });
  const all: Shader[] = [
    ...assembly,
    blocks("product", m),
    symmetric ? blocks("cg", m) : { family: "bicgstab" },
    ...[m, coarse].flatMap((size) => [
      blocks("multigrid", size),
      blocks("transfer", size, coarse),
      blocks("transfer", coarse, size),
    ]),
    ...(mesh.quadratic ? [blocks("transfer", m)] : []),
    previewShader({ sizes: { HEIGHT: m, WIDTH: m } }, symmetric),
    { family: "formula" },
  ];
  return [...new Map(all.map((shader) => [keyOf(shader), shader])).values()];
}

async function work(gpu: Gpu, shaders: Shader[]): Promise<void> {
  await quiet();
  while (!gpu.profile && !gpu.lost) {
    const { begun } = solves;
    const profile = await measureProfile(gpu);
    // A solve on this thread would have made the device look slow.
    if (solves.begun === begun) gpu.profile ??= profile;
    await quiet();
  }
  const channel = new Channel(gpu);
  let count = 0;
  const { begun } = solves;
  for (const shader of shaders) {
    for (const entry of uncompiled(gpu.device, shader)) {
      if (gpu.lost) return;
      await channel.idle(channel.guarded((device) => kernelOf(device, shader, entry)).compiled);
      count++;
    }
  }
  if (gpu.profile && count > 0 && solves.begun === begun) gpu.profile.compile = channel.work.waitSeconds / count;
}

const queues = new WeakMap<Gpu, Promise<void>>();

/**
 * Once no solve is running, measures the device if that is still to do, and compiles the shaders one at a time. It never
 * fails: a solve that meets the same fault will report it.
 */
export function warmUp(gpu: Gpu, shaders: Shader[]): Promise<void> {
  const done = (queues.get(gpu) ?? Promise.resolve()).then(() => work(gpu, shaders)).catch(() => undefined);
  queues.set(gpu, done);
  return done;
}
