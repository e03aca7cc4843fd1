import { parseArgs } from "node:util";
import { adapt } from "../check/adapt.ts";
import { type ResolveOptions, resolveData } from "../check/data/resolve.ts";
import { theoryOf } from "../check/orders.ts";
import { adaptRate, adaptTable, formatTable } from "../check/tables.ts";
import { findWarnings } from "../check/warnings/warnings.ts";
import { nodeCount } from "../mesh/mesh.ts";
import { multipliersOf } from "../problem/flow.ts";
import { notesOf, type Result } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import { chooseStep } from "../problem/step.ts";
import { solveProblem } from "../run/runner.ts";
import { plural } from "../support/words.ts";
import { CHECK_FLAGS, countOf, STEP_USAGE, stepOf } from "./check-flags.ts";
import type { Command } from "./command.ts";
import { type LoadedProblem, loadOne, writeProblem } from "./files.ts";
import { withProgress } from "./progress.ts";
import { SET_FLAG, SET_USAGE } from "./set-flag.ts";
import { SOLVER_FLAGS, SOLVER_USAGE, solverOptions } from "./solver-flags.ts";
import { briefWarning } from "./warning-lines.ts";

/** The indicator cannot see data that the mesh misses, so those get a word of their own. */
const dataWarnings = (problem: Problem, result: Result): string[] =>
  findWarnings(problem, result).flatMap((warning) => (warning.kind === "unresolved" ? [briefWarning(warning)] : []));

async function adaptToData(loaded: LoadedProblem, options: Omit<ResolveOptions, "onProgress">): Promise<Problem> {
  const { nodes, rounds, step, ...solver } = options;
  const { problem, result } = await withProgress(loaded, async (running) => {
    const problem = await resolveData(loaded.problem, { ...options, ...running });
    return { problem, result: await solveProblem(problem, { ...solver, ...running }) };
  });
  const done = `The data are read by quadrature, on a mesh of ${plural(nodeCount(result.mesh), "node")}.`;
  console.error([done, ...notesOf(result), ...dataWarnings(problem, result)].join("\n"));
  return problem;
}

async function run(args: string[]): Promise<void> {
  const flags = {
    ...SET_FLAG,
    ...SOLVER_FLAGS,
    ...CHECK_FLAGS,
    nodes: { type: "string" },
    rounds: { type: "string" },
    data: { type: "boolean" },
  } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: flags });
  const counts = { nodes: countOf("nodes", values.nodes), rounds: countOf("rounds", values.rounds) };
  const options = { ...solverOptions(values), ...counts, step: stepOf(values) };
  const loaded = await loadOne("adapt", positionals, values.set);
  if (values.data) return writeProblem(await adaptToData(loaded, options), positionals[0], values.out);
  const { problem, result, levels, notes } = await withProgress(loaded, (running) =>
    adapt(loaded.problem, { ...options, ...running }),
  );
  const [rate, { d, dim }] = [adaptRate(levels), result.mesh];
  const { step } = chooseStep(problem, options.step);
  const order = theoryOf(step, multipliersOf(problem, step, dim)).H1;
  const fall =
    rate === undefined
      ? []
      : [`The error falls as N^${rate.toFixed(2)}; the best possible is N^${(-order / d).toFixed(2)}.`];
  console.error(
    [formatTable(adaptTable(levels)), ...fall, ...notes, ...notesOf(result), ...dataWarnings(problem, result)].join(
      "\n",
    ),
  );
  await writeProblem(problem, positionals[0], values.out);
}

export const command: Command = {
  summary: "refine the mesh where the error is",
  usage: `Usage: vfem adapt PROBLEM.json [--nodes N] [--rounds N] [--data] [--out ADAPTED.json] [options]

Solves, estimates the error of each cell, and bisects the worst, round after round. It writes the problem with that
refinement recorded in its mesh, for any other command; vfem mesh turns it into a Gmsh file.

  --nodes N
        go on until the mesh has nearly this many nodes, and no more
  --rounds N
        the most rounds (default 1, or no limit with --nodes)
  --data
        suit the mesh to the data instead: read them by quadrature, move a box's grid lines onto their jumps, and
        bisect the cells that still miscount them
  --out ADAPTED.json
        where to write the problem; by default standard output
${SET_USAGE}
${STEP_USAGE}
${SOLVER_USAGE}`,
  run,
};
