import { type Mesh, nodeCount } from "../../mesh/mesh.ts";
import { estimateNodes } from "../../problem/estimate-mesh.ts";
import type { ProblemProgress, Result } from "../../problem/result.ts";
import type { Problem } from "../../problem/schema.ts";
import { ProblemRunner } from "../../run/runner.ts";
import type { SolverOptions } from "../../solver/report.ts";
import { LIMITS } from "../../support/limits.ts";
import { timedStep } from "../state/timed.ts";
import { type Failure, toFailure } from "./failure.ts";
import { heldMesh, holdMesh } from "./held-mesh.ts";
import { outputs, type Readings } from "./output-task.ts";
import { endRun, type RunStart, startRun } from "./run-tasks.ts";
import type { TaskContext } from "./task.ts";

export interface SolveRequest {
  problem: Problem;
  backend: SolverOptions["backend"];
  preview: boolean;
  /** The mesh that the page holds already, which is not sent again. */
  knownMesh: string | undefined;
  /** With more nodes than this, by estimate or in fact, nothing is solved. */
  mostNodes: number;
}

export interface SolveReply {
  meshId?: string;
  mesh?: Mesh;
  outcome:
    | { solution: Omit<Result, "mesh">; readings: Readings; run?: RunStart }
    | { failure: Failure }
    | { nodes: number };
}

/** A preview that is over sooner reports no progress: nothing would show it, and each report costs the page time. */
const QUIET_MS = 1000;

const runner = new ProblemRunner();

export async function solve(request: SolveRequest, context: TaskContext<ProblemProgress>): Promise<SolveReply> {
  const { problem, backend, preview, knownMesh, mostNodes } = request;
  const nodes = estimateNodes(problem);
  // Past the limits there is nothing to agree to, and the mesher refuses at once.
  if (nodes > mostNodes && nodes <= LIMITS.nodes) return { outcome: { nodes } };
  let mesh: Mesh | undefined;
  const onMesh = (built: Mesh) => {
    mesh = built;
    if (nodeCount(built) > mostNodes) throw new RangeError("The mesh is too large to solve on unasked.");
  };
  let answered = false;
  let outcome: SolveReply["outcome"];
  try {
    const began = performance.now();
    const onProgress = (progress: ProblemProgress) => {
      // A run goes on solving after this task has ended.
      if (!answered && (!preview || performance.now() - began > QUIET_MS)) context.report(progress);
    };
    const options = { signal: context.signal, onProgress, onMesh, backend, preview };
    endRun();
    const begun = timedStep(problem) && (await startRun(runner, problem, options));
    const solved = begun?.solved ?? (await runner.solve({ ...problem, outputs: undefined }, options));
    const { mesh: solvedOn, ...solution } = solved;
    mesh = solvedOn;
    // Only the checks read what is kept, and they never see a preview.
    if (solution.steps.some((step) => !step.verified)) solution.kept = undefined;
    outcome = { solution, readings: begun?.readings ?? (await outputs({ problem, solved }, context)), run: begun?.run };
  } catch (error) {
    context.signal.throwIfAborted();
    if (mesh && nodeCount(mesh) > mostNodes) return { outcome: { nodes: nodeCount(mesh) } };
    outcome = { failure: toFailure(error) };
  }
  answered = true;
  if (!mesh) return { outcome };
  // Random, so that a new worker never repeats an id of the one before it.
  const held = heldMesh();
  const meshId = held?.mesh === mesh ? held.id : String(Math.random());
  holdMesh(meshId, mesh);
  return { meshId, mesh: meshId === knownMesh ? undefined : mesh, outcome };
}
