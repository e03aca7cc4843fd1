import { buildMesh } from "../problem/build-mesh.ts";
import type { Result, StepReport } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import { solveProblem } from "../run/runner.ts";
import { VfemError } from "../support/errors.ts";
import { poisson, rubber, TOLERANCE } from "./problems.ts";

/** One problem on both backends. */
export interface Comparison {
  title: string;
  cpu: StepReport;
  /** The reason, where WebGPU could not be used at all. */
  gpu: StepReport | string;
  /** The largest difference between the two solutions, over the largest value. */
  difference?: number;
}

/** The problems of about so many unknowns. */
export function suite(unknowns: number): { title: string; problem: Problem }[] {
  const [square, cube] = [Math.round(Math.sqrt(unknowns)), Math.round(Math.cbrt(unknowns))];
  const [bar, beam] = [Math.round(Math.sqrt(unknowns / 20)), Math.round(Math.cbrt(unknowns / 15))];
  return [
    { title: "Poisson, 2D", problem: poisson(square, square) },
    { title: "Poisson, 3D", problem: poisson(cube, cube, cube) },
    { title: "Rubber bar, 2D", problem: rubber(10 * bar, bar) },
    { title: "Rubber beam, 3D", problem: rubber(5 * beam, beam, beam) },
  ];
}

export function largestDifference(a: Result, b: Result): number {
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

/** Each backend gets a mesh of its own, so that neither inherits the other's sparsity pattern. */
export async function compareBackends(title: string, problem: Problem): Promise<Comparison> {
  const solve = async (backend: "cpu" | "gpu") =>
    solveProblem(problem, { backend, tolerance: TOLERANCE, mesh: await buildMesh(problem.mesh) });
  const cpu = await solve("cpu");
  try {
    const gpu = await solve("gpu");
    return { title, cpu: cpu.steps[0], gpu: gpu.steps[0], difference: largestDifference(cpu, gpu) };
  } catch (error) {
    if (!(error instanceof VfemError && error.code === "backend")) throw error;
    return { title, cpu: cpu.steps[0], gpu: error.reason };
  }
}
