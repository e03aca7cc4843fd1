import type { Comparison } from "../../benchmark/compare.ts";
import type { Timed } from "../../benchmark/sliding.ts";
import type { Profile } from "../../gpu/device.ts";

export const HEADINGS = ["Problem", "Task", "Unknowns", "CPU", "WebGPU", "Waits", "CPU ÷ WebGPU", "Difference"];

const duration = (seconds: number) =>
  seconds < 1 ? `${(1000 * seconds).toFixed(seconds < 0.01 ? 1 : 0)} ms` : `${seconds.toFixed(2)} s`;

const cost = ({ seconds, report: { method, iterations } }: Timed) =>
  `${duration(seconds)} (${method === "direct" ? "direct" : `${iterations} it.`})`;

export function rowOf({ title, task, cpu, gpu, difference }: Comparison): string[] {
  const ran = typeof gpu !== "string" && gpu.report.backend === "gpu";
  const right = ran
    ? [
        cost(gpu),
        `${gpu.report.deviceWork?.waits}`,
        (cpu.seconds / gpu.seconds).toFixed(2),
        difference?.toExponential(0) ?? "",
      ]
    : ["not run", "", "", ""];
  return [title, task, cpu.report.unknowns.toLocaleString("en-US"), cost(cpu), ...right];
}

const describeProfile = ({ wait, compile, dispatch, bandwidth }: Profile) =>
  `Measured costs: ${duration(wait)} a wait, ${duration(compile)} to compile a pipeline, ` +
  `${(1e6 * dispatch).toFixed(0)} µs a dispatch, and ${(bandwidth / 1e9).toFixed(0)} GB/s.`;

/** Which adapter ran, and every reason why one did not. */
export function remarksOn(comparisons: Comparison[], profile?: Profile): string[] {
  const remarks = comparisons.flatMap(({ gpu }) => {
    if (typeof gpu === "string") return [gpu];
    const { adapter, notes } = gpu.report;
    const software = adapter?.software ? ", which runs in software: its times say nothing about a real GPU" : "";
    return [...(adapter ? [`Adapter: ${adapter.name}${software}.`] : []), ...notes];
  });
  return [...new Set(remarks), ...(profile ? [describeProfile(profile)] : [])];
}

export function markdown(comparisons: Comparison[], profile?: Profile): string {
  const lines = [HEADINGS, HEADINGS.map(() => "---"), ...comparisons.map(rowOf)].map(
    (cells) => `| ${cells.join(" | ")} |`,
  );
  return [...lines, "", ...remarksOn(comparisons, profile), navigator.userAgent, ""].join("\n");
}
