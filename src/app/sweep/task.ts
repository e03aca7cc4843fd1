import { type SweepOptions, sweep } from "../../check/sweep/sweep.ts";
import type { SweepPoint } from "../../check/sweep/types.ts";
import type { Problem } from "../../problem/schema.ts";
import type { TaskContext } from "../engine/task.ts";

export interface SweepRequest extends Pick<SweepOptions, "parameter" | "values" | "backend" | "maxUnknowns"> {
  problem: Problem;
}

/** The points reach the page one by one, as its progress. */
export async function sweepTask({ problem, ...options }: SweepRequest, context: TaskContext<SweepPoint>) {
  await sweep(problem, { ...options, signal: context.signal, onPoint: context.report });
}
