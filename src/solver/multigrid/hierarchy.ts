import type { Pace } from "../../support/pacer.ts";
import { Arena, OutOfRoom } from "../kernels/arena.ts";
import { Modes } from "../modes.ts";
import { type BlockMatrix, rowCount } from "../sparse.ts";
import type { Structure } from "../structure.ts";
import type { LinearSystem } from "../system.ts";
import { aggregate, strongCouplings } from "./aggregate.ts";
import { type InverseFactors, inverseFactors } from "./coarsest.ts";
import { galerkin } from "./galerkin.ts";
import { type Level, levelOf } from "./level.ts";
import { atCorners, linearProlongation, tidied } from "./linear-level.ts";
import { type NearNullSpace, orthogonalise, smoothProlongation } from "./prolongation.ts";
import { upwind } from "./upwind.ts";

export interface Transfer {
  prolongation: BlockMatrix;
  /** The nodes of the level below. The prolongation's transpose restricts to them. */
  count: number;
}

/** A load and a solution on one level. */
export interface Vectors {
  b: Float64Array;
  x: Float64Array;
}

/**
 * Smoothed aggregation multigrid, in one arena. `transfers[l]` joins `levels[l]` to the next level, or at last to the
 * coarsest.
 */
export interface Hierarchy {
  /** If not, levels with strong convection hold upwinded matrices. */
  symmetric: boolean;
  levels: Level[];
  transfers: Transfer[];
  coarsest: InverseFactors;
  /**
   * For the CPU's cycle: the vectors below each transfer, with more where that level is worth a second visit, and the
   * vector between the two factors.
   */
  scratch: { below: (Vectors & { again?: Vectors })[]; between: Float64Array };
}

/** A coupling is strong from this share of the strongest at its ends. */
const THRESHOLD = 0.25;
/** A level that would keep more than this share of its nodes is aggregated along all couplings instead. */
const STAGNANT = 0.6;
/** A dense solve of this size costs less than one more level. */
const COARSEST_UNKNOWNS = 120;
/** From the third level on, one with at most this share of the numbers above it is visited twice, at little cost. */
const CHEAP = 0.3;
/** What the iterations may want of the arena afterwards, in vectors. */
const WORK_VECTORS = 11;

/** The bytes that a matrix, its hierarchy and a Krylov method usually fit into. */
export const roomFor = ({ start, columns, values, width }: BlockMatrix): number =>
  5 * (columns.byteLength + values.byteLength) + 8 * 2 * WORK_VECTORS * start.length * width + 2 ** 20;

function nearNullSpace(system: LinearSystem, arena: Arena): NearNullSpace {
  const { fixed, matrix } = system;
  if (matrix.width === 1) {
    const values = arena.allocate(Float64Array, fixed.length);
    for (let u = 0; u < fixed.length; u++) values[u] = fixed[u] ? 0 : 1;
    return { count: 1, values };
  }
  const modes = new Modes(system);
  const values = arena.filled(Float64Array, fixed.length * modes.count, 0);
  for (let i = 0, u = 0; u < fixed.length; i++) {
    for (let a = 0; a < matrix.width; a++, u++) if (!fixed[u]) modes.at(i, a, values, u * modes.count);
  }
  return { count: modes.count, values };
}

const fineLevel = (matrix: BlockMatrix, symmetric: boolean, arena: Arena): Level =>
  levelOf(symmetric ? matrix : (upwind(matrix)?.stable ?? matrix), arena);

/** One step down: the prolongation for a symmetric matrix, and the near null space below, which replaces `modes`. */
function coarsen(level: Level, modes: NearNullSpace, arena: Arena) {
  const strong = strongCouplings(level, THRESHOLD);
  // A conductor that has shrunk to one node has no strong coupling, yet its neighbours follow it.
  let aggregates = aggregate(level, strong, true);
  if (aggregates.count > STAGNANT * rowCount(level.matrix)) aggregates = aggregate(level, strong.fill(1), false);
  const coarseModes = orthogonalise(aggregates, level.matrix.width, modes);
  const prolongation = smoothProlongation(level, strong, aggregates, modes);
  arena.free(strong, aggregates.aggregateOf, modes.values);
  return { count: aggregates.count, coarseModes, prolongation };
}

