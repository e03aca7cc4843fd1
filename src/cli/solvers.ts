import { parseArgs } from "node:util";
import { COMPARISON_DEFAULTS, compareSolvers } from "../check/laboratory.ts";
import { formatTable, solverTable } from "../check/tables.ts";
import { chooseStep, upTo } from "../problem/step.ts";
import { solveProblem } from "../run/runner.ts";
import { BACKENDS } from "../solver/report.ts";
import { withNotesOf } from "../support/errors.ts";
import { CHECK_FLAGS, STEP_USAGE, stepOf } from "./check-flags.ts";
import type { Command } from "./command.ts";
import { json, loadOne, writeOutput } from "./files.ts";
import { meshToSolveOn } from "./problem-mesh.ts";
import { SET_FLAG, SET_USAGE } from "./set-flag.ts";
import { SOLVER_FLAGS, solverOptions } from "./solver-flags.ts";

async function run(args: string[]): Promise<void> {
  const { method: _, preconditioner: __, ...flags } = { ...SET_FLAG, ...SOLVER_FLAGS, ...CHECK_FLAGS };
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: flags });
  const options = solverOptions(values);
  const { problem, readFile } = await loadOne("solvers", positionals, values.set);
  const { index: step } = chooseStep(problem, stepOf(values));
  const earlier =
    step > 0
      ? await solveProblem(upTo(problem, step - 1), { readFile, backend: options.backend })
      : { mesh: await meshToSolveOn({ problem, readFile }), fields: {} };
  const comparison = await withNotesOf(earlier.mesh, () => compareSolvers(problem, earlier, { ...options, step }));
  const notes = new Set([...earlier.mesh.notes, ...comparison.notes, ...comparison.runs.flatMap((run) => run.notes)]);
  console.log([formatTable(solverTable(comparison)), ...notes].join("\n"));
  if (values.out !== undefined) await writeOutput(values.out, json(comparison));
}

export const command: Command = {
  summary: "compare plain, Jacobi and multigrid CG",
  usage: `Usage: vfem solvers PROBLEM.json [options]

Solves one step three times from a zero guess, and prints what each solver took. Where CG does not apply, BiCGStab does.

  --out FILE.json
        also write the residual of every iteration
${SET_USAGE}
${STEP_USAGE}
  --backend ${BACKENDS.join("|")}
  --tolerance NUMBER
        (default ${COMPARISON_DEFAULTS.tolerance})
  --max-iterations COUNT
        for each solver (default ${COMPARISON_DEFAULTS.maxIterations})`,
  run,
};
