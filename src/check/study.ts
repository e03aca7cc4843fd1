import { type Mesh, simplexCount } from "../mesh/mesh.ts";
import { meshOfDegree, toRefine } from "../mesh/quadratic/quadratic.ts";
import { edgeLengths } from "../mesh/quality.ts";
import type { Refinement } from "../mesh/refine/subdivision.ts";
import { refineUniformly } from "../mesh/refine/uniform.ts";
import { factorial } from "../mesh/simplex.ts";
import { checkSize } from "../mesh/size-limits.ts";
import { realProblem } from "../problem/complex/real-problem.ts";
import { problemDegree, stepData, stepDegree } from "../problem/degrees.ts";
import { multipliersOf } from "../problem/flow.ts";
import { notesOf, type Result } from "../problem/result.ts";
import type { Problem, SolveStep } from "../problem/schema.ts";
import { chooseStep, type StepOption, statementOf, unknownsOf, upTo } from "../problem/step.ts";
import { type RunOptions, solveProblem } from "../run/runner.ts";
import { messageOf, VfemError } from "../support/errors.ts";
import { refuseUnknownChoice } from "../support/options.ts";
import { carry } from "./carry.ts";
import { errorNorms, type Norms, normsOf, ofStep } from "./errors.ts";
import { extrapolate } from "./extrapolate.ts";
import { eigenvalueLimits, judgeEigenvalues } from "./modes.ts";
import { fitOrder, judgeOrders, theoryOf } from "./orders.ts";
import {
  choosesSteps,
  inEqualSteps,
  judgeTimeOrders,
  keepingPace,
  orderOfScheme,
  paceNotes,
  timedStep,
} from "./study-time.ts";
import type { Study, StudyLevel } from "./study-types.ts";
import { unresolved } from "./warnings/unresolved.ts";

export interface StudyOptions extends RunOptions, StepOption {
  /** How many levels, the problem's own being the first. */
  levels?: number;
  /** What to halve from level to level: the cells, which is the default, or the steps in time on the problem's mesh. */
  refine?: Study["refined"];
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

function difference(problem: Problem, step: SolveStep, coarse: Result, fine: Result, refinement?: Refinement): Norms {
  const [from, to] = [coarse, fine].map(({ mesh }) => meshOfDegree(mesh, stepDegree(step)));
  const before = unknownsOf(step, coarse);
  const carried = refinement ? carry(from, before, to, refinement) : before;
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

function unsettledNotes({ outputs, refined }: Study): string[] {
  const names = Object.keys(outputs).filter((name) => outputs[name].limit === null);
  const cause = {
    space:
      "the mesh is refined. It may be infinite, as a stress is at a sharp corner, or be 0, or the meshes may still be too coarse.",
    time: "the steps are shortened. It may be 0, or the steps may still be too long.",
  }[refined];
  return names.map((name) => `The output ${name} does not settle as ${cause}`);
}

/** Levels that all miss a feature of the data agree with one another, and seem to converge. */
function dataNotes(problem: Problem, index: number, finest: Result): string[] {
  const found = unresolved(problem, statementOf(problem, index, finest));
  return found ? [`${found.title}, even at the finest level. ${found.text}`] : [];
}

/** A level without its norms. */
function levelOf(problem: Problem, index: number, result: Result, refined: Study["refined"]): StudyLevel {
  const { unknowns, eigenvalues } = result.steps[index];
  const time = result.steps.slice(0, index + 1).findLast((report) => report.time)?.time;
  return {
    unknowns,
    h: time && refined === "time" ? time.longest : edgeLengths(result.mesh).longest,
    ...(time && { steps: time.steps }),
    L2: null,
    H1: null,
    max: null,
    ...(eigenvalues && { eigenvalues }),
    ...(problem.outputs && { outputs: result.outputs }),
  };
}

function verdictOf(study: Study, size: Norms, problem: Problem, step: SolveStep): string[] {
  if (step.modes) return judgeEigenvalues(study, step.modes.near !== undefined);
  if (study.refined === "time") return [judgeTimeOrders(study, size)];
  return [judgeOrders(study, size, stepData(step, problem)), ...paceNotes(study)];
}

/**
 * Solves on the problem's mesh and on uniform refinements of it, or with ever shorter steps in time, and measures how
 * fast the error falls.
 */
export async function convergenceStudy(stated: Problem, options: StudyOptions = {}): Promise<Study> {
  const problem = realProblem(stated);
  const { levels: count = DEFAULT_LEVELS, refine: refined = "space", step: wanted, onLevel, onMesh, ...run } = options;
  checkLevels(count);
  refuseUnknownChoice("refinement", refined, ["space", "time"]);
  const { index, step } = chooseStep(problem, wanted);
  // An output may read any step.
  let needed = stated.outputs ? stated : upTo(stated, index);
  const degree = problemDegree(needed);
  const order = refined === "time" ? orderOfScheme(timedStep(needed, index).scheme) : undefined;
  if (order) needed = inEqualSteps(needed, 1, choosesSteps(needed) ? await solveProblem(needed, run) : undefined);
  // In time, the difference from the next level leaves out the error of the mesh, which would hide that of the steps.
  const against = step.exact === undefined || order || step.modes ? "next level" : "exact";
  const levels: StudyLevel[] = [];
  const first = (mesh: Mesh) => {
    if (!order) checkFinest(mesh, count);
    onMesh?.(mesh);
  };
  let result = await solveProblem(needed, { ...run, onMesh: first });
  const theory = order ? { L2: order, H1: order } : theoryOf(step, multipliersOf(problem, step, result.mesh.dim));
  for (;;) {
    const errors =
      against === "exact" ? await errorNorms(needed, result, { step: index, signal: run.signal }) : undefined;
    const { L2 = null, H1 = null, max = null, notes = [] } = errors ?? {};
    const level = { ...levelOf(problem, index, result, refined), L2, H1, max };
    levels.push(level);
    const size = ofStep(
      problem,
      step,
      result.mesh,
      unknownsOf(step, result).map((field) => normsOf(result, field)),
    );
    const study: Study = {
      refined,
      against,
      levels: levels.map((level) => ({ ...level })),
      orders: { L2: fitOrder(levels, "L2", NOISE * size.L2), H1: fitOrder(levels, "H1", NOISE * size.H1) },
      theory,
      outputs: limitsOf(levels, degree),
      ...(step.modes && { eigenvalues: eigenvalueLimits(levels, degree) }),
      notes: [],
    };
    if (levels.length === count) {
      const doubts = [...unsettledNotes(study), ...notes, ...dataNotes(problem, index, result), ...notesOf(result)];
      return { ...study, notes: [...verdictOf(study, size, problem, step), ...doubts] };
    }
    onLevel?.(study);
    const refinement = order ? undefined : refineUniformly(toRefine(result.mesh, degree));
    needed = order ? inEqualSteps(needed, 2) : keepingPace(needed, theory.L2);
    const finer = await solveProblem(needed, { ...run, mesh: refinement?.mesh ?? result.mesh });
    // A mode of a multiple eigenvalue is another on each mesh, so modes are judged by their eigenvalues alone.
    if (against === "next level" && !step.modes)
      Object.assign(level, difference(problem, step, result, finer, refinement));
    result = finer;
  }
}
