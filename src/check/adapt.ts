import { type Mesh, nodeCount, range, simplexCount } from "../mesh/mesh.ts";
import { meshOfDegree, toRefine } from "../mesh/quadratic/quadratic.ts";
import { bisect } from "../mesh/refine/bisect.ts";
import { checkSize } from "../mesh/size-limits.ts";
import { adaptedRound, OUTDATED_NOTE } from "../problem/adapted.ts";
import { problemDegree } from "../problem/degrees.ts";
import type { Result } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import { chooseStep, type StepOption, upTo } from "../problem/step.ts";
import { refuseUnsteady } from "../problem/symbolic.ts";
import { validateProblem } from "../problem/validate.ts";
import { ProblemRunner, type RunOptions, solveProblem } from "../run/runner.ts";
import { VfemError } from "../support/errors.ts";
import { plural } from "../support/words.ts";
import { errorNorms } from "./errors.ts";
import type { Indicator } from "./indicator.ts";
import { indicatorOfAll } from "./modes.ts";

export interface AdaptLevel {
  nodes: number;
  /** The indicator's estimate of the H1 error. */
  estimate: number;
  /** The true errors, if there is an exact solution. */
  L2: number | null;
  H1: number | null;
}

export interface AdaptOptions extends Omit<RunOptions, "mesh">, StepOption {
  /** The most nodes that the mesh may have, with those on its edges for quadratic elements. */
  nodes?: number;
  /** The most rounds: 1 by default, and as many as it takes if `nodes` is given. */
  rounds?: number;
  /** Called after each solve with the levels and the problem so far. */
  onLevel?: (progress: Pick<Adaptation, "levels" | "problem">) => void;
}

export interface Adaptation {
  /** The problem with the refinement recorded in `mesh.adapted`. */
  problem: Problem;
  /** The solution on the adapted mesh, up to the step that was adapted to. */
  result: Result;
  /** The mesh that it started from, and the one after each round. */
  levels: AdaptLevel[];
  notes: string[];
}

/** Each round refines the fewest cells that hold this share of the squared error (Dörfler, 1996). */
const BULK = 0.5;
const MOST_ROUNDS = 200;

/** The cells to refine, the worst first. All of them if the solution is too flat to tell: the nodes may miss the data. */
function mark({ cells, estimate, gradient }: Indicator): Uint32Array {
  const order = range(0, cells.length).filter((cell) => cells[cell] >= 0);
  if (!(estimate > 1e-9 * gradient)) return order;
  order.sort((a, b) => cells[b] - cells[a]);
  let count = 0;
  for (let sum = 0; sum < BULK * estimate ** 2; count++) sum += cells[order[count]] ** 2;
  // Cells that tie by symmetry go together.
  while (count < order.length && cells[order[count]] > (1 - 1e-6) * cells[order[count - 1]]) count++;
  return order.subarray(0, count);
}

/** Bisects as many of the marked cells as the budget allows. */
function refineWithin(mesh: Mesh, wanted: Uint32Array, budget: number, degree: number) {
  for (let marked = wanted; marked.length > 0; ) {
    // In ascending order, as the record will replay them.
    const finer = meshOfDegree(bisect(toRefine(mesh, degree), marked.toSorted()).mesh, degree);
    if (nodeCount(finer) <= budget) return { finer, marked, spent: marked !== wanted };
    const room = (budget - nodeCount(mesh)) / (nodeCount(finer) - nodeCount(mesh));
    marked = marked.subarray(0, Math.max(0, Math.floor(0.98 * room * marked.length)));
  }
  return undefined;
}

function checkCounts({ nodes, rounds }: AdaptOptions): void {
  for (const [what, count] of Object.entries({ nodes, rounds })) {
    if (count === undefined || (Number.isInteger(count) && count >= 1)) continue;
    throw new VfemError("input", `The number of ${what} must be a whole number above 0, not ${count}.`);
  }
  checkSize(nodes ?? 0, 0);
}

/** Solves, estimates, marks and bisects, round after round. Labels are kept, and known curves are followed. */
export async function adapt(problem: Problem, options: AdaptOptions = {}): Promise<Adaptation> {
  checkCounts(options);
  const {
    nodes: budget = Infinity,
    rounds = budget < Infinity ? Infinity : 1,
    step: wanted,
    onLevel,
    ...run
  } = options;
  const { index, step } = chooseStep(problem, wanted);
  // The last instant says nothing of where the error was made. Modes are as good as a steady state.
  for (const [k, each] of problem.steps.slice(0, index + 1).entries()) {
    if ("time" in each && each.time) refuseUnsteady(problem, k, "Adapting the mesh");
  }
  const needed = upTo(problem, index);
  const levels: AdaptLevel[] = [];
  const notes: string[] = [];
  // Later steps are not solved, but their degree decides the mesh that the record is replayed on.
  const degree = problemDegree(problem);
  const start = await new ProblemRunner().meshOf(validateProblem(problem), run);
  const { adapted: earlier = [], ...base } = problem.mesh;
  const adapted = start.notes.includes(OUTDATED_NOTE) ? [] : [...earlier];
  let mesh = meshOfDegree({ ...start, notes: start.notes.filter((note) => note !== OUTDATED_NOTE) }, degree);
  let result = await solveProblem(needed, { ...run, mesh });
  const soFar = () => ({ ...problem, mesh: adapted.length > 0 ? { ...base, adapted: [...adapted] } : base });
  for (let spent = false; ; ) {
    const indicator = indicatorOfAll(needed, result, index);
    const { L2 = null, H1 = null } =
      step.exact === undefined || step.modes
        ? {}
        : await errorNorms(needed, result, { signal: run.signal, accuracy: 2e-3 });
    levels.push({ nodes: nodeCount(mesh), estimate: indicator.estimate, L2, H1 });
    onLevel?.({ levels: [...levels], problem: soFar() });
    if (spent || levels.length > rounds) break;
    if (adapted.length >= MOST_ROUNDS) {
      notes.push(`Refinement stopped at the limit of ${MOST_ROUNDS} rounds.`);
      break;
    }
    try {
      const round = refineWithin(mesh, mark(indicator), budget, degree);
      if (!round && levels.length === 1) {
        notes.push(`The mesh has ${plural(nodeCount(mesh), "node")} already, so the budget leaves no room to refine.`);
      }
      if (!round) break;
      result = await solveProblem(needed, { ...run, mesh: round.finer });
      adapted.push(adaptedRound(simplexCount(mesh), round.marked));
      mesh = round.finer;
      spent = round.spent;
    } catch (error) {
      if (!(error instanceof VfemError) || levels.length === 1) throw error;
      notes.push(`Refinement stopped early. ${error.reason}`);
      break;
    }
  }
  if (levels.length > 8 && levels[levels.length - 1].estimate > 0.9 * levels[levels.length - 8].estimate) {
    notes.push(
      "The estimate has stopped falling. The gradient may have no finite norm, as at a point load or where Dirichlet " +
        "values jump, and then refinement goes to that place for ever.",
    );
  }
  return { problem: soFar(), result, levels, notes };
}
