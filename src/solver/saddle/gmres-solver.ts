import type { Pace } from "../../support/pacer.ts";
import type { InnerSolver } from "../inner.ts";
import type { Preconditioner } from "../report.ts";
import type { Structure } from "../structure.ts";
import { type LinearSystem, multiplyDifferences } from "../system.ts";
import { blockPreconditioned } from "./block-preconditioner.ts";
import { cycleFor } from "./cycle.ts";
import { gmres, type LinearMap } from "./gmres.ts";

/** GMRES under any of the preconditioners. */
export async function gmresSolver(
  preconditioner: Preconditioner,
  system: LinearSystem,
  structure: Structure,
  pace: Pace,
): Promise<InnerSolver> {
  if (preconditioner === "block") return gmres(await blockPreconditioned(system, structure, pace));
  const { pivots } = structure;
  const weights = pivots.map((pivot) => 1 / Math.sqrt(Math.abs(pivot)));
  if (preconditioner === "multigrid") {
    const { apply, invert } = await cycleFor(system, pace);
    return gmres({ apply, precondition: invert, weights });
  }
  const precondition: LinearMap = (r, z) => {
    for (let u = 0; u < z.length; u++) z[u] = preconditioner === "jacobi" ? r[u] / pivots[u] : r[u];
  };
  return gmres({ apply: (x, y) => multiplyDifferences(system.matrix, x, y, system.fixed), precondition, weights });
}
