import { extname } from "node:path";
import { parseArgs } from "node:util";
import { modeLines } from "../check/mode-lines.ts";
import { outputLines } from "../check/tables.ts";
import { findWarnings } from "../check/warnings/warnings.ts";
import { matrixMarket, matrixMarketColumn } from "../export/matrix-market.ts";
import { RESULT_ENDINGS, resultFile } from "../export/result-file.ts";
import { historyCsv } from "../export/series.ts";
import type { TimeReport } from "../fem/time/course.ts";
import { nodeCount } from "../mesh/mesh.ts";
import type { Result, StepReport } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import { chooseStep } from "../problem/step.ts";
import { stepBVP } from "../problem/step-bvp.ts";
import { refuseUnsteady } from "../problem/symbolic.ts";
import { solveProblem } from "../run/runner.ts";
import { lastInTime } from "../run/steps.ts";
import { HaltedError } from "../run/time/time-step.ts";
import { describeAttempt } from "../solver/plan.ts";
import { VfemError } from "../support/errors.ts";
import { formatNumber, listOf, plural } from "../support/words.ts";
import type { Command } from "./command.ts";
import { loadOne, writeOutput } from "./files.ts";
import { type Running, withProgress } from "./progress.ts";
import { seriesWriter } from "./series.ts";
import { SET_FLAG, SET_USAGE } from "./set-flag.ts";
import { SOLVER_FLAGS, SOLVER_USAGE, solverOptions } from "./solver-flags.ts";
import { briefWarning } from "./warning-lines.ts";

const ENDINGS = [".json", ...RESULT_ENDINGS, ".pvd", ".mtx"];

/** So many entries of a list become text at a time, so that a large result leaves only short-lived garbage. */
const RUN = 4096;

/** A JSON list of `count` entries, in pieces. */
function* listText(count: number, entry: (k: number) => unknown): Generator<string> {
  yield "[";
  for (let first = 0; first < count; first += RUN) {
    const run: unknown[] = [];
    for (let k = first; k < Math.min(count, first + RUN); k++) run.push(entry(k));
    yield `${first > 0 ? "," : ""}${JSON.stringify(run).slice(1, -1)}`;
  }
  yield "]";
}

function* fieldsJson(key: string, fields: [string, Float64Array][]): Generator<string> {
  yield `,"${key}":{`;
  for (const [a, [name, values]] of fields.entries()) {
    yield `${a > 0 ? "," : ""}${JSON.stringify(name)}:`;
    yield* listText(values.length, (node) => values[node]);
  }
  yield "}";
}

/** The result as JSON, in pieces. NaN, at a node that no equation touches, becomes `null`. */
function* resultJson(result: Result): Generator<string> {
  const { mesh, fields, imaginary, steps, outputs, outputNotes, times, history, modes } = result;
  const { points, dim } = mesh;
  yield '{"points":';
  const run = Array.from({ length: RUN }, () => new Array<number>(dim).fill(Number.NaN));
  yield* listText(nodeCount(mesh), (node) => {
    const point = run[node % RUN];
    for (let k = 0; k < dim; k++) point[k] = points[node * dim + k];
    return point;
  });
  const parts = Object.values(imaginary ?? {});
  yield* fieldsJson(
    "fields",
    Object.entries(fields).filter(([, values]) => !parts.includes(values)),
  );
  if (imaginary) yield* fieldsJson("imaginary", Object.entries(imaginary));
  const lists = (named: Result["fields"]) =>
    Object.fromEntries(Object.entries(named).map(([name, values]) => [name, [...values]]));
  const rest = { steps, outputs, times, history, modes: modes?.map(lists), notes: [...mesh.notes, ...outputNotes] };
  yield `,${JSON.stringify(rest).slice(1)}\n`;
}

function courseLine({ reached, scheme, steps, rejected, shortest, longest, matrices }: TimeReport): string {
  const lengths = [...new Set([shortest, longest].map((length) => formatNumber(length, 3)))].join(" to ");
  const costs = `${rejected} rejected, ${plural(matrices, "matrix", "matrices")}`;
  return `To t = ${formatNumber(reached, 6)} by ${scheme}, in ${plural(steps, "step")} of ${lengths}; ${costs}`;
}

