import type { Mesh } from "../mesh/mesh.ts";
import { meshOfDegree } from "../mesh/quadratic/quadratic.ts";
import { buildMesh } from "../problem/build-mesh.ts";
import { realProblem } from "../problem/complex/real-problem.ts";
import { asStated } from "../problem/complex/stated-errors.ts";
import { problemDegree } from "../problem/degrees.ts";
import { meshKey } from "../problem/mesh-key.ts";
import { periodicLabels } from "../problem/periodic.ts";
import { bodyOf } from "../problem/physics.ts";
import type { ProblemProgress, Result } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import { scopeOf } from "../problem/scope.ts";
import { validateProblem } from "../problem/validate.ts";
import { checkOptions, type SolverOptions } from "../solver/report.ts";
import { sameValues } from "../solver/vectors.ts";
import { at, locate, noted, VfemError, withNotesOf } from "../support/errors.ts";
import type { FrameOptions } from "./driver.ts";
import { PreviewRecord } from "./previews.ts";
import type { StepSolver } from "./step-solver.ts";
import { completed, emptyResult, type Setting } from "./steps.ts";
import type { Simulation } from "./time/simulation.ts";

/** Solver options given here override those of the problem's `solver`. */
export interface RunOptions extends Omit<SolverOptions, "onProgress">, FrameOptions {
  onProgress?: (progress: ProblemProgress) => void;
  /** Reads the file that a mesh of type `file` names. */
  readFile?: (path: string) => Promise<Uint8Array>;
  /** Called before the steps run, so that the mesh can be shown even if one fails. */
  onMesh?: (mesh: Mesh) => void;
  /** Solve on this mesh instead of the problem's own. */
  mesh?: Mesh;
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
  private readonly previews = new PreviewRecord();

  async solve(problem: Problem, options: RunOptions = {}): Promise<Result> {
    const setting = await this.settingOf(problem, options);
    setting.solver.preview &&= this.previews.trusts(setting.problem, setting.mesh);
    const result = await withNotesOf(setting.mesh, () => completed(setting, emptyResult(setting))).catch((error) => {
      throw asStated(error, problem);
    });
    this.previews.enter(setting.problem, result);
    return result;
  }

  /** Frees what the runner keeps on a WebGPU device, without waiting for the garbage collector. It can solve again. */
  dispose(): void {
    this.keepSolvers(0);
  }

  /** A step that is not a solve step leaves a hole among the solvers. */
  private keepSolvers(count: number): void {
    for (const solver of this.solvers.splice(count)) solver?.release();
  }

  /** Solves the steps before the last one with `time`, and leaves that one at its start, to be advanced frame by frame. */
  async start(problem: Problem, options: Omit<RunOptions, keyof FrameOptions> = {}): Promise<Simulation> {
    const { Simulation } = await import("./time/simulation.ts");
    const setting = await this.settingOf(problem, options);
    return withNotesOf(setting.mesh, () => Simulation.start(setting, problem)).catch((error) => {
      throw asStated(error, problem);
    });
  }

  private async settingOf(given: Problem, options: RunOptions): Promise<Setting> {
    const { onProgress, readFile, onMesh, mesh: other, onFrame, keepFrames, ...choices } = options;
    const problem = realProblem(validateProblem(given));
    const chosen = Object.entries(choices).filter(([, value]) => value !== undefined);
    const solver: SolverOptions = { ...problem.solver, ...Object.fromEntries(chosen) };
    checkOptions(solver);
    if (typeof keepFrames !== "boolean" && keepFrames !== undefined && !(keepFrames > 0))
      throw new VfemError("input", 'The option "keepFrames" is true, false or a number of bytes.');
    onProgress?.({ phase: "mesh", step: 0, iterations: 0, residual: 1 });
    const began = performance.now();
    const before = this.built?.mesh;
    const built = other ?? (await this.meshOf(problem, { readFile, ...choices }));
    const body = await withNotesOf(built, () => bodyOf(problem, built));
    const mesh = await withNotesOf(built, () => at(["mesh"], () => meshOfDegree(body, problemDegree(problem))));
    const meshSeconds = other || built === before ? 0 : (performance.now() - began) / 1000;
    await withNotesOf(mesh, () => onMesh?.(mesh));
    this.keepSolvers(problem.steps.length);
    return { problem, mesh, meshSeconds, solver, onProgress, onFrame, keepFrames, solvers: this.solvers };
  }

  /** @internal The linear mesh of a valid problem. */
  async meshOf(problem: Problem, { readFile, signal }: RunOptions): Promise<Mesh> {
    const scope = scopeOf(problem);
    try {
      // Only the refinement of an imported mesh depends on the degree.
      const degree = ["file", "embedded"].includes(problem.mesh.type) ? problemDegree(problem) : 1;
      const periodic = periodicLabels(problem);
      const key = `${degree} ${JSON.stringify(periodic)} ${meshKey(problem.mesh, scope)}`;
      // The same path may hold another mesh by now.
      const file = problem.mesh.type === "file" ? await readMeshFile(problem.mesh.path, readFile) : undefined;
      const { built } = this;
      if (built?.key === key && sameValues(built.file ?? [], file ?? [])) return built.mesh;
      const mesh = await buildMesh(problem.mesh, {
        scope,
        readFile: file && (async () => file),
        signal,
        degree,
        periodic,
      });
      this.built = { key, file, mesh };
      return mesh;
    } catch (error) {
      throw noted(locate(error, ["mesh"]), await notesBefore(error, problem, { readFile, signal }));
    }
  }
}

/** Checks a problem, builds its mesh, runs its steps and reads its outputs. */
export function solveProblem(problem: Problem, options?: RunOptions): Promise<Result> {
  const runner = new ProblemRunner();
  return runner.solve(problem, options).finally(() => runner.dispose());
}
