import { Outputs, type Reading } from "../../output/outputs.ts";
import type { Problem } from "../../problem/schema.ts";
import type { Solved } from "../../problem/step.ts";
import { pacer } from "../../support/pacer.ts";
import { type Failure, toFailure } from "./failure.ts";
import type { TaskContext } from "./task.ts";

export type Readings = Record<string, Reading | { failure: Failure }>;

/** Each output fails by itself, so that a point that a slider has moved out of the mesh does not cost the picture. */
export async function outputs(
  { problem, solved }: { problem: Problem; solved: Solved },
  { signal }: Pick<TaskContext, "signal">,
): Promise<Readings> {
  const all = new Outputs(problem, solved, pacer(signal));
  const readings: Readings = {};
  for (const name of all.names) {
    readings[name] = await all.read(name).catch((error) => ({ failure: toFailure(error) }));
    signal.throwIfAborted();
  }
  return readings;
}
