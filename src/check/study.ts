import { type Mesh, simplexCount } from "../mesh/mesh.ts";
import { meshOfDegree, toRefine } from "../mesh/quadratic/quadratic.ts";
import { edgeLengths } from "../mesh/quality.ts";
import type { Refinement } from "../mesh/refine/subdivision.ts";
import { refineUniformly } from "../mesh/refine/uniform.ts";
import { factorial } from "../mesh/simplex.ts";
import { checkSize } from "../mesh/size-limits.ts";
import { problemDegree, stepData, stepDegree } from "../problem/degrees.ts";
import { multipliersOf } from "../problem/flow.ts";
import { notesOf, type Result } from "../problem/result.ts";
import type { Problem, SolveStep } from "../problem/schema.ts";
import { chooseStep, type StepOption, statementOf, unknownsOf, upTo } from "../problem/step.ts";
import { type RunOptions, solveProblem } from "../run/runner.ts";
import { messageOf, VfemError } from "../support/errors.ts";
import { carry } from "./carry.ts";
import { errorNorms, type Norms, normsOf, ofStep } from "./errors.ts";
import { extrapolate } from "./extrapolate.ts";
import { fitOrder, judgeOrders, theoryOf } from "./orders.ts";
import type { Study, StudyLevel } from "./study-types.ts";
import { unresolved } from "./warnings/unresolved.ts";

export interface StudyOptions extends RunOptions, StepOption {
  /** How many meshes, the problem's own being the first. */
  levels?: number;
  /** Called with the study so far after each level. */
  onLevel?: (study: Study) => void;
}

export const DEFAULT_LEVELS = 4;

/** Below this share of the solution, an error says more of the linear solver than of the mesh. */
const NOISE = 1e-9;

function checkLevels(levels: number): void {
  if (Number.isInteger(levels) && levels >= 2) return;
  throw new VfemError("input", `A study needs a whole number of levels, at least 2, not ${levels}.`);
}

/** Refuses at once what would otherwise fail at the last level. A fine mesh has about d! cells a corner. */
function checkFinest(mesh: Mesh, levels: number): void {
  const cells = simplexCount(mesh) * 2 ** (mesh.d * (levels - 1));
  try {
    checkSize((cells / factorial(mesh.d)) * (mesh.quadratic ? 2 ** mesh.d : 1), cells);
  } catch (error) {
    throw new VfemError("limit", `${levels} levels are too many. ${messageOf(error)} Use fewer, or a coarser mesh.`);
  }
}

function difference(problem: Problem, step: SolveStep, coarse: Result, fine: Result, refinement: Refinement): Norms {
  const [from, to] = [coarse, fine].map(({ mesh }) => meshOfDegree(mesh, stepDegree(step)));
  const carried = carry(from, unknownsOf(step, coarse), to, refinement);
  const gaps = unknownsOf(step, fine).map((field, a) => field.map((u, i) => u - carried[a][i]));
  return ofStep(
    problem,
    step,
    fine.mesh,
    gaps.map((gap) => normsOf(fine, gap)),
  );
}

function limitsOf(levels: StudyLevel[], degree: number): Study["outputs"] {
  const series = (name: string) => levels.map(({ outputs = {} }) => outputs[name]);
  return Object.fromEntries(
    Object.keys(levels[0].outputs ?? {}).map((name) => [name, extrapolate(series(name), degree)]),
  );
}

function unsettledNotes(outputs: Study["outputs"]): string[] {
  const names = Object.keys(outputs).filter((name) => outputs[name].limit === null);
  const cause = "It may be infinite, as a stress is at a sharp corner, or be 0, or the meshes may still be too coarse.";
  return names.map((name) => `The output ${name} does not settle as the mesh is refined. ${cause}`);
}

/** Levels that all miss a feature of the data agree with one another, and seem to converge. */
function dataNotes(problem: Problem, index: number, finest: Result): string[] {
  const found = unresolved(problem, statementOf(problem, index, finest));
  return found ? [`${found.title}, even at the finest level. ${found.text}`] : [];
}

/** Solves on the problem's mesh and on uniform refinements of it, and measures how fast the error falls. */
export async function convergenceStudy(problem: Problem, options: StudyOptions = {}): Promise<Study> {
  const { levels: count = DEFAULT_LEVELS, step: wanted, onLevel, onMesh, ...run } = options;
  checkLevels(count);
  const { index, step } = chooseStep(problem, wanted);
  // An output may read any step.
  const needed = problem.outputs ? problem : upTo(problem, index);
  const degree = problemDegree(needed);
  const against = step.exact === undefined ? "next level" : "exact";
  const levels: StudyLevel[] = [];
  const first = (mesh: Mesh) => {
    checkFinest(mesh, count);
    onMesh?.(mesh);
  };
  let result = await solveProblem(needed, { ...run, onMesh: first });
  const theory = theoryOf(step, multipliersOf(needed, step, result.mesh.dim));
  for (;;) {
    const errors =
      against === "exact" ? await errorNorms(needed, result, { step: index, signal: run.signal }) : undefined;
    const { L2 = null, H1 = null, max = null, notes = [] } = errors ?? {};
    const { unknowns } = result.steps[index];
    const level = {
      unknowns,
      h: edgeLengths(result.mesh).longest,
      L2,
      H1,
      max,
      ...(problem.outputs && { outputs: result.outputs }),
    };
    levels.push(level);
    const size = ofStep(
      needed,
      step,
      result.mesh,
      unknownsOf(step, result).map((field) => normsOf(result, field)),
    );
    const orders = { L2: fitOrder(levels, "L2", NOISE * size.L2), H1: fitOrder(levels, "H1", NOISE * size.H1) };
    const outputs = limitsOf(levels, degree);
    const study: Study = { against, levels: levels.map((level) => ({ ...level })), orders, theory, outputs, notes: [] };
    if (levels.length === count) {
      return {
        ...study,
        notes: [
          judgeOrders(study, size, stepData(step, needed)),
          ...unsettledNotes(outputs),
          ...notes,
          ...dataNotes(needed, index, result),
          ...notesOf(result),
        ],
      };
    }
    onLevel?.(study);
    const refinement = refineUniformly(toRefine(result.mesh, degree));
    const finer = await solveProblem(needed, { ...run, mesh: refinement.mesh });
    if (against === "next level") Object.assign(level, difference(needed, step, result, finer, refinement));
    result = finer;
  }
}
