import { BACKENDS, checkOptions, METHODS, PRECONDITIONERS, type SolverOptions } from "../solver/report.ts";
import { DEFAULT_TOLERANCE } from "../solver/solver.ts";

/** For `parseArgs`, in every command that solves. */
export const SOLVER_FLAGS = {
  backend: { type: "string" },
  method: { type: "string" },
  preconditioner: { type: "string" },
  tolerance: { type: "string" },
  "max-iterations": { type: "string" },
} as const;

export const SOLVER_USAGE = `  --backend ${BACKENDS.join("|")}
        auto takes WebGPU on a hardware adapter, unless the CPU should be quicker
  --method ${METHODS.join("|")}
  --preconditioner ${PRECONDITIONERS.join("|")}
  --tolerance NUMBER
        for the relative residual and error (default ${DEFAULT_TOLERANCE})
  --max-iterations COUNT
        for each method tried`;

export function solverOptions(values: { [Flag in keyof typeof SOLVER_FLAGS]?: string }): SolverOptions {
  const { backend, method, preconditioner, tolerance, "max-iterations": most } = values;
  const number = (text?: string) => (text === undefined ? undefined : Number(text));
  const options = {
    backend,
    method,
    preconditioner,
    tolerance: number(tolerance),
    maxIterations: number(most),
  } as SolverOptions;
  checkOptions(options);
  return options;
}
