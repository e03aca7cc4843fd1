import { applyOperator } from "../fem/apply.ts";
import { wrongShape } from "../fem/datum.ts";
import { checkOutputs, Outputs } from "../output/outputs.ts";
import { checkExpressions } from "../problem/check-expressions.ts";
import type { Frame, ProblemProgress, Result } from "../problem/result.ts";
import type { ApplyStep, Problem } from "../problem/schema.ts";
import { scopeOf } from "../problem/scope.ts";
import { operatorOf, ownFields } from "../problem/step-bvp.ts";
import type { SolverOptions } from "../solver/report.ts";
import { locate, VfemError } from "../support/errors.ts";
import { pacer } from "../support/pacer.ts";
import { didYouMean, listOf } from "../support/words.ts";
import type { FrameOptions, StepOutcome } from "./driver.ts";
import { withOutcome } from "./outcome.ts";
import { StepSolver } from "./step-solver.ts";

function applyStep(problem: Problem, step: ApplyStep, index: number, result: Result, options: SolverOptions) {
  const fields = ownFields(problem, result);
  const path = ["steps", index];
  if (step.to.length !== step.apply.length)
    throw wrongShape([...path, "to"], step.to.length, `${step.apply.length}, as "apply" has`);
  const known = Object.keys(fields);
  const inputs = step.to.map((name, k) => {
    if (known.includes(name)) return fields[name];
    const reason = `No earlier step gives the field "${name}".${didYouMean(name, known)}`;
    throw new VfemError("input", known.length ? `${reason} There are ${listOf(known)}.` : reason, {
      path: [...path, "to", k],
    });
  });
  return applyOperator(operatorOf(step.operator), result.mesh, inputs, { ...options, ...scopeOf(problem), fields }, [
    ...path,
    "operator",
  ]);
}

/** The index of the last step with `time`, or −1. */
export const lastInTime = ({ steps }: Problem): number => steps.findLastIndex((step) => "solve" in step && step.time);

/** A valid problem on its mesh, and how to solve it. */
export interface Setting extends FrameOptions, Pick<Result, "mesh" | "meshSeconds"> {
  problem: Problem;
  solver: SolverOptions;
  onProgress?: (progress: ProblemProgress) => void;
  /** By step, what earlier solves have left. It is filled in as needed. */
  solvers: StepSolver[];
}

export const optionsOf = ({ solver, onProgress }: Setting, step: number): SolverOptions => ({
  ...solver,
  onProgress: onProgress && ((progress) => onProgress({ ...progress, step })),
});

function solveStep(setting: Setting, index: number, solved: Result): Promise<StepOutcome> {
  const { problem, solvers, onProgress } = setting;
  const step = problem.steps[index];
  const options = optionsOf(setting, index);
  if ("apply" in step) return applyStep(problem, step, index, solved, options);
  const wanted: FrameOptions = index === lastInTime(problem) ? setting : {};
  const onFrame = (frame: Frame) => {
    onProgress?.({ phase: "iterate", step: index, iterations: 0, residual: 0, time: frame.time });
    return wanted.onFrame?.(frame);
  };
  solvers[index] ??= new StepSolver();
  return solvers[index].solve({ problem, index, step, solved, onFrame, keepFrames: wanted.keepFrames }, options);
}

/** The result of no steps. It refuses the mistakes that can be found before any time is spent. */
export function emptyResult({ problem, mesh, meshSeconds, solver }: Setting): Result {
  checkExpressions(problem, mesh.dim);
  checkOutputs(problem, mesh, pacer(solver.signal));
  return { mesh, fields: {}, steps: [], meshSeconds, outputs: {}, outputNotes: [], kept: [] };
}

/** Solves the steps that a result lacks, up to but not including `end`. */
export async function solveUpTo(setting: Setting, start: Result, end: number): Promise<Result> {
  let result = start;
  for (let index = result.steps.length; index < end; index++) {
    try {
      result = withOutcome(result, setting.problem, index, await solveStep(setting, index, result));
    } catch (error) {
      throw locate(error, ["steps", index]);
    }
  }
  return result;
}

/** Solves the steps that a result lacks, and reads the outputs. */
export async function completed(setting: Setting, start: Result): Promise<Result> {
  const { problem, solver } = setting;
  const result: Result = { ...(await solveUpTo(setting, start, problem.steps.length)), outputs: {}, outputNotes: [] };
  const outputs = new Outputs(problem, result, pacer(solver.signal));
  for (const name of outputs.names) {
    const { value, note } = await outputs.read(name);
    result.outputs[name] = value;
    if (note) result.outputNotes.push(note);
  }
  return result;
}
