import { PreparedSolver } from "../fem/prepared.ts";
import { solveStatement } from "../fem/steady.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { SolveStep } from "../problem/schema.ts";
import { scopeOf } from "../problem/scope.ts";
import { stepBVP } from "../problem/step-bvp.ts";
import { usesName } from "../problem/symbolic.ts";
import type { SolverOptions } from "../solver/report.ts";
import type { Driver, StepOutcome, StepTask } from "./driver.ts";

/** By the key that asks for each. A step with none of these is steady. A page fetches each when it first needs it. */
const DRIVERS: [key: keyof SolveStep, load: () => Promise<Driver>][] = [
  ["modes", async () => (await import("./modes.ts")).modesDriver],
  ["time", async () => (await import("./time/time-step.ts")).solveInTime],
];

/** What a linear, steady step has no use for. They are no mistake, since one edit may make it nonlinear. */
const IDLE_KEYS = ["initial", "ramp"] as const;

/** Solves one step of a problem again and again, each time with the driver for its kind. */
export class StepSolver {
  private readonly solver = new PreparedSolver({ resident: true });
  private last: { key: string; mesh: Mesh; fields: Float64Array[] } | undefined;

  async solve(task: StepTask, options: SolverOptions): Promise<StepOutcome> {
    const load = DRIVERS.find(([key]) => task.step[key])?.[1];
    return load ? (await load())(task, options, this.solver) : this.steady(task, options);
  }

  /** Frees what the step keeps on a WebGPU device. */
  release(): void {
    this.solver.release();
  }

  private async steady(task: StepTask, options: SolverOptions): Promise<StepOutcome> {
    const bvp = stepBVP(task.problem, task.index, task.solved);
    if (bvp.statement.nonlinear) return this.nonlinear(task, options);
    const state = await solveStatement(bvp.statement, options, this.solver);
    for (const key of IDLE_KEYS.filter((key) => task.step[key] !== undefined)) {
      state.report.notes.push(`"${key}" has no effect here: a linear, steady step is solved at once.`);
    }
    return state;
  }

  private async nonlinear({ problem, index, step, solved }: StepTask, options: SolverOptions): Promise<StepOutcome> {
    // Only a parameter's move starts from the last solution, and not one in the first guess, which may pick another.
    const start = Object.entries(scopeOf(problem).parameters ?? {}).filter(([name]) =>
      usesName(step.initial, [name], problem.definitions),
    );
    const key = JSON.stringify([step, problem.definitions, start]);
    const { mesh } = solved;
    const last = this.last?.key === key && this.last.mesh === mesh ? this.last.fields : undefined;
    const { solveNonlinear } = await import("./nonlinear-step.ts");
    const state = await solveNonlinear({ problem, index, solved, last }, options, this.solver);
    // The caller may change its fields, and the first guess can decide which solution Newton finds.
    this.last = { key, mesh, fields: state.fields.map((values) => values.slice()) };
    return state;
  }
}
