import { parseArgs } from "node:util";
import { convergenceStudy, DEFAULT_LEVELS } from "../check/study.ts";
import { eigenvalueTable, normTable, outputTable } from "../check/study-tables.ts";
import type { Study } from "../check/study-types.ts";
import { formatTable } from "../check/tables.ts";
import { CHECK_FLAGS, countOf, STEP_USAGE, stepOf } from "./check-flags.ts";
import type { Command } from "./command.ts";
import { json, loadOne, writeOutput } from "./files.ts";
import { withProgress } from "./progress.ts";
import { SET_FLAG, SET_USAGE } from "./set-flag.ts";
import { SOLVER_FLAGS, SOLVER_USAGE, solverOptions } from "./solver-flags.ts";

function normLines(study: Study): string[] {
  if (study.eigenvalues)
    return [`Eigenvalues (theory: order ${2 * study.theory.H1})`, formatTable(eigenvalueTable(study))];
  const orders = (["L2", "H1"] as const).map(
    (norm) => `${norm} ${study.orders[norm]?.toFixed(2) ?? "none"} (theory ${study.theory[norm]})`,
  );
  const title = study.against === "exact" ? "Error against the exact solution" : "Difference from the next level";
  return [title, formatTable(normTable(study)), `Fitted orders: ${orders.join(", ")}`];
}

async function run(args: string[]): Promise<void> {
  const own = { levels: { type: "string" }, refine: { type: "string" } } as const;
  const flags = { ...SET_FLAG, ...SOLVER_FLAGS, ...CHECK_FLAGS, ...own };
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: flags });
  const options = {
    ...solverOptions(values),
    step: stepOf(values),
    levels: countOf("levels", values.levels),
    refine: values.refine as Study["refined"] | undefined,
  };
  const loaded = await loadOne("study", positionals, values.set);
  const study = await withProgress(loaded, (running) => convergenceStudy(loaded.problem, { ...options, ...running }));
  const outputs = Object.keys(study.outputs).length > 0 ? ["", "Outputs", formatTable(outputTable(study)), ""] : [];
  console.error([...normLines(study), ...outputs, ...study.notes].join("\n"));
  if (values.out === undefined) process.stdout.write(json(study));
  else await writeOutput(values.out, json(study));
}

export const command: Command = {
  summary: "refine several times, and fit the orders of convergence",
  usage: `Usage: vfem study PROBLEM.json [--levels N] [--out FILE.json] [options]

Solves on the problem's mesh and on uniform refinements of it. The errors are those against the step's "exact"; with
none, each level is compared with the next, and the last has null for its norms. A table goes to standard error,
and another with each output by level, its extrapolated limit and the error of that. A step with "time" is
judged at its last instant, and one with "modes" by the order and the limit of each eigenvalue.

  --levels N
        how many levels, the problem's own being the first (default ${DEFAULT_LEVELS})
  --refine space|time
        halve the cells (the default), or keep the mesh and halve the steps in time
  --out FILE.json
        where to write {levels: [{unknowns, h, L2, H1}], orders: {L2, H1}, outputs}; by default standard output
${SET_USAGE}
${STEP_USAGE}
${SOLVER_USAGE}`,
  run,
};
