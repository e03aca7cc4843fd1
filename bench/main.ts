import { cpus } from "node:os";
import { releaseGpu } from "../src/gpu/device.ts";
import { enableWebGPU } from "../src/node/webgpu.ts";
import { againBench } from "./again.ts";
import { commandBench } from "./command.ts";
import { defectsBench } from "./defects.ts";
import { dolfinxBench } from "./dolfinx.ts";
import { flowBench } from "./flow.ts";
import { freefemBench } from "./freefem.ts";
import { cpuPartBench, gpuBench } from "./gpu.ts";
import { liveBench } from "./live.ts";
import { meshBench } from "./mesh.ts";
import { modesBench } from "./modes.ts";
import { quadraticBench } from "./quadratic.ts";
import type { Row } from "./row.ts";
import { scalingBench } from "./scaling.ts";
import { sliderBench } from "./slider.ts";
import { timeBench } from "./time.ts";
import { viewerBench } from "./viewer.ts";

const BENCHES: Record<string, () => Promise<Row[]>> = {
  dolfinx: dolfinxBench,
  freefem: freefemBench,
  command: commandBench,
  again: againBench,
  scaling: scalingBench,
  quadratic: quadraticBench,
  flow: flowBench,
  modes: modesBench,
  time: timeBench,
  gpu: gpuBench,
  "cpu-part": cpuPartBench,
  live: liveBench,
  mesh: meshBench,
  defects: defectsBench,
  viewer: viewerBench,
  slider: sliderBench,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHES);
if (!names.every((name) => Object.hasOwn(BENCHES, name))) {
  console.error(`The benchmarks are ${Object.keys(BENCHES).join(", ")}.`);
  process.exit(1);
}
enableWebGPU();
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of names) {
  console.log(`\n${name}\n\n| Measure | Value | Target |\n| --- | --- | --- |`);
  for (const { measure, value, target = "", met } of await BENCHES[name]()) {
    console.log(`| ${measure} | ${value} | ${target}${met === false ? ", **missed**" : ""} |`);
  }
}
await releaseGpu();
