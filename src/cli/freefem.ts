import { basename, dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { freefemFiles } from "../check/freefem/export.ts";
import { notesOf } from "../problem/result.ts";
import { solveProblem } from "../run/runner.ts";
import { VfemError, withNotesOf } from "../support/errors.ts";
import { listOf } from "../support/words.ts";
import type { Command } from "./command.ts";
import { loadOne, writeOutput } from "./files.ts";
import { withProgress } from "./progress.ts";
import { SET_FLAG, SET_USAGE } from "./set-flag.ts";
import { SOLVER_FLAGS, SOLVER_USAGE, solverOptions } from "./solver-flags.ts";

async function run(args: string[]): Promise<void> {
  const flags = { ...SET_FLAG, ...SOLVER_FLAGS, out: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: flags });
  const options = solverOptions(values);
  const loaded = await loadOne("freefem", positionals, values.set);
  const { out } = values;
  if (!out?.endsWith(".edp")) throw new VfemError("input", "Name the script to write: --out FILE.edp");
  const result = await withProgress(loaded, (running) => solveProblem(loaded.problem, { ...options, ...running }));
  const files = Object.entries(
    await withNotesOf(result.mesh, () => freefemFiles(loaded.problem, result, basename(out, ".edp"))),
  );
  // The script comes first, and keeps the name that was asked for.
  const paths = files.map(([name], k) => (k === 0 ? out : join(dirname(out), name)));
  for (const [k, [, text]] of files.entries()) await writeOutput(paths[k], text);
  for (const note of notesOf(result)) console.error(note);
  console.error(`Wrote ${listOf(paths)}.\nIn that folder, run: FreeFem++ -nw -ne -v 0 ${basename(out)}`);
}

export const command: Command = {
  summary: "write a FreeFEM script that solves the problem again",
  usage: `Usage: vfem freefem PROBLEM.json --out FILE.edp [options]

Solves a 2D or 3D problem, and writes a FreeFEM script for it, with the mesh and our nodal values beside it. The script
solves every step itself, then prints how far its values are from ours.

  --out FILE.edp
        the script; FILE-freefem.msh (.mesh in 3D) and FILE-vfem.txt go in the same folder
${SET_USAGE}
${SOLVER_USAGE}`,
  run,
};
