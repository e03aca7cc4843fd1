import { strToU8, zipSync } from "fflate";
import type { Problem } from "../../problem/schema.ts";
import { ProblemRunner } from "../../run/runner.ts";
import type { TaskContext } from "../engine/task.ts";

/** Builds the mesh itself, since the problem may be too large to have been solved. */
export async function dolfinx({ problem, name }: { problem: Problem; name: string }, { signal }: TaskContext) {
  // Few visits need the export, so it is fetched only now.
  const { dolfinxFiles } = await import("../../check/dolfinx/export.ts");
  const mesh = await new ProblemRunner().meshOf(problem, { signal });
  const files = Object.entries(dolfinxFiles(problem, mesh, name));
  const [[scriptName, script]] = files;
  const bytes = files.map(([file, content]) => [file, typeof content === "string" ? strToU8(content) : content]);
  return { scriptName, script: String(script), zip: zipSync(Object.fromEntries(bytes), { level: 1 }) };
}
