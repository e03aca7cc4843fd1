import type { Problem } from "../../problem/schema.ts";
import type { SolverOptions } from "../../solver/report.ts";
import { updateAddress } from "../state/keeper.ts";
import { useSolution } from "../state/solution.ts";
import { solveAgain } from "../state/solve-loop.ts";
import { edit } from "../state/work.ts";

/** Takes a backend in this tab, whatever the problem says. The problem, and so its file and its link, stay as they are. */
export function forceBackend(backend: SolverOptions["backend"]): void {
  useSolution.setState({ forcedBackend: backend });
  updateAddress();
  solveAgain();
}

/** Sets one of the problem's own solver options. */
export function choose(key: keyof NonNullable<Problem["solver"]>, value: string | number | undefined): void {
  edit((problem) => {
    const solver = { ...problem.solver, [key]: value === "auto" ? undefined : value };
    return { ...problem, solver: Object.values(solver).some((given) => given !== undefined) ? solver : undefined };
  });
  if (key === "backend" && useSolution.getState().forcedBackend) forceBackend(undefined);
}
