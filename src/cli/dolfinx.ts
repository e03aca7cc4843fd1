import { basename, dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { dolfinxFiles } from "../check/dolfinx/export.ts";
import { VfemError, withNotesOf } from "../support/errors.ts";
import { listOf } from "../support/words.ts";
import type { Command } from "./command.ts";
import { loadOne, writeOutput } from "./files.ts";
import { meshToSolveOn } from "./problem-mesh.ts";
import { SET_FLAG, SET_USAGE } from "./set-flag.ts";

async function run(args: string[]): Promise<void> {
  const flags = { ...SET_FLAG, out: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: flags });
  const loaded = await loadOne("dolfinx", positionals, values.set);
  const { out } = values;
  if (!out?.endsWith(".py")) throw new VfemError("input", "Name the script to write: --out DIR/NAME.py");
  const mesh = await meshToSolveOn(loaded);
  const files = Object.entries(await withNotesOf(mesh, () => dolfinxFiles(loaded.problem, mesh, basename(out, ".py"))));
  // The script comes first, and keeps the name that was asked for.
  const paths = files.map(([name], k) => join(dirname(out), k === 0 ? basename(out) : name));
  if (new Set(paths.map((path) => path.toLowerCase())).size < paths.length)
    throw new VfemError("input", `${basename(out)} is the name of the tools that the script imports. Choose another.`);
  for (const [k, [, content]] of files.entries()) await writeOutput(paths[k], content);
  for (const note of mesh.notes) console.error(note);
  console.error(`Wrote ${listOf(paths)}.\nRun it with: mpirun -n 2 python3 ${out}`);
}

export const command: Command = {
  summary: "write a DOLFINx script that solves the problem in parallel",
  usage: `Usage: vfem dolfinx PROBLEM.json --out DIR/NAME.py [options]

Writes a script for DOLFINx (FEniCSx) with its mesh, and solves nothing itself. Then

  mpirun -n 2 python3 DIR/NAME.py [--refine K] [--no-fields]

halves every edge K times, solves, and writes the outputs to DIR/NAME-dolfinx.json and the fields for ParaView beside it.

  --out DIR/NAME.py
        the script; NAME-mesh.npz and vfem_tools.py go in the same folder
${SET_USAGE}`,
  run,
};
