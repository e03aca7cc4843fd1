import { Resident } from "./cpu/resident.ts";
import type { Hierarchy } from "./multigrid/hierarchy.ts";
import { type BlockMatrix, rowCount } from "./sparse.ts";
import { analyse, type Structure } from "./structure.ts";
import { type LinearSystem, multiplyDifferences, residual } from "./system.ts";
import { addScaled, dot, maxAbs, sameValues, scale } from "./vectors.ts";

const SOLUTIONS_KEPT = 3;
/** Multigrid's coarse levels are kept while no row of the matrix has changed by more than this fraction. */
const DRIFT = 0.15;

function hasDrifted(old: BlockMatrix, now: BlockMatrix): boolean {
  if (old === now) return false;
  const size = now.width * now.width;
  for (let i = 0, v = 0; i < rowCount(now); i++) {
    let change = 0;
    let whole = 0;
    for (const end = now.start[i + 1] * size; v < end; v++) {
      change += Math.abs(now.values[v] - old.values[v]);
      whole += Math.abs(old.values[v]);
    }
    if (change > DRIFT * whole) return true;
  }
  return false;
}

/** What one solve leaves to the next on the same mesh, so that dragging a slider is quick. It never decides a result. */
export class SolverMemory {
  private pattern: Uint32Array | undefined;
  private unknowns = 0;
  private resident = new Resident();
  private solutions: Float64Array[] = [];
  private multigrid: { system: LinearSystem; hierarchy: Hierarchy } | undefined;

  /** What depends on the matrix and the fixed unknowns alone, and so outlives a change of the data. */
  private analysed: { system: LinearSystem; structure: Structure } | undefined;

  /** The same object for as long as the matrix is, so that a factorization can be keyed on it. */
  structureOf(system: LinearSystem): Structure {
    const kept = this.analysed;
    if (kept?.system.matrix === system.matrix && sameValues(kept.system.fixed, system.fixed)) return kept.structure;
    this.analysed = { system, structure: analyse(system) };
    return this.analysed.structure;
  }

  private follow({ matrix, load }: LinearSystem): void {
    if (this.pattern === matrix.columns && this.unknowns === load.length) return;
    this.pattern = matrix.columns;
    this.unknowns = load.length;
    this.resident = new Resident();
    this.solutions = [];
    this.multigrid = undefined;
  }

  residentFor(system: LinearSystem): Resident {
    this.follow(system);
    return this.resident;
  }

  /** The hierarchy that is kept, if it still suits. If not, it is forgotten. */
  hierarchyFor(system: LinearSystem): Hierarchy | undefined {
    this.follow(system);
    const kept = this.multigrid;
    if (kept && sameValues(kept.system.fixed, system.fixed) && !hasDrifted(kept.system.matrix, system.matrix)) {
      return kept.hierarchy;
    }
    this.multigrid = undefined;
    return undefined;
  }

  forgetHierarchy(): void {
    this.multigrid = undefined;
  }

  keepHierarchy(system: LinearSystem, hierarchy: Hierarchy): void {
    this.multigrid = { system, hierarchy };
  }

  keepSolution(x: Float64Array): void {
    this.solutions = [x, ...this.solutions].slice(0, SOLUTIONS_KEPT);
  }

  /**
   * The best combination of the last solutions: in energy for a definite system, else in residual. Along a slider's
   * path that extrapolates, and after a wild edit it is no worse than starting from nothing.
   */
  firstGuess(system: LinearSystem, definite: boolean): Float64Array {
    this.follow(system);
    const { matrix, fixed, prescribed } = system;
    if (this.solutions.length === 0) return prescribed;
    const x = prescribed.slice();
    const r = residual(system, x, new Float64Array(x.length));
    const basis: { p: Float64Array; q: Float64Array; test: Float64Array; square: number }[] = [];
    for (const solution of this.solutions) {
      const p = solution.slice();
      for (let u = 0; u < p.length; u++) if (fixed[u]) p[u] = 0;
      scale(p, 1 / (maxAbs(p) || 1));
      const q = new Float64Array(p.length);
      multiplyDifferences(matrix, p, q, fixed);
      const test = definite ? p : q;
      const before = dot(test, q);
      for (const earlier of basis) {
        const factor = -dot(earlier.test, q) / earlier.square;
        addScaled(p, factor, earlier.p);
        addScaled(q, factor, earlier.q);
      }
      const square = dot(test, q);
      if (!(square > 1e-14 * before && before > 0 && before < Infinity)) continue;
      basis.push({ p, q, test, square });
      addScaled(x, dot(test, r) / square, p);
    }
    return x;
  }
}
