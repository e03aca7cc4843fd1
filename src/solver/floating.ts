import { solveDense } from "../support/dense.ts";
import { VfemError } from "../support/errors.ts";
import type { Environment } from "./environment.ts";
import { findIslands } from "./islands.ts";
import { type Data, Solver } from "./solver.ts";
import { analyse, type Structure } from "./structure.ts";
import { HELD, type LinearSystem, residual } from "./system.ts";
import { addScaled, maxAbs } from "./vectors.ts";

/** The contrast from which islands are looked for. */
const CONTRAST = 1e9;
/** An island floats if its anchoring is below such a fraction of its stiffness. Mild ones count, since they multiply. */
const FLOATING = [1e-4, 1e-9];
/** Each floating island costs a solve. */
const MOST_ISLANDS = 64;

/** Islands that float together amplify the errors in their balances. Beyond this, the result is refined. */
const TRUSTED_AMPLIFICATION = 100;
const MOST_ROUNDS = 6;

export interface SystemSolver {
  definite: boolean;
  solve(data: Data, start?: () => Float64Array): Promise<Float64Array>;
  solveAll?: Solver["solveAll"];
}

/** The unknowns of each floating island, its stiffest first. */
function floatingIslands(system: LinearSystem, structure: Structure): number[][] {
  // A stiff inclusion can turn as well as shift, which holding one node would not stop.
  const elastic = system.traits.displacement.length === system.matrix.width;
  if (structure.saddle || structure.contrast < CONTRAST || elastic) return [];
  const { islandOf, anchoring, stiffness, stiffest } = findIslands(system, structure);
  const m = system.matrix.width;
  const candidates = FLOATING.map((fraction) =>
    [...anchoring.keys()].filter((k) => anchoring[k] < fraction * stiffness[k]),
  );
  const chosen = candidates.find(({ length }) => length <= MOST_ISLANDS) ?? [];
  const islands = new Map(chosen.map((k) => [k, [stiffest[k]]]));
  for (let u = 0; u < system.fixed.length; u++) {
    const island = islands.get(islandOf[Math.floor(u / m)] * m + (u % m));
    if (island && island[0] !== u && !system.fixed[u]) island.push(u);
  }
  return [...islands.values()];
}

/**
 * A solver for the system. Copper in glass, 1e20 apart, is singular to f64: no method sees the level of a conductor
 * that touches no electrode. So each such island is held at one node, which makes the matrix harmless, and its level
 * is then found from the balance of flux over the whole island, in which its huge inner terms cancel.
 */
export function solverFor(system: LinearSystem, environment: Environment): SystemSolver {
  const structure = environment.memory.structureOf(system);
  const islands = floatingIslands(system, structure);
  const held = islands.length === 0 ? system : { ...system, fixed: system.fixed.slice() };
  for (const [pin] of islands) held.fixed[pin] = HELD;
  const solver = new Solver(held, held === system ? structure : analyse(held), environment);
  if (held === system)
    return { definite: structure.definite, solve: solver.solve.bind(solver), solveAll: solver.solveAll.bind(solver) };

  const zeros = () => new Float64Array(system.load.length);
  const imbalances = (load: Float64Array, x: Float64Array) => {
    const r = residual({ ...system, load }, x, zeros());
    return islands.map((island) => island.reduce((sum, u) => sum + r[u], 0));
  };
  /** The response to raising one island by 1. Solving for the difference keeps the island itself exact. */
  const raise = async (island: number[]) => {
    const raised = zeros();
    for (const u of island) raised[u] = 1;
    const load = residual({ ...system, load: zeros() }, raised, zeros());
    const change = await solver.solve({ load, prescribed: zeros() });
    addScaled(raised, 1, change);
    return { raised, imbalances: imbalances(load, change) };
  };
  const responses: Awaited<ReturnType<typeof raise>>[] = [];
  const solveOnce = async (data: Data) => {
    for (const island of islands.slice(responses.length)) responses.push(await raise(island));
    const x = await solver.solve({ load: data.load, prescribed: data.prescribed });
    const rows = islands.map((_, k) => responses.map((response) => -response.imbalances[k]));
    const levels = solveDense(rows, imbalances(data.load, x));
    for (const [k, level] of levels.entries()) addScaled(x, level, responses[k].raised);
    const amplification = maxAbs(
      solveDense(
        rows,
        rows.map((row, k) => row[k]),
      ),
    );
    return { x, amplification };
  };
  return {
    definite: structure.definite,
    async solve(data) {
      const { x, amplification } = await solveOnce(data);
      if (amplification < TRUSTED_AMPLIFICATION) return x;
      for (let round = 0; round < MOST_ROUNDS; round++) {
        const load = residual({ ...system, load: data.load }, x, zeros());
        const { x: change } = await solveOnce({ load, prescribed: zeros() });
        addScaled(x, 1, change);
        if (maxAbs(change) <= 1e-10 * maxAbs(x)) return x;
      }
      throw new VfemError(
        "convergence",
        "No convergence. Floating regions lie within one another, with coefficients too far apart for double precision.",
      );
    },
  };
}
