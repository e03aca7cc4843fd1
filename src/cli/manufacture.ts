import { parseArgs } from "node:util";
import { manufacture } from "../check/manufacture/manufacture.ts";
import { VfemError, withNotesOf } from "../support/errors.ts";
import { CHECK_FLAGS, STEP_USAGE, stepOf } from "./check-flags.ts";
import type { Command } from "./command.ts";
import { loadOne, writeProblem } from "./files.ts";
import { meshToSolveOn } from "./problem-mesh.ts";
import { SET_FLAG, SET_USAGE } from "./set-flag.ts";

async function run(args: string[]): Promise<void> {
  const flags = { ...SET_FLAG, ...CHECK_FLAGS, exact: { type: "string", multiple: true } } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: flags });
  const { problem, readFile } = await loadOne("manufacture", positionals, values.set);
  const { exact } = values;
  if (!exact) throw new VfemError("input", 'Give the solution, as in --exact "sin(x)*exp(y)".');
  const mesh = await meshToSolveOn({ problem, readFile });
  const made = await withNotesOf(mesh, () =>
    manufacture(problem, mesh, exact.length === 1 ? exact[0] : exact, { step: stepOf(values) }),
  );
  for (const note of mesh.notes) console.error(note);
  await writeProblem(made, positionals[0], values.out);
}

export const command: Command = {
  summary: "fill in the sources and boundary data for a solution of your choice",
  usage: `Usage: vfem manufacture PROBLEM.json --exact FORMULA [--out NEW.json] [options]

Differentiates the formula, and writes the problem with the f and the boundary data for which it is the exact solution.
The operators and the kinds of condition stay as they are.

  --exact FORMULA
        the solution; for a system, repeat it for each field in order. Write --exact=-x if it starts with a minus
  --out NEW.json
        where to write the problem; by default standard output
${SET_USAGE}
${STEP_USAGE}`,
  run,
};
