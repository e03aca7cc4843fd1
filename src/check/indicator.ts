import { simplexCount } from "../mesh/mesh.ts";
import { linearMesh, onNodesOf } from "../mesh/quadratic/quadratic.ts";
import { realProblem } from "../problem/complex/real-problem.ts";
import { multipliersOf } from "../problem/flow.ts";
import type { Problem } from "../problem/schema.ts";
import {
  chooseStep,
  equationIndices,
  type Solved,
  type StepOption,
  statementOf,
  topDimension,
  unknownsOf,
} from "../problem/step.ts";
import { VfemError } from "../support/errors.ts";
import { recoverByAveraging } from "./recovery/averaging.ts";
import { fansOf } from "./recovery/fans.ts";
import { recoverByPatches } from "./recovery/patches.ts";

export interface Indicator {
  /** For each cell, the estimated L2 norm there of the error in the gradient; NaN where there is no equation. */
  cells: Float64Array;
  /** The root of the sum of their squares: an estimate of the H1 error. */
  estimate: number;
  /** The L2 norm of the computed gradient, to divide by. */
  gradient: number;
}

/**
 * The indicator of Zienkiewicz and Zhu (1987): the distance between the computed gradient, which jumps from cell to cell,
 * and a continuous one recovered from it, which is nearer the truth. It needs no exact solution.
 */
export function errorIndicator(stated: Problem, solved: Solved, options: StepOption = {}): Indicator {
  const problem = realProblem(stated);
  const { index, step } = chooseStep(problem, options.step);
  const statement = statementOf(problem, index, solved);
  const { mesh, degrees } = statement;
  if (topDimension(statement) < mesh.d)
    throw new VfemError("input", "The error indicator needs an equation on the cells.");
  const equationOf = equationIndices(statement, mesh.d);
  const fans = fansOf(statement, equationOf);
  const tally = { squares: new Float64Array(simplexCount(mesh)), gradient: 0, equationOf };
  const fields = unknownsOf(step, solved);
  // A pressure need have no gradient, and at a corner has none. The error of the velocity's bounds its own.
  const multipliers = multipliersOf(problem, step, mesh.dim);
  const [linear, quadratic] = [1, 2].map((degree) =>
    fields.filter((_, a) => degrees[a] === degree && !multipliers.includes(step.solve[a])),
  );
  const corners = linearMesh(mesh);
  if (linear.length > 0)
    recoverByAveraging(
      corners,
      fans,
      linear.map((values) => onNodesOf(corners, values)),
      tally,
    );
  if (quadratic.length > 0) recoverByPatches(mesh, fans, quadratic, tally);
  return {
    cells: tally.squares.map((square, cell) => (equationOf[cell] < 0 ? Number.NaN : Math.sqrt(square))),
    estimate: Math.sqrt(tally.squares.reduce((sum, square) => sum + square, 0)),
    gradient: Math.sqrt(tally.gradient),
  };
}
