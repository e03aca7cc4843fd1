import { applyOperator } from "../fem/apply.ts";
import { wrongShape } from "../fem/datum.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { meshOfDegree, onNodesOf } from "../mesh/quadratic/quadratic.ts";
import { checkOutputs, Outputs } from "../output/outputs.ts";
import { buildMesh } from "../problem/build-mesh.ts";
import { checkExpressions } from "../problem/check-expressions.ts";
import { problemDegree } from "../problem/degrees.ts";
import { fingerprintOf } from "../problem/equilibrium.ts";
import { meshKey } from "../problem/mesh-key.ts";
import type { ProblemProgress, Result } from "../problem/result.ts";
import { type ApplyStep, fieldsOf, type Problem } from "../problem/schema.ts";
import { scopeOf } from "../problem/scope.ts";
import { operatorOf, ownFields } from "../problem/step-bvp.ts";
import { validateProblem } from "../problem/validate.ts";
import { checkOptions, type SolverOptions } from "../solver/report.ts";
import { sameValues } from "../solver/vectors.ts";
import { at, locate, noted, VfemError, withNotesOf } from "../support/errors.ts";
import { pacer } from "../support/pacer.ts";
import { didYouMean, listOf } from "../support/words.ts";
import type { StepOutcome } from "./driver.ts";
import { StepSolver } from "./step-solver.ts";

/** Solver options given here override those of the problem's `solver`. */
export interface RunOptions extends Omit<SolverOptions, "onProgress"> {
  onProgress?: (progress: ProblemProgress) => void;
  /** Reads the file that a mesh of type `file` names. */
  readFile?: (path: string) => Promise<Uint8Array>;
  /** Called before the steps run, so that the mesh can be shown even if one fails. */
  onMesh?: (mesh: Mesh) => void;
  /** Solve on this mesh instead of the problem's own. */
  mesh?: Mesh;
}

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

async function readMeshFile(path: string, readFile: RunOptions["readFile"]): Promise<Uint8Array | undefined> {
  try {
    return await readFile?.(path);
  } catch (error) {
    throw locate(error, ["mesh", "path"]);
  }
}

/** The keys of a mesh that change one that has been built already. */
const LATER_KEYS: readonly unknown[] = ["extrude", "refine", "labels", "adapted"];

/** If the mesh failed at such a key, as when a rule names a label that the file has lost, the notes that it had by then. */
async function notesBefore(error: unknown, problem: Problem, options: RunOptions): Promise<string[]> {
  if (!(error instanceof VfemError) || !LATER_KEYS.includes(error.details.path?.[1])) return [];
  const base = { ...problem.mesh, extrude: undefined, refine: undefined, labels: undefined, adapted: undefined };
  const mesh = await buildMesh(base, { ...options, scope: scopeOf(problem) }).catch(() => undefined);
  return mesh?.notes ?? [];
}

/** Solves one problem after another, reusing what an edit leaves alone: mesh, pattern, preconditioner, last solution. */
export class ProblemRunner {
  private built: { key: string; file: Uint8Array | undefined; mesh: Mesh } | undefined;
  private solvers: StepSolver[] = [];

  async solve(
    given: Problem,
    { onProgress, readFile, onMesh, mesh: other, ...choices }: RunOptions = {},
  ): Promise<Result> {
    const problem = validateProblem(given);
    const chosen = Object.entries(choices).filter(([, value]) => value !== undefined);
    const solver: SolverOptions = { ...problem.solver, ...Object.fromEntries(chosen) };
    checkOptions(solver);
    onProgress?.({ phase: "mesh", step: 0, iterations: 0, residual: 1 });
    const began = performance.now();
    const before = this.built?.mesh;
    const built = other ?? (await this.meshOf(problem, { readFile, ...choices }));
    const mesh = await withNotesOf(built, () => at(["mesh"], () => meshOfDegree(built, problemDegree(problem))));
    const meshSeconds = other || built === before ? 0 : (performance.now() - began) / 1000;
    return withNotesOf(mesh, () => {
      onMesh?.(mesh);
      return this.solveOn(problem, { mesh, meshSeconds }, solver, onProgress);
    });
  }

  private async solveOn(
    problem: Problem,
    { mesh, meshSeconds }: Pick<Result, "mesh" | "meshSeconds">,
    solver: SolverOptions,
    onProgress: RunOptions["onProgress"],
  ): Promise<Result> {
    const kept: Result["kept"] = [];
    const result: Result = { mesh, fields: {}, steps: [], meshSeconds, outputs: {}, outputNotes: [], kept };
    const pace = pacer(solver.signal);
    checkExpressions(problem, result.mesh.dim);
    checkOutputs(problem, mesh, pace);
    this.solvers = problem.steps.map((_, index) => this.solvers[index] ?? new StepSolver());
    for (const [index, step] of problem.steps.entries()) {
      const options: SolverOptions = {
        ...solver,
        onProgress: onProgress && ((progress) => onProgress({ ...progress, step: index })),
      };
      const { fields, report, equilibrium, modes } = await this.step(problem, index, result, options).catch((error) => {
        throw locate(error, ["steps", index]);
      });
      const byName = (values: Float64Array[]) =>
        Object.fromEntries(fieldsOf(step).map((name, a) => [name, onNodesOf(mesh, values[a])]));
      Object.assign(result.fields, byName(fields));
      if (modes) result.modes = modes.map(byName);
      result.steps.push({ fields: fieldsOf(step), ...report });
      kept.push(equilibrium && { ...equilibrium, fingerprint: fingerprintOf(problem, index, result) });
    }
    const outputs = new Outputs(problem, result, pace);
    for (const name of outputs.names) {
      const { value, note } = await outputs.read(name);
      result.outputs[name] = value;
      if (note) result.outputNotes.push(note);
    }
    return result;
  }

  private async step(problem: Problem, index: number, result: Result, options: SolverOptions): Promise<StepOutcome> {
    const step = problem.steps[index];
    if ("apply" in step) return applyStep(problem, step, index, result, options);
    return this.solvers[index].solve({ problem, index, step, solved: result }, options);
  }

  /** @internal The linear mesh of a valid problem. */
  async meshOf(problem: Problem, { readFile, signal }: RunOptions): Promise<Mesh> {
    const scope = scopeOf(problem);
    try {
      // Only the refinement of an imported mesh depends on the degree.
      const degree = ["file", "embedded"].includes(problem.mesh.type) ? problemDegree(problem) : 1;
      const key = `${degree} ${meshKey(problem.mesh, scope)}`;
      // The same path may hold another mesh by now.
      const file = problem.mesh.type === "file" ? await readMeshFile(problem.mesh.path, readFile) : undefined;
      const { built } = this;
      if (built?.key === key && sameValues(built.file ?? [], file ?? [])) return built.mesh;
      const mesh = await buildMesh(problem.mesh, { scope, readFile: file && (async () => file), signal, degree });
      this.built = { key, file, mesh };
      return mesh;
    } catch (error) {
      throw noted(locate(error, ["mesh"]), await notesBefore(error, problem, { readFile, signal }));
    }
  }
}

/** Checks a problem, builds its mesh, runs its steps and reads its outputs. */
export const solveProblem = (problem: Problem, options?: RunOptions): Promise<Result> =>
  new ProblemRunner().solve(problem, options);
