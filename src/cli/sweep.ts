import { extname } from "node:path";
import { parseArgs } from "node:util";
import { remarksAt, remarksOf, sweepCsv, valueText } from "../check/sweep/report.ts";
import { hasOutputs } from "../check/sweep/stand-ins.ts";
import { sweep } from "../check/sweep/sweep.ts";
import type { Sweep, SweepPoint } from "../check/sweep/types.ts";
import { type SweepRange, sweepValues } from "../check/sweep/values.ts";
import { outputText } from "../check/tables.ts";
import { evaluateConstant } from "../expression/evaluate.ts";
import { withParameter } from "../problem/parameters.ts";
import type { Problem } from "../problem/schema.ts";
import { scopeOf } from "../problem/scope.ts";
import { describeAttempt } from "../solver/plan.ts";
import { VfemError } from "../support/errors.ts";
import { listOf, plural } from "../support/words.ts";
import type { Command } from "./command.ts";
import { loadOne, writeOutput } from "./files.ts";
import { clearProgress, withProgress } from "./progress.ts";
import { SET_FLAG, SET_USAGE } from "./set-flag.ts";
import { SOLVER_FLAGS, SOLVER_USAGE, solverOptions } from "./solver-flags.ts";

/** The file is written again when it is this old, so that a sweep that is interrupted leaves its rows. */
const REWRITE_MS = 1000;

const EXAMPLE = "as in --vary k=0.5:2:16";

function variation(problem: Problem, given: string[], scale: SweepRange["scale"]) {
  if (given.length !== 1) throw new VfemError("input", `Name one parameter to vary, ${EXAMPLE}.`);
  const [, parameter, ...numbers] =
    /^([^=]*)=([^:]*):([^:]*):([^:]*)$/.exec(given[0])?.map((part) => part.trim()) ?? [];
  try {
    if (!parameter || numbers.includes("")) throw new VfemError("input", `Write NAME=FROM:TO:COUNT, ${EXAMPLE}.`);
    withParameter(problem, parameter, 0);
    const [from, to, count] = numbers.map((text) => evaluateConstant(text, scopeOf(problem)));
    return { parameter, values: sweepValues({ from, to, count, scale }) };
  } catch (error) {
    throw error instanceof VfemError ? new VfemError(error.code, `--vary ${given[0]}: ${error.message}`) : error;
  }
}

function pointLine(parameter: string, point: SweepPoint): string {
  const read = Object.entries(point.outputs).filter(([, value]) => !Number.isNaN(value));
  const figures = read.map(([name, value]) => `${name} = ${outputText(value, 8)}`).join(", ");
  const gaps = remarksAt(point).flatMap(({ kind, title, text }) => (kind === "gap" ? `${title}: ${text}` : []));
  return `${parameter} = ${valueText(point.value)}: ${[figures, ...gaps].filter(Boolean).join("\n  ")}`;
}

function summary(found: Sweep): string[] {
  const { points } = found;
  const solved = points.filter(({ failure }) => failure === undefined).length;
  const steps = points.flatMap((point) => point.steps);
  const ways = new Set(
    steps.map((step) => `${describeAttempt(step)}${step.adapter?.software ? " (in software)" : ""}`),
  );
  const reasons = new Set(steps.map((step) => step.backendReason).filter((text) => !text.endsWith("was asked for.")));
  const remarks = remarksOf(found).filter(({ kind }) => kind !== "gap");
  return [
    `Solved at ${solved} of ${plural(points.length, "value")}${solved > 0 ? `, by ${listOf([...ways])}` : ""}.`,
    ...[...reasons].slice(0, 1).map((reason) => `  ${reason}`),
    ...remarks.map(
      ({ kind, title, where, text }) => `${kind === "warning" ? "Warning: " : ""}${title}, ${where}. ${text}`,
    ),
  ];
}

async function run(args: string[]): Promise<void> {
  const own = { vary: { type: "string", multiple: true }, log: { type: "boolean" }, out: { type: "string" } } as const;
  const flags = { ...SET_FLAG, ...SOLVER_FLAGS, ...own };
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: flags });
  const { out, vary = [], log } = values;
  const ending = extname(out ?? "").toLowerCase();
  if (ending !== "" && ending !== ".csv") throw new VfemError("input", `--out ${out}: a sweep is written as .csv.`);
  const solver = solverOptions(values);
  const loaded = await loadOne("sweep", positionals, values.set);
  const varied = variation(loaded.problem, vary, log ? "log" : "linear");
  if (!hasOutputs(loaded.problem)) console.error('The problem has no "outputs", so some usual ones stand in for them.');

  let written = -Infinity;
  const onPoint = async (point: SweepPoint, soFar: Sweep) => {
    clearProgress();
    console.error(pointLine(soFar.parameter, point));
    // A name with no ending may be that of a pipe, which can be written only once.
    if (out === undefined || ending === "" || performance.now() - written < REWRITE_MS) return;
    await writeOutput(out, sweepCsv(soFar));
    written = performance.now();
  };
  const found = await withProgress(loaded, (running) =>
    sweep(loaded.problem, { ...solver, ...varied, ...running, onPoint }),
  );
  console.error(summary(found).join("\n"));
  if (out === undefined) process.stdout.write(sweepCsv(found));
  else await writeOutput(out, sweepCsv(found));
  if (found.points.every(({ outputs }) => Object.values(outputs).every(Number.isNaN)))
    throw new VfemError("input", `No value of ${found.parameter} gave a number.`);
}

export const command: Command = {
  summary: "solve at many values of a parameter, and tabulate the outputs",
  usage: `Usage: vfem sweep PROBLEM.json --vary NAME=FROM:TO:COUNT [--out FILE.csv] [options]

Solves the problem at each value, starting from the solution at the one before, and writes a row for each: the
parameter and the outputs. A value that fails leaves empty cells, and its reason goes to standard error.
The exit status is 0 unless no value gave a number.

  --vary NAME=FROM:TO:COUNT
        COUNT evenly spaced values of a parameter, both ends among them; the ends may be formulas
  --log
        space the values by equal ratios, as in 1, 10, 100
  --out FILE.csv
        where to write the rows, which fill in as the sweep runs; by default standard output
${SET_USAGE}
${SOLVER_USAGE}`,
  run,
};
