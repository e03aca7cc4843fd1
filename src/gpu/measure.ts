import { Channel } from "./channel.ts";
import type { Gpu, Profile } from "./device.ts";
import { Workspace } from "./workspace.ts";

/** 32 MiB, which few devices hold in a cache. */
const STREAMED_NUMBERS = 2 ** 23;
/** A timing must be this much longer than a wait or two, whose length varies. */
const LEAST_SECONDS = 0.02;
const MOST_REPEATS = 4096;
const SAMPLES = 3;

async function seconds(work: () => unknown): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

async function median(work: () => unknown): Promise<number> {
  const times: number[] = [];
  for (let k = 0; k < SAMPLES; k++) times.push(await seconds(work));
  return times.sort((a, b) => a - b)[SAMPLES >> 1];
}

/** The CPU's time for each number of a banded matrix. It repeats for long enough to outlast a coarse clock. */
async function timeProduct(): Promise<number> {
  const [rows, band, repeats] = [2 ** 16, 7, 10];
  const columns = new Uint32Array(rows * band).map((_, e) => (Math.floor(e / band) + 37 * (e % band)) % rows);
  const values = new Float64Array(columns.length).fill(0.1);
  const x = new Float64Array(rows).fill(1);
  const y = new Float64Array(rows);
  const multiply = () => {
    for (let i = 0, e = 0; i < rows; i++) {
      let sum = 0;
      for (const end = e + band; e < end; e++) sum += values[e] * x[columns[e]];
      y[i] = sum;
    }
  };
  const time = await median(() => {
    for (let k = 0; k < repeats; k++) multiply();
  });
  return Math.max(time, 1e-3) / (repeats * values.length);
}

/** Times the device, and the CPU beside it. Nothing else should be running on this thread. */
export async function measureProfile(gpu: Gpu): Promise<Profile> {
  const channel = new Channel(gpu);
  const workspace = new Workspace(channel);
  try {
    const one = workspace.zeros(1);
    const roundTrip = () => channel.read([one], () => undefined);
    const stream = (numbers: GPUBuffer) =>
      workspace.kernel({ family: "probe" }, "stream", { numbers }, workspace.groupsFor(numbers.size / 4));
    const compile = await seconds(() => workspace.submit([stream(one)]));
    const wait = await median(roundTrip);
    const each = async (numbers: GPUBuffer) => {
      const kernel = stream(numbers);
      // The first use of a buffer clears it.
      await workspace.submit([kernel]).then(roundTrip);
      for (let times = 1; ; times *= 4) {
        const time = await seconds(() => workspace.submit([kernel], { times }).then(roundTrip));
        if (time > LEAST_SECONDS + 2 * wait || times >= MOST_REPEATS) return Math.max(time - wait, time / 2) / times;
      }
    };
    const dispatch = await each(one);
    const bandwidth = (8 * STREAMED_NUMBERS) / (await each(workspace.zeros(STREAMED_NUMBERS)));
    return { wait, compile, dispatch, bandwidth, product: await timeProduct() };
  } finally {
    workspace.dispose();
    channel.close();
  }
}
