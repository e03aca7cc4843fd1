import type { Statement } from "../../fem/statement.ts";
import { type Mesh, nodeCount, range, simplexCount } from "../../mesh/mesh.ts";
import { meshOfDegree, toRefine } from "../../mesh/quadratic/quadratic.ts";
import { bisect } from "../../mesh/refine/bisect.ts";
import { adaptedRound, OUTDATED_NOTE } from "../../problem/adapted.ts";
import { problemDegree } from "../../problem/degrees.ts";
import type { Problem } from "../../problem/schema.ts";
import { chooseStep, type StepOption, statementOf, upTo } from "../../problem/step.ts";
import { validateProblem } from "../../problem/validate.ts";
import { ProblemRunner, type RunOptions, solveProblem } from "../../run/runner.ts";
import { withNotesOf } from "../../support/errors.ts";
import { pacer } from "../../support/pacer.ts";
import { alignedMap } from "./align.ts";
import { type Miscount, miscountsOf } from "./miscount.ts";

/** Refinement may add this many nodes by default, which keeps the solve within seconds. */
export const ADDED_NODES = 30_000;
const MOST_ROUNDS = 100;
/** Each round cuts the fewest cells that hold this share of a datum's error. */
const BULK = 0.8;
/** The aim is this share of the error that gets a warning, so that a small edit does not bring the warning back. */
const MARGIN = 0.5;
/** And no more than this share in the wrong cells, so that errors have not merely cancelled. */
const MOST_MISPLACED = 0.05;
/** The solution is as sharp as a smooth peak in the data, so the nodes must follow that too: to this share of it. */
const MOST_BETWEEN_NODES = 0.15;

/** A jump that costs less than this lies on the grid lines already. */
const ROUNDING = 1e-8;

export interface ResolveOptions extends Omit<RunOptions, "mesh">, StepOption {
  /** The most nodes that the mesh may have. */
  nodes?: number;
  rounds?: number;
}

/** The readings of a datum whose errors call for smaller cells. */
function shortfalls(miscount: Miscount): Miscount[] {
  const { severity, misplaced, jumps, formula } = miscount;
  if (severity > MARGIN || (misplaced > MOST_MISPLACED && !formula.heldDegree)) return [miscount];
  if (jumps) return [];
  const atNodes = miscount.readBy("interpolated");
  return atNodes.misplaced > MOST_BETWEEN_NODES ? [atNodes] : [];
}

/** The cells that hold the worst simplices of a datum, which may be their faces. */
function cellsToCut({ formula: { mesh, support }, members, errors }: Miscount): Uint32Array {
  const order = range(0, members.length).sort((a, b) => errors[b] - errors[a]);
  const wanted = BULK * errors.reduce((sum, error) => sum + error, 0);
  let count = 0;
  for (let sum = 0; sum < wanted; count++) sum += errors[order[count]];
  const worst = order.subarray(0, count).map((k) => members[k]);
  if (support.dimension === mesh.d) return worst;
  const corners = (dimension: number, s: number) =>
    mesh.simplices[dimension].subarray(s * (dimension + 1), (s + 1) * (dimension + 1));
  const marks = new Uint8Array(nodeCount(mesh));
  for (const s of worst) for (const node of corners(support.dimension, s)) marks[node] = 1;
  const marked = (cell: number) => corners(mesh.d, cell).reduce((sum, node) => sum + marks[node], 0);
  return range(0, simplexCount(mesh)).filter((cell) => marked(cell) > support.dimension);
}

/** The problem with one step's data read by quadrature. */
function withQuadrature(problem: Problem, index: number): Problem {
  return { ...problem, steps: problem.steps.with(index, { ...chooseStep(problem, index).step, data: "quadrature" }) };
}

async function statementOn(problem: Problem, index: number, mesh: Mesh, run: RunOptions): Promise<Statement> {
  const { fields } = index > 0 ? await solveProblem(upTo(problem, index - 1), { ...run, mesh }) : { fields: {} };
  return withNotesOf(mesh, () => statementOf(problem, index, { mesh, fields }));
}

async function aligned(problem: Problem, index: number, run: RunOptions): Promise<Problem> {
  if (problem.mesh.type !== "box") return problem;
  const mesh = meshOfDegree(await new ProblemRunner().meshOf(problem, run), problemDegree(problem));
  const statement = await statementOn(problem, index, mesh, run);
  const needed = miscountsOf(statement).some(({ misplaced, jumps }) => jumps && misplaced > ROUNDING);
  const map = needed && alignedMap(problem, statement);
  return map ? { ...problem, mesh: { ...problem.mesh, map } } : problem;
}

/**
 * Has a step's data read by quadrature, puts a box's grid lines on their jumps, and bisects the cells that still
 * miscount them, within a budget. The step itself is never solved. The refinement is recorded as that of `adapt` is.
 */
export async function resolveData(given: Problem, options: ResolveOptions = {}): Promise<Problem> {
  const { step: wanted, nodes, rounds = MOST_ROUNDS, ...run } = options;
  const { index } = chooseStep(given, wanted);
  const problem = await aligned(validateProblem(withQuadrature(given, index)), index, run);
  const degree = problemDegree(problem);
  const pace = pacer(run.signal);
  const start = await new ProblemRunner().meshOf(problem, run);
  const adapted = start.notes.includes(OUTDATED_NOTE) ? [] : [...(problem.mesh.adapted ?? [])];
  let mesh: Mesh = meshOfDegree(start, degree);
  const budget = nodes ?? nodeCount(mesh) + ADDED_NODES;
  for (let round = 0; round < rounds; round++) {
    await pace();
    const miscounts = miscountsOf(await statementOn(problem, index, mesh, run)).flatMap(shortfalls);
    // In ascending order, as the record will replay them.
    const marked = Uint32Array.from(new Set(miscounts.flatMap((miscount) => [...cellsToCut(miscount)]))).sort();
    if (marked.length === 0) break;
    const finer = meshOfDegree(bisect(toRefine(mesh, degree), marked).mesh, degree);
    if (nodeCount(finer) > budget) break;
    adapted.push(adaptedRound(simplexCount(mesh), marked));
    mesh = finer;
  }
  return adapted.length > 0 ? { ...problem, mesh: { ...problem.mesh, adapted } } : problem;
}
