import { checkTasks } from "../check/tasks.ts";
import { resolveData } from "./data-task.ts";
import { embed, survey } from "./mesh-tasks.ts";
import { outputs } from "./output-task.ts";
import { advance } from "./run-tasks.ts";
import { solve } from "./solve-task.ts";
import type { TaskContext } from "./task.ts";

/** Everything that the page can ask of the worker. Each is `(input, context: TaskContext) => output`, on plain data. */
export const tasks = { solve, advance, outputs, survey, embed, resolveData, ...checkTasks };

type Tasks = typeof tasks;
export type TaskName = keyof Tasks;
export type InputOf<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
export type ProgressOf<Name extends TaskName> = Tasks[Name] extends (
  input: never,
  context: TaskContext<infer Progress>,
) => unknown
  ? Progress
  : never;
