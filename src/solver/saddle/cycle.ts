import type { Pace } from "../../support/pacer.ts";
import { multiply } from "../cpu/products.ts";
import { Resident } from "../cpu/resident.ts";
import { vCycle } from "../cpu/v-cycle.ts";
import { vectorsFor } from "../kernels/arena.ts";
import { analyse } from "../structure.ts";
import type { LinearSystem } from "../system.ts";
import type { LinearMap } from "./gmres.ts";

/** A system's matrix as a map, and one multigrid cycle that nearly undoes it. */
export async function cycleFor(system: LinearSystem, pace: Pace): Promise<{ apply: LinearMap; invert: LinearMap }> {
  const structure = analyse(system);
  const resident = new Resident();
  const hierarchy = await resident.hierarchy(system, structure, pace);
  const matrix = await resident.load(system, structure, structure.symmetric);
  const [from, to] = vectorsFor(matrix, 2, system.load.length);
  const apply: LinearMap = (x, y) => {
    from.set(x);
    multiply(matrix, from, to);
    y.set(to);
  };
  return { apply, invert: vCycle(hierarchy) };
}
