import { type Mesh, nodeCount } from "../../mesh/mesh.ts";
import { Outputs } from "../../output/outputs.ts";
import { estimateNodes } from "../../problem/estimate-mesh.ts";
import { withParameter } from "../../problem/parameters.ts";
import { notesOf, type Result } from "../../problem/result.ts";
import { fieldsOf, type Problem } from "../../problem/schema.ts";
import { validateProblem } from "../../problem/validate.ts";
import type { FrameOptions } from "../../run/driver.ts";
import { ProblemRunner, type RunOptions } from "../../run/runner.ts";
import { checkOptions } from "../../solver/report.ts";
import { messageOf, VfemError } from "../../support/errors.ts";
import { type Pace, pacer } from "../../support/pacer.ts";
import { plural } from "../../support/words.ts";
import { findWarnings } from "../warnings/warnings.ts";
import { sweptOutputs } from "./stand-ins.ts";
import { failedPoint, type Sweep, type SweepPoint } from "./types.ts";

export interface SweepOptions extends Omit<RunOptions, "preview" | "mesh" | "onMesh" | keyof FrameOptions> {
  parameter: string;
  /** Solved in this order. `sweepValues` spaces them evenly. */
  values: readonly number[];
  /** A value with more unknowns than this, in all steps, is left as a gap. */
  maxUnknowns?: number;
  /** Is given each point as it is found, and the sweep up to it. The sweep waits for a promise. */
  onPoint?: (point: SweepPoint, soFar: Sweep) => unknown;
}

/** What would fail at every value, and so is refused before the first. */
function refuseHopeless(problem: Problem, { parameter, values }: SweepOptions): void {
  withParameter(problem, parameter, 0);
  if (!Array.isArray(values) || values.length === 0 || !values.every(Number.isFinite))
    throw new VfemError("input", 'The option "values" is a list of one or more finite numbers.');
  const endless = problem.steps.findIndex((step) => "solve" in step && step.time && step.time.to === undefined);
  if (endless < 0) return;
  const reason = "A sweep reads the outputs at the end of a run, and this run has no end. Give it one.";
  throw new VfemError("input", reason, { path: ["steps", endless, "time", "to"] });
}

/** Refuses a problem that is too large by its estimate, and gives the same test for its mesh. */
function sizeGuard(problem: Problem, maxUnknowns = Infinity): (mesh: Mesh) => void {
  const fields = problem.steps.flatMap(fieldsOf).length;
  const admit = (nodes: number) => {
    if (nodes * fields <= maxUnknowns) return;
    throw new VfemError("limit", `It has more than the ${plural(maxUnknowns, "unknown")} that this sweep may take.`);
  };
  if (maxUnknowns < Infinity) admit(estimateNodes(problem));
  return (mesh) => admit(nodeCount(mesh));
}

/** With its place in the file, unless that is only the problem's one step. */
const reasonOf = (error: unknown, { steps }: Problem): string =>
  steps.length === 1 ? messageOf(error).replace(/^steps\[0\]: /, "") : messageOf(error);

/** Each output fails by itself, so that a probe which has left the domain does not cost the others. */
async function pointOf(value: number, problem: Problem, result: Result, pace: Pace): Promise<SweepPoint> {
  const outputs = new Outputs(problem, result, pace);
  const warnings = findWarnings(problem, result);
  const point: SweepPoint = { value, outputs: {}, unread: {}, warnings, notes: notesOf(result), steps: result.steps };
  for (const name of outputs.names) {
    try {
      const reading = await outputs.read(name);
      point.outputs[name] = reading.value;
      if (reading.note) point.notes.push(reading.note);
    } catch (error) {
      if (!(error instanceof VfemError)) throw error;
      point.outputs[name] = Number.NaN;
      point.unread[name] = error.reason;
    }
  }
  return point;
}

/**
 * Solves a problem at each of some values of one parameter, and reads its outputs. Every solve is verified, and starts
 * from the last that succeeded if the mesh is the same. A value that fails is a point with a `failure`.
 */
export async function sweep(given: Problem, options: SweepOptions): Promise<Sweep> {
  const { parameter, values, maxUnknowns, onPoint, readFile, onProgress, ...solver } = options;
  const valid = validateProblem(given);
  checkOptions(solver);
  refuseHopeless(valid, options);
  const problem = { ...valid, outputs: sweptOutputs(valid) };
  const found: Sweep = { parameter, outputs: Object.keys(problem.outputs), points: [] };
  const runner = new ProblemRunner();
  const pace = pacer(solver.signal);

  const solveAt = async (value: number) => {
    const varied = withParameter(problem, parameter, value);
    const running = { ...solver, readFile, onProgress, onMesh: sizeGuard(varied, maxUnknowns), preview: false };
    return pointOf(value, varied, await runner.solve({ ...varied, outputs: undefined }, running), pace);
  };
  try {
    for (const value of values) {
      await pace();
      const point = await solveAt(value).catch((error) => {
        solver.signal?.throwIfAborted();
        return failedPoint(value, found.outputs, reasonOf(error, problem));
      });
      found.points.push(point);
      await onPoint?.(point, found);
    }
    return found;
  } finally {
    runner.dispose();
  }
}