function summary(step: StepReport): string[] {
  const { fields, unknowns, iterations, residual, seconds, adapter, backendReason, notes } = step;
  const device = adapter ? ` (${adapter.name}${adapter.software ? ", in software" : ""})` : "";
  const newton = step.newton ? `${plural(step.newton.length - 1, "Newton step")}, ` : "";
  const figures = `${newton}${plural(iterations, "iteration")}, residual ${residual.toExponential(1)}, ${seconds.toFixed(2)} s`;
  const how =
    step.time?.scheme === "forward-euler"
      ? `; ${seconds.toFixed(2)} s`
      : ` by ${describeAttempt(step)}${device}; ${figures}`;
  return [
    `${fields.join(", ")}: ${plural(unknowns, "unknown")}${how}`,
    ...(step.time ? [`  ${courseLine(step.time)}`] : []),
    ...modeLines(step),
    ...[backendReason, ...notes].filter((note) => !note.endsWith("was asked for.")).map((note) => `  ${note}`),
  ];
}

async function writeSystem(path: string, problem: Problem, result: Result): Promise<void> {
  const last = problem.steps.findLastIndex((step) => "solve" in step);
  const { matrix, rhs } = stepBVP(problem, last, result).assemble();
  await writeOutput(path, matrixMarket(matrix));
  await writeOutput(path.replace(/\.mtx$/i, ".rhs$&"), matrixMarketColumn(rhs));
}

async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...SET_FLAG, ...SOLVER_FLAGS, out: { type: "string" }, history: { type: "string" } },
  });

  const options = solverOptions(values);
  const { out, history } = values;
  const ending = extname(out ?? "").toLowerCase() || ".json";
  if (!ENDINGS.includes(ending))
    throw new VfemError("input", `--out ${out} names no format. The endings are ${listOf(ENDINGS)}.`);
  const loaded = await loadOne("solve", positionals, values.set);
  const { problem } = loaded;
  const isTimed = lastInTime(problem) >= 0;
  if (!isTimed && (ending === ".pvd" || history !== undefined))
    throw new VfemError("input", `${ending === ".pvd" ? "A .pvd series" : "--history"} needs a step with "time".`);
  if (ending === ".mtx") refuseUnsteady(problem, chooseStep(problem).index, "A .mtx file");
  const series = out !== undefined && ending === ".pvd" ? seriesWriter(out, problem) : undefined;

  const write = async (result: Result) => {
    if (history !== undefined) await writeOutput(history, historyCsv(result));
    if (out === undefined) process.stdout.write([...resultJson(result)].join(""));
    else if (series) await series.finish();
    else if (ending === ".json") await writeOutput(out, resultJson(result));
    else if (ending === ".mtx") await writeSystem(out, problem, result);
    else await writeOutput(out, resultFile(result, out));
  };
  const solve = (running: Running) => solveProblem(problem, { ...series?.options, ...options, ...running });
  const result = await withProgress(loaded, solve).catch(async (error) => {
    if (!(error instanceof HaltedError)) throw error;
    const { steps, times = [] } = error.result;
    console.error(
      [...steps.flatMap(summary), `The result has the ${plural(times.length, "frame")} so far.`].join("\n"),
    );
    await write(error.result);
    throw error;
  });
  const warnings = findWarnings(problem, result).map(briefWarning);
  const outputs = [...outputLines(problem, result.outputs), ...result.outputNotes];
  console.error([...result.mesh.notes, ...result.steps.flatMap(summary), ...outputs, ...warnings].join("\n"));
  await write(result);
}

export const command: Command = {
  summary: "solve a problem file",
  usage: `Usage: vfem solve PROBLEM.json [options]

Solves every step of the problem, and reports on standard error how, and with what outputs.
The exit status is 0 only if all were solved.

  --out FILE
        by its ending: .json, .vtu (ParaView), .msh (Gmsh), .csv, or .mtx for the last solve step's
        matrix, with its right-hand side in NAME.rhs.mtx; by default JSON goes to standard output.
        For a step with "time", .pvd writes every frame for ParaView, as NAME-0000.vtu and so on
  --history FILE.csv
        each output at each frame of a step with "time"
${SET_USAGE}
${SOLVER_USAGE}`,
  run,
};