async function buildIn(
  arena: Arena,
  system: LinearSystem,
  fine: BlockMatrix,
  { symmetric, definite }: Structure,
  pace: Pace,
): Promise<Hierarchy> {
  const levels: Level[] = [];
  const transfers: Transfer[] = [];
  const sizes: number[] = [];
  let modes = nearNullSpace(system, arena);
  let matrix = fine;
  const descend = (level: Level, prolongation: BlockMatrix, count: number) => {
    levels.push(level);
    transfers.push({ prolongation, count });
    sizes.push(count * prolongation.width);
    return galerkin(level.matrix, prolongation, count);
  };
  const { linear } = system.traits;
  if (linear) {
    const prolongation = linearProlongation(linear, system.fixed, fine.width, arena);
    const untidy = descend(fineLevel(fine, symmetric, arena), prolongation, linear.vertices.length);
    matrix = tidied(untidy, linear, system.fixed);
    modes = atCorners(modes, linear, fine.width);
    await pace();
  }
  while (levels.length === 0 || rowCount(matrix) * matrix.width > COARSEST_UNKNOWNS) {
    const split = symmetric ? undefined : upwind(matrix);
    const guide = split && levelOf(split.symmetric, arena);
    const level = levelOf(split?.stable ?? matrix, arena);
    const { count, coarseModes, prolongation } = coarsen(guide ?? level, modes, arena);
    if (guide) arena.free(...guide.allocated);
    await pace();
    matrix = descend(level, prolongation, count);
    modes = coarseModes;
    await pace();
  }
  const { forward, backward } = inverseFactors(matrix, !definite);
  const coarsest = { forward: arena.adoptMatrix(forward), backward: arena.adoptMatrix(backward) };
  const vector = (size: number) => arena.allocate(Float64Array, size);
  const vectors = (size: number) => ({ b: vector(size), x: vector(size) });
  const isCheap = (l: number) =>
    l >= 2 && l < levels.length && levels[l].matrix.values.length <= CHEAP * levels[l - 1].matrix.values.length;
  // Only for a definite matrix is a cycle sure to converge, and so to gain from being repeated.
  const below = sizes.map((size, l) => ({
    ...vectors(size),
    again: definite && isCheap(l + 1) ? vectors(size) : undefined,
  }));
  const scratch = { below, between: vector(sizes[sizes.length - 1]) };
  arena.require(8 * WORK_VECTORS * system.fixed.length + (symmetric ? 0 : fine.values.byteLength));
  return { symmetric, levels, transfers, coarsest, scratch };
}

/**
 * Coarsens `fine`, the system's matrix in ordinary form, until a dense solve is cheap. Quadratic elements first go down
 * to linear ones: aggregation reads couplings by their sign, which means nothing for a quadratic basis. The hierarchy
 * goes into the matrix's arena if it has one with enough room, and otherwise into a new one.
 */
export async function buildHierarchy(
  system: LinearSystem,
  fine: BlockMatrix,
  structure: Structure,
  pace: Pace,
): Promise<Hierarchy> {
  for (let arena = Arena.holding(fine.values) ?? (await Arena.create(roomFor(fine))); ; arena = await arena.larger()) {
    try {
      return await buildIn(arena, system, fine, structure, pace);
    } catch (error) {
      if (!(error instanceof OutOfRoom)) throw error;
    }
  }
}

/** The hierarchy under a slightly different matrix. The one that is given changes with it. */
export function withFineLevel(hierarchy: Hierarchy, fine: BlockMatrix): Hierarchy {
  const { levels, symmetric } = hierarchy;
  if (levels[0].matrix === fine) return hierarchy;
  const arena = Arena.of(levels[0].own);
  arena.free(...levels[0].allocated.splice(0));
  levels[0] = fineLevel(fine, symmetric, arena);
  return { ...hierarchy };
}
