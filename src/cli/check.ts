import { parseArgs } from "node:util";
import { errorNorms, NO_EXACT_MODES } from "../check/errors.ts";
import type { Indicator } from "../check/indicator.ts";
import { integrals, type PartIntegral } from "../check/integrals.ts";
import { modeLines } from "../check/mode-lines.ts";
import { indicatorOfAll } from "../check/modes.ts";
import { balanceTable, errorTable, figure, formatTable, integralTable, outputLines, percent } from "../check/tables.ts";
import { findWarnings } from "../check/warnings/warnings.ts";
import { balance } from "../output/balance/balance.ts";
import { notesOf, type Result } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import { chooseStep } from "../problem/step.ts";
import { topicOfRow } from "../problem/topics.ts";
import { solveProblem } from "../run/runner.ts";
import { withNotesOf } from "../support/errors.ts";
import { CHECK_FLAGS, STEP_USAGE, stepOf } from "./check-flags.ts";
import type { Command } from "./command.ts";
import { json, loadOne, writeOutput } from "./files.ts";
import { withProgress } from "./progress.ts";
import { SET_FLAG, SET_USAGE } from "./set-flag.ts";
import { SOLVER_FLAGS, SOLVER_USAGE, solverOptions } from "./solver-flags.ts";
import { adviceOf, NO_WARNINGS } from "./warning-lines.ts";

const describeEstimate = ({ estimate, gradient }: Indicator) =>
  `Estimated error of the gradient: ${figure(estimate)}${gradient > 0 ? `, or ${percent(estimate, gradient)} of it` : ""}`;

const NO_BALANCE = 'A step with "modes" has no sources, and so no balance.';

interface Choices {
  region?: string;
  integrate?: string[];
  out?: string;
}

async function run(args: string[]): Promise<void> {
  const flags = {
    ...SET_FLAG,
    ...SOLVER_FLAGS,
    ...CHECK_FLAGS,
    integrate: { type: "string", multiple: true },
    region: { type: "string" },
  } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: flags });
  const options = solverOptions(values);
  const loaded = await loadOne("check", positionals, values.set);
  const { problem } = loaded;
  const { index: step } = chooseStep(problem, stepOf(values));
  const result = await withProgress(loaded, (running) => solveProblem(problem, { ...options, ...running }));
  await withNotesOf(result.mesh, () => examine(problem, result, step, values));
}

async function examine(problem: Problem, result: Result, step: number, values: Choices): Promise<void> {
  const { step: stated } = chooseStep(problem, step);
  const warnings = findWarnings(problem, result);
  const errors = stated.exact === undefined || stated.modes ? null : await errorNorms(problem, result, { step });
  const onCells = stated.equations.some(({ dimension = result.mesh.d }) => dimension === result.mesh.d);
  const indicator = onCells ? indicatorOfAll(problem, result, step) : null;
  const balances = stated.modes ? {} : balance(problem, result, { step, region: values.region });
  const sums: [string, PartIntegral[]][] = [];
  for (const expression of values.integrate ?? [])
    sums.push([expression, await integrals(problem, result, expression)]);
  const notes = notesOf(result);
  const sections = [
    ...notes,
    ...(problem.outputs ? [outputLines(problem, result.outputs).join("\n")] : []),
    ...warnings.map(
      (warning) =>
        `Warning${problem.steps.length > 1 ? ` on step ${warning.step + 1}` : ""}: ${warning.title}\n  ${warning.text}\n  ${adviceOf(warning)}`,
    ),
    ...(warnings.length === 0 && result.mesh.notes.length === 0 ? [NO_WARNINGS] : []),
    ...(errors
      ? [["Error against the exact solution", formatTable(errorTable(errors)), ...errors.notes].join("\n")]
      : []),
    ...(stated.modes ? [modeLines(result.steps[step]).join("\n"), NO_BALANCE] : []),
    ...(stated.modes && stated.exact !== undefined ? [NO_EXACT_MODES] : []),
    ...(indicator ? [describeEstimate(indicator)] : []),
    ...Object.entries(balances).map(([field, found], row) => {
      const table = balanceTable(field, found, topicOfRow(problem, stated, result.mesh.dim, row).subject);
      return `Balance of ${field}${values.region ? ` in the region ${values.region}` : ""}\n${formatTable(table)}`;
    }),
    ...sums.map(
      ([expression, found]) => `Integrals of ${expression}\n${formatTable(integralTable(found, result.mesh.d))}`,
    ),
  ];
  console.log(sections.join("\n\n"));
  const report = {
    outputs: result.outputs,
    warnings,
    errors,
    indicator: indicator && { estimate: indicator.estimate, gradient: indicator.gradient },
    balance: balances,
    integrals: Object.fromEntries(sums),
    notes,
  };
  if (values.out !== undefined) await writeOutput(values.out, json(report));
}

export const command: Command = {
  summary: "report warnings, errors, the balance of fluxes and integrals",
  usage: `Usage: vfem check PROBLEM.json [options]

Solves the problem, and prints its warnings, its error against "exact", the estimated error, and the flux through each
label beside the sources. Warnings do not change the exit status.

  --integrate EXPRESSION
        also give its integral and mean over each region and boundary; it may use dx(u) and nx; may be repeated
  --region LABEL
        balance this region alone, with the fluxes through its interfaces
  --out FILE.json
        also write the report as JSON
${SET_USAGE}
${STEP_USAGE}
${SOLVER_USAGE}`,
  run,
};
