import { refuseMechanism } from "../solver/cpu/direct.ts";
import { SingularMatrixError } from "../solver/direct/factorize.ts";
import type { Environment } from "../solver/environment.ts";
import { type SystemSolver, solverFor } from "../solver/floating.ts";
import type { Data } from "../solver/solver.ts";
import type { LinearSystem } from "../solver/system.ts";
import { maxAbs } from "../solver/vectors.ts";
import { VfemError } from "../support/errors.ts";
import { checkAnchors, floatingOf, type Unanchored } from "./anchors.ts";
import type { Discretization } from "./discretize.ts";
import { type NeumannSolve, neumannSolver } from "./neumann.ts";
import { describeUnknown } from "./pieces.ts";

/** One matrix, and the means to solve with it. */
export interface PreparedSystem {
  discretization: Discretization;
  system: LinearSystem;
  unanchored: Unanchored;
  solve: NeumannSolve;
  solveAll?: SystemSolver["solveAll"];
}

export function refuseOverflow(values: Float64Array): void {
  if (Number.isFinite(maxAbs(values))) return;
  throw new VfemError("input", "The system overflows double precision. Use units that bring the data nearer to 1.");
}

/** The same work, but a singular matrix is reported by the field and the place that it leaves open. */
export function explaining<T>(discretization: Discretization, work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    if (!(error instanceof SingularMatrixError)) throw error;
    const place = describeUnknown(discretization, error.unknown);
    throw new VfemError(
      "singular",
      `The problem is singular: its equations do not determine ${place}. Look for a missing condition or term.`,
    );
  });
}

/** Refuses a system if nothing holds its solution in place, and otherwise gives it the solver that it needs. */
export async function prepareSystem(
  discretization: Discretization,
  system: LinearSystem,
  environment: Environment,
): Promise<PreparedSystem> {
  const { memory } = environment;
  const unanchored = checkAnchors(system, discretization);
  const prepared = { discretization, system, unanchored };
  if (floatingOf(unanchored).length > 0) {
    return { ...prepared, solve: neumannSolver(system, discretization, unanchored, environment) };
  }
  if (unanchored.hinged) await explaining(discretization, refuseMechanism(system, environment));
  const solver = solverFor(system, environment);
  const solve = async (data: Data) => {
    const { load, prescribed, guess } = data;
    const remembered = () => memory.firstGuess({ ...system, load, prescribed }, solver.definite);
    const x = await solver.solve(data, guess ? undefined : remembered);
    if (!guess) memory.keepSolution(x);
    return { x, load };
  };
  return { ...prepared, solve, solveAll: solver.solveAll };
}
