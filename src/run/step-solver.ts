import { PreparedSolver } from "../fem/prepared.ts";
import { type SteadyState, solveSteady } from "../fem/steady.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Problem } from "../problem/schema.ts";
import { scopeOf } from "../problem/scope.ts";
import type { Solved } from "../problem/step.ts";
import { stepBVP } from "../problem/step-bvp.ts";
import { needsCalculus } from "../problem/symbolic.ts";
import type { SolverOptions } from "../solver/report.ts";
import { solveNonlinear } from "./nonlinear-step.ts";

/** Solves one step of a problem again and again, each time with the driver for its kind. */
export class StepSolver {
  private readonly solver = new PreparedSolver();
  private last: { key: string; mesh: Mesh; fields: Float64Array[] } | undefined;

  async solve(problem: Problem, index: number, solved: Solved, options: SolverOptions): Promise<SteadyState> {
    const bvp = stepBVP(problem, index, solved);
    if (!bvp.statement.nonlinear) return solveSteady(() => bvp.discretize(), options, this.solver);
    // Only a parameter's move starts from the last solution, and not one in the first guess, which may pick another.
    const step = problem.steps[index];
    const initial = "solve" in step && step.initial;
    const start = Object.entries(scopeOf(problem).parameters ?? {}).filter(([name]) =>
      needsCalculus(initial, [name], problem.definitions),
    );
    const key = JSON.stringify([step, problem.definitions, start]);
    const { mesh } = solved;
    const last = this.last?.key === key && this.last.mesh === mesh ? this.last.fields : undefined;
    const state = await solveNonlinear({ problem, index, solved, last }, options, this.solver);
    this.last = { key, mesh, fields: state.fields };
    return state;
  }
}
