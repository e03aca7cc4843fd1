import type { Pace } from "../../support/pacer.ts";
import { Modes } from "../modes.ts";
import { type BlockMatrix, rowCount } from "../sparse.ts";
import type { Structure } from "../structure.ts";
import type { LinearSystem } from "../system.ts";
import { aggregate, strongCouplings } from "./aggregate.ts";
import { product, transpose } from "./algebra.ts";
import { type InverseFactors, inverseFactors } from "./coarsest.ts";
import { type Level, levelOf } from "./level.ts";
import { atCorners, linearProlongation, tidied } from "./linear-level.ts";
import { type NearNullSpace, smoothProlongation, tentativeProlongation } from "./prolongation.ts";
import { upwind } from "./upwind.ts";

export interface Transfer {
  prolongation: BlockMatrix;
  restriction: BlockMatrix;
}

/** Smoothed aggregation multigrid. `transfers[l]` joins `levels[l]` to the next level, or at last to the coarsest. */
export interface Hierarchy {
  /** If not, levels with strong convection hold upwinded matrices. */
  symmetric: boolean;
  levels: Level[];
  transfers: Transfer[];
  coarsest: InverseFactors;
}

/** A coupling is strong from this share of the strongest at its ends. */
const THRESHOLD = 0.25;
/** A dense solve of this size costs less than one more level. */
const COARSEST_UNKNOWNS = 120;

function nearNullSpace(system: LinearSystem): NearNullSpace {
  const { fixed, matrix } = system;
  const modes = new Modes(system);
  const values = new Float64Array(fixed.length * modes.count);
  for (let i = 0, u = 0; u < fixed.length; i++) {
    for (let a = 0; a < matrix.width; a++, u++) if (!fixed[u]) modes.at(i, a, values, u * modes.count);
  }
  return { count: modes.count, values };
}

const fineLevel = (matrix: BlockMatrix, symmetric: boolean): Level =>
  levelOf(symmetric ? matrix : (upwind(matrix)?.stable ?? matrix));

/** One step down: the prolongation for a symmetric matrix, and the near null space of the level below. */
function coarsen(level: Level, modes: NearNullSpace) {
  const { start, width: m } = level.matrix;
  const strong = strongCouplings(level, THRESHOLD);
  // A conductor that has shrunk to one node has no strong coupling, yet its neighbours follow it.
  let aggregates = aggregate(level.matrix, strong, (i) => start[i + 1] - start[i] > 1);
  if (aggregates.count > 0.6 * rowCount(level.matrix))
    aggregates = aggregate(level.matrix, strong.fill(1), () => false);
  const { count } = aggregates;
  const { tentative, coarseModes } = tentativeProlongation(aggregates, m, modes);
  return { count, coarseModes, prolongation: smoothProlongation(level, strong, tentative, count) };
}

/**
 * Coarsens `fine`, the system's matrix in ordinary form, until a dense solve is cheap. Quadratic elements first go down
 * to linear ones: aggregation reads couplings by their sign, which means nothing for a quadratic basis.
 */
export async function buildHierarchy(
  system: LinearSystem,
  fine: BlockMatrix,
  { symmetric, definite }: Structure,
  pace: Pace,
): Promise<Hierarchy> {
  const levels: Level[] = [];
  const transfers: Transfer[] = [];
  let modes = nearNullSpace(system);
  let matrix = fine;
  const descend = (level: Level, prolongation: BlockMatrix, count: number) => {
    const restriction = transpose(prolongation, count);
    levels.push(level);
    transfers.push({ prolongation, restriction });
    return product(restriction, product(level.matrix, prolongation, count), count, true);
  };
  const { linear } = system.traits;
  if (linear) {
    const prolongation = linearProlongation(linear, system.fixed, fine.width);
    matrix = descend(fineLevel(fine, symmetric), prolongation, linear.vertices.length);
    matrix = tidied(matrix, linear, system.fixed);
    modes = atCorners(modes, linear, fine.width);
    await pace();
  }
  while (levels.length === 0 || rowCount(matrix) * matrix.width > COARSEST_UNKNOWNS) {
    const split = symmetric ? undefined : upwind(matrix);
    const level = levelOf(split?.stable ?? matrix);
    const { count, coarseModes, prolongation } = coarsen(split ? levelOf(split.symmetric) : level, modes);
    await pace();
    matrix = descend(level, prolongation, count);
    modes = coarseModes;
    await pace();
  }
  return { symmetric, levels, transfers, coarsest: inverseFactors(matrix, !definite) };
}

/** The hierarchy under a slightly different matrix. */
export function withFineLevel(hierarchy: Hierarchy, fine: BlockMatrix): Hierarchy {
  if (hierarchy.levels[0].matrix === fine) return hierarchy;
  return { ...hierarchy, levels: hierarchy.levels.with(0, fineLevel(fine, hierarchy.symmetric)) };
}
