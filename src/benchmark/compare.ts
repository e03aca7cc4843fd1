import type { Result } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import { VfemError } from "../support/errors.ts";
import { grayScott, type Played, play } from "./in-time.ts";
import { slidingPoisson, slidingRubber } from "./problems.ts";
import { medianBy, type Slide, slide, type Timed } from "./sliding.ts";

/** One thing that a user waits for, on both backends. */
export interface Comparison {
  title: string;
  task: string;
  cpu: Timed;
  /** The reason, where WebGPU could not be used at all. */
  gpu: Timed | string;
  /** The largest difference between the two solutions, over the largest value. */
  difference?: number;
}

/** A problem with a parameter k. */
export interface Trial {
  title: string;
  problemAt(k: number): Problem;
}

/** The problems of about so many unknowns. */
export function suite(unknowns: number): Trial[] {
  const [square, cube] = [Math.round(Math.sqrt(unknowns)), Math.round(Math.cbrt(unknowns))];
  const [bar, beam] = [Math.round(Math.sqrt(unknowns / 20)), Math.round(Math.cbrt(unknowns / 15))];
  return [
    { title: "Poisson, 2D", problemAt: (k) => slidingPoisson([square, square], k) },
    { title: "Poisson, 3D", problemAt: (k) => slidingPoisson([cube, cube, cube], k) },
    { title: "Rubber bar, 2D", problemAt: (k) => slidingRubber([10 * bar, bar], k) },
    { title: "Rubber beam, 3D", problemAt: (k) => slidingRubber([5 * beam, beam, beam], k) },
  ];
}

/** A row of the table for each: what it takes of a slide. */
const TASKS: Record<string, (slide: Slide) => { timed: Timed; result: Result }> = {
  "First solve": ({ first, results }) => ({ timed: first, result: results.first }),
  "Slider move": ({ moves, results }) => ({ timed: medianBy(moves, ({ seconds }) => seconds), result: results.last }),
};

export function largestDifference(a: Pick<Result, "fields">, b: Pick<Result, "fields">): number {
  let [gap, size] = [0, 0];
  for (const [name, values] of Object.entries(a.fields)) {
    const others = b.fields[name];
    for (let i = 0; i < values.length; i++) {
      gap = Math.max(gap, Math.abs(values[i] - others[i]));
      size = Math.max(size, Math.abs(values[i]));
    }
  }
  return gap / size;
}

function reasonOf(error: unknown): string {
  if (error instanceof VfemError && error.code === "backend") return error.reason;
  throw error;
}

/** Enough for the middle one to be past the start, and not audited. */
const FRAMES = 7;

/** A step of a live run with about so many unknowns, with its share of the frame that it leads to. */
export async function compareSteps(unknowns: number): Promise<Comparison[]> {
  const problem = grayScott(Math.round(Math.sqrt(unknowns / 2)));
  const stepOf = ({ frames }: Played): Timed => {
    const { report, seconds, steps } = medianBy(frames, (frame) => frame.seconds / frame.steps);
    return { report: { ...report, iterations: Math.round(report.iterations / steps) }, seconds: seconds / steps };
  };
  const onCpu = await play(problem, { backend: "cpu" }, FRAMES);
  const onGpu = await play(problem, { backend: "gpu" }, FRAMES).catch(reasonOf);
  const row = { title: "Gray-Scott, 2D", task: "Time step", cpu: stepOf(onCpu) };
  if (typeof onGpu === "string") return [{ ...row, gpu: onGpu }];
  return [{ ...row, gpu: stepOf(onGpu), difference: largestDifference(onCpu.last, onGpu.last) }];
}

export async function compareBackends({ title, problemAt }: Trial): Promise<Comparison[]> {
  const onCpu = await slide(problemAt, { backend: "cpu" });
  const onGpu = await slide(problemAt, { backend: "gpu" }).catch(reasonOf);
  return Object.entries(TASKS).map(([task, take]) => {
    const cpu = take(onCpu);
    if (typeof onGpu === "string") return { title, task, cpu: cpu.timed, gpu: onGpu };
    const gpu = take(onGpu);
    return { title, task, cpu: cpu.timed, gpu: gpu.timed, difference: largestDifference(cpu.result, gpu.result) };
  });
}
