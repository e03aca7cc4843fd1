import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { largestDifference } from "../src/benchmark/compare.ts";
import { grayScott, play } from "../src/benchmark/in-time.ts";
import { cpuPart } from "../src/benchmark/sliding.ts";
import { acquireGpu } from "../src/gpu/device.ts";
import type { Problem } from "../src/problem/schema.ts";
import { ProblemRunner } from "../src/run/runner.ts";
import { AUDIT_EVERY } from "../src/run/time/live/live-steps.ts";
import { atMost, type Row } from "./row.ts";

const CELLS = 512;
const STEPS = { early: 1_000, late: 10_000, aFrame: 10 };

/** Sine-Gordon's equation, driven at one side. It is small, so that a leak of a few bytes a step would show. */
const DRIVEN: Problem = {
  version: 1,
  mesh: { type: "box", cells: [8, 8] },
  steps: [
    {
      solve: ["u"],
      time: { to: 100, steps: STEPS.late, frames: STEPS.late / STEPS.aFrame },
      equations: [{ pde: "dtt(u) + 0.1*dt(u) = lap(u) - sin(u)" }],
      boundary: [{ labels: [1], dirichlet: "sin(t)^2" }],
    },
  ],
};

/** The second frame is audited, and the third is not. A software adapter has no time for more. */
async function frameRows(): Promise<Row[]> {
  const gpu = await play(grayScott(CELLS), { backend: "gpu" }, 3);
  const cpu = await play(grayScott(CELLS), { backend: "cpu" }, 3);
  const [, audited, plain] = gpu.frames;
  if (plain.report.backend !== "gpu") throw new Error(`The run left the device. ${plain.report.notes.join(" ")}`);
  const part = cpuPart(plain) + Math.max(0, cpuPart(audited) - cpuPart(plain)) / AUDIT_EVERY;
  const whole = Math.min(...cpu.frames.map(({ seconds }) => seconds));
  const detail = `${(1000 * part).toFixed(0)} ms with its share of an audit, against ${(1000 * whole).toFixed(0)} ms`;
  const waits = Math.max(...[audited, plain].map(({ report }) => report.deviceWork?.waits ?? Infinity));
  return [
    atMost(
      `CPU's part of a live GPU frame of Gray-Scott on ${CELLS}×${CELLS}, over the CPU backend's frame`,
      part / whole,
      0.1,
      detail,
    ),
    atMost("Waits for the device in a live frame", waits, 1),
    {
      measure: "Difference between the backends' last frames",
      value: largestDifference(cpu.last, gpu.last).toExponential(0),
    },
  ];
}

/** JavaScript's heap and arrays after a collection, and the device's buffers. */
async function memoryRow(): Promise<Row> {
  setFlagsFromString("--expose-gc");
  const collect: () => void = runInNewContext("gc");
  const { device } = await acquireGpu(true);
  const create = device.createBuffer;
  let onDevice = 0;
  device.createBuffer = (descriptor) => {
    const buffer = create.call(device, descriptor);
    const destroy = buffer.destroy.bind(buffer);
    onDevice += descriptor.size;
    buffer.destroy = () => {
      onDevice -= descriptor.size;
      return destroy();
    };
    return buffer;
  };
  const run = await new ProblemRunner().start(DRIVEN, { backend: "gpu", preview: true });
  const bytes: number[] = [];
  for (let steps = 0; await run.next(); steps += STEPS.aFrame) {
    if (steps !== STEPS.early && steps !== STEPS.late) continue;
    // What Dawn's objects hold is let go in a task after the collection that finds them.
    for (let pass = 0; pass < 3; pass++) await new Promise((resolve) => setTimeout(resolve, 20)).then(collect);
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    bytes.push(heapUsed + arrayBuffers + onDevice);
  }
  const [{ backend, notes }] = (await run.result()).steps;
  run.dispose();
  device.createBuffer = create;
  if (backend !== "gpu" || notes.length > 0) throw new Error(`The run left the device. ${notes.join(" ")}`);
  const detail = bytes.map((count) => `${(count / 2 ** 20).toFixed(1)} MiB`).join(" to ");
  return atMost("Memory after 10,000 live steps, over that after 1,000", bytes[1] / bytes[0], 1.1, detail);
}

export async function liveBench(): Promise<Row[]> {
  const memory = await memoryRow();
  return [...(await frameRows()), memory];
}
