import { directSolver } from "./cpu/direct.ts";
import { krylovSolver } from "./cpu/krylov.ts";
import type { Environment } from "./environment.ts";
import type { InnerSolver } from "./inner.ts";
import { noteRefusal } from "./kernels/program.ts";
import type { Attempt } from "./plan.ts";
import type { LendingSolver } from "./refine.ts";
import { gmresSolver } from "./saddle/gmres-solver.ts";
import type { Structure } from "./structure.ts";
import type { LinearSystem } from "./system.ts";

/** A structure lives as long as its matrix is current, and so do the factors. */
const factored = new WeakMap<Structure, InnerSolver>();

type Perishable = LendingSolver & { isCurrent?(): boolean };

async function iterative(
  attempt: Attempt,
  system: LinearSystem,
  structure: Structure,
  environment: Environment,
): Promise<Perishable> {
  const { accelerator, memory, pace } = environment;
  if (attempt.method === "gmres") return gmresSolver(attempt.preconditioner, system, structure, pace);
  const resident = memory.residentFor(system);
  const multigrid = attempt.preconditioner === "multigrid";
  const setup = { ...attempt, system, structure };
  if (accelerator && attempt.backend === "gpu") {
    const hierarchy = multigrid ? await resident.hierarchyForDevice(system, structure, pace) : undefined;
    return accelerator.innerSolver({ ...setup, hierarchy });
  }
  const hierarchy = multigrid ? await resident.hierarchy(system, structure, pace) : undefined;
  const matrix = await resident.load(system, structure, structure.symmetric);
  const inner = krylovSolver({ ...setup, hierarchy }, matrix);
  return { ...inner, isCurrent: () => resident.matrix === matrix };
}

/** An iteration that sets itself up again whenever another system has taken its place in the kernels' memory. */
async function renewing(setUp: () => Promise<Perishable>): Promise<LendingSolver> {
  let inner = await setUp();
  const isStale = () => inner.isCurrent?.() === false;
  if (!inner.isCurrent) return inner;
  return {
    finest: inner.finest,
    get vectors() {
      return isStale() ? undefined : inner.vectors;
    },
    async solve(r, d, request) {
      if (isStale()) inner = await setUp();
      return inner.solve(r, d, request);
    },
  };
}

async function direct(system: LinearSystem, structure: Structure, { pace }: Environment): Promise<InnerSolver> {
  const inner = factored.get(structure) ?? (await directSolver(system, structure, pace));
  factored.set(structure, inner);
  return inner;
}

/** Sets up the inner solver that an attempt names. */
export async function prepare(
  attempt: Attempt,
  system: LinearSystem,
  structure: Structure,
  environment: Environment,
): Promise<LendingSolver> {
  const inner = await (attempt.method === "direct"
    ? direct(system, structure, environment)
    : renewing(() => iterative(attempt, system, structure, environment)));
  noteRefusal(environment.log.notes);
  return inner;
}
