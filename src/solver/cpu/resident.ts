import type { Pace } from "../../support/pacer.ts";
import { Arena } from "../kernels/arena.ts";
import { buildHierarchy, type Hierarchy, roomFor, withFineLevel } from "../multigrid/hierarchy.ts";
import { reduce } from "../reduce.ts";
import type { BlockMatrix, CsrMatrix } from "../sparse.ts";
import type { Structure } from "../structure.ts";
import type { LinearSystem } from "../system.ts";

/**
 * One system after another of the same pattern, in the form and the memory that the kernels work on. Each matrix is
 * written over the one before, and each hierarchy too, so that solving again touches no new memory.
 */
export class Resident {
  /** The matrix in hand. Whatever was made for another must be made again. */
  matrix: BlockMatrix | undefined;
  private arena: Arena | undefined;
  private room: CsrMatrix | undefined;
  private structure: Structure | undefined;

  /** The system's matrix in ordinary form. */
  async load(system: LinearSystem, structure: Structure): Promise<BlockMatrix> {
    if (this.matrix && this.structure === structure) return this.matrix;
    const { start, columns, values } = system.matrix;
    this.arena ??= await Arena.create(roomFor(system.matrix));
    this.room ??= {
      start: this.arena.allocate(Uint32Array, start.length),
      columns: this.arena.allocate(Uint32Array, columns.length),
      values: this.arena.allocate(Float64Array, values.length),
    };
    this.structure = structure;
    this.matrix = reduce(system, structure.pivots, this.room);
    return this.matrix;
  }

  /** Loads the system, and puts it on top of the hierarchy that is kept. */
  async refresh(system: LinearSystem, structure: Structure, kept: Hierarchy): Promise<Hierarchy> {
    return withFineLevel(kept, await this.load(system, structure));
  }

  /** Loads the system, and builds its hierarchy in place of any earlier one. */
  async coarsen(system: LinearSystem, structure: Structure, pace: Pace): Promise<Hierarchy> {
    this.arena?.clear();
    this.room = undefined;
    this.matrix = undefined;
    return buildHierarchy(system, await this.load(system, structure), structure, pace);
  }
}
