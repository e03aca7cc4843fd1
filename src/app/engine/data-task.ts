import { resolveData as resolve } from "../../check/data/resolve.ts";
import type { Problem } from "../../problem/schema.ts";
import type { TaskContext } from "./task.ts";

export const resolveData = ({ problem, step }: { problem: Problem; step: number }, { signal }: TaskContext) =>
  resolve(problem, { step, signal, backend: "cpu" });
