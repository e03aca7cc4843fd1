import type { Pace } from "../../support/pacer.ts";
import { Arena, addressesOf } from "../kernels/arena.ts";
import { Likeness } from "../multigrid/drift.ts";
import { buildHierarchy, type Hierarchy, roomFor, withFineLevel } from "../multigrid/hierarchy.ts";
import { reduce } from "../reduce.ts";
import { type BlockMatrix, type CsrMatrix, rowCount } from "../sparse.ts";
import type { Structure } from "../structure.ts";
import type { LinearSystem } from "../system.ts";
import { sameValues } from "../vectors.ts";

/** The lower triangle, in the place of the whole matrix. */
function folded(matrix: BlockMatrix): BlockMatrix {
  const { start, columns, values, width: m } = matrix;
  Arena.of(values).kernels.keepLower(...addressesOf(matrix), m * m, rowCount(matrix));
  const count = start[rowCount(matrix)];
  return { ...matrix, columns: columns.subarray(0, count), values: values.subarray(0, count * m * m), lower: true };
}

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
  private multigrid: { hierarchy: Hierarchy; likeness: Likeness; fixed: Uint8Array } | undefined;

  /** The system's matrix in ordinary form: whole, or the `lower` triangle of a symmetric one. */
  async load(system: LinearSystem, structure: Structure, lower = false): Promise<BlockMatrix> {
    if (this.matrix && this.structure === structure) {
      if (lower && !this.matrix.lower) this.matrix = folded(this.matrix);
      if (this.matrix.lower === lower) return this.matrix;
    }
    const { start, columns, values } = system.matrix;
    this.arena ??= await Arena.create(roomFor(system.matrix));
    this.room ??= {
      start: this.arena.allocate(Uint32Array, start.length),
      columns: this.arena.allocate(Uint32Array, columns.length),
      values: this.arena.allocate(Float64Array, values.length),
    };
    this.structure = structure;
    this.matrix = reduce(system, structure.pivots, { ...this.room, lower });
    return this.matrix;
  }

  /** Loads the system for the CPU's cycle. The coarse levels are those of an earlier system, if they still suit. */
  async hierarchy(system: LinearSystem, structure: Structure, pace: Pace): Promise<Hierarchy> {
    const hierarchy = this.suiting(system, structure) ?? (await this.coarsen(system, structure, pace));
    return withFineLevel(hierarchy, await this.load(system, structure, structure.symmetric));
  }

  /** The same for a device. That assembles a symmetric matrix itself, so the fine level may be the earlier system's. */
  async hierarchyForDevice(system: LinearSystem, structure: Structure, pace: Pace): Promise<Hierarchy> {
    const hierarchy = this.suiting(system, structure) ?? (await this.coarsen(system, structure, pace));
    const { matrix } = hierarchy.levels[0];
    if (structure.symmetric && matrix === this.matrix && !matrix.lower) return hierarchy;
    return withFineLevel(hierarchy, await this.load(system, structure));
  }

  private suiting({ matrix, fixed }: LinearSystem, structure: Structure): Hierarchy | undefined {
    const kept = this.multigrid;
    if (kept?.hierarchy.symmetric !== structure.symmetric || !sameValues(kept.fixed, fixed)) return undefined;
    return kept.likeness.holdsFor(matrix, structure) ? kept.hierarchy : undefined;
  }

  private async coarsen(system: LinearSystem, structure: Structure, pace: Pace): Promise<Hierarchy> {
    this.arena?.clear();
    [this.room, this.matrix, this.multigrid] = [undefined, undefined, undefined];
    const hierarchy = await buildHierarchy(system, await this.load(system, structure), structure, pace);
    this.multigrid = { hierarchy, likeness: new Likeness(system.matrix, structure), fixed: system.fixed };
    return hierarchy;
  }
}
