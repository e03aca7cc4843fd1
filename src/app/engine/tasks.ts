import type { checkTasks } from "../check/tasks.ts";
import type { sweepTask } from "../sweep/task.ts";
import type { resolveData } from "./data-task.ts";
import { embed, survey } from "./mesh-tasks.ts";
import { outputs } from "./output-task.ts";
import { advance } from "./run-tasks.ts";
import { solve } from "./solve-task.ts";
import type { TaskContext } from "./task.ts";

const loaded = { solve, advance, outputs, survey, embed };

/** Everything that the page can ask of the worker. Each is `(input, context: TaskContext) => output`, on plain data. */
type Tasks = typeof loaded & typeof checkTasks & { resolveData: typeof resolveData; sweep: typeof sweepTask };

/** The checks are fetched when the first is asked for, which is after the first picture. */
export async function taskNamed(name: TaskName): Promise<Tasks[TaskName]> {
  if (name === "resolveData") return (await import("./data-task.ts")).resolveData;
  if (name === "sweep") return (await import("../sweep/task.ts")).sweepTask;
  if (name in loaded) return loaded[name as keyof typeof loaded];
  return (await import("../check/tasks.ts")).checkTasks[name as keyof typeof checkTasks];
}

export type TaskName = keyof Tasks;
export type InputOf<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
export type ProgressOf<Name extends TaskName> = Tasks[Name] extends (
  input: never,
  context: TaskContext<infer Progress>,
) => unknown
  ? Progress
  : never;
