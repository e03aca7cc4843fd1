import { Resident } from "./cpu/resident.ts";
import { vectorsFor } from "./kernels/arena.ts";
import { analyse, type Structure } from "./structure.ts";
import { type LinearSystem, multiplyDifferences, residual } from "./system.ts";
import { addScaled, dot, maxAbs, sameValues } from "./vectors.ts";

const SOLUTIONS_KEPT = 3;

/** p = factor · x, with 0 for the fixed unknowns. */
function scaleFree(x: Float64Array, factor: number, fixed: Uint8Array, p: Float64Array): void {
  for (let u = 0; u < p.length; u++) p[u] = fixed[u] ? 0 : factor * x[u];
}

/** What one solve leaves to the next on the same mesh, so that dragging a slider is quick. It never decides a result. */
export class SolverMemory {
  private pattern: Uint32Array | undefined;
  private unknowns = 0;
  private resident = new Resident();
  private solutions: Float64Array[] = [];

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
  }

  residentFor(system: LinearSystem): Resident {
    this.follow(system);
    return this.resident;
  }

  keepSolution(x: Float64Array): void {
    this.solutions = [x, ...this.solutions.filter((kept) => kept !== x)].slice(0, SOLUTIONS_KEPT);
  }

  /**
   * The best combination of the last solutions: in energy for a definite system, else in residual. Along a slider's
   * path that extrapolates, and after a wild edit it is no worse than starting from nothing. The array is new.
   */
  firstGuess(system: LinearSystem, definite: boolean): Float64Array {
    this.follow(system);
    const { matrix, fixed, prescribed } = system;
    const x = prescribed.slice();
    if (this.solutions.length === 0) return x;
    const [r, ...scratch] = vectorsFor(this.resident.matrix ?? matrix, 1 + 2 * this.solutions.length, x.length);
    residual(system, x, r);
    const basis: { p: Float64Array; q: Float64Array; test: Float64Array; square: number }[] = [];
    for (const solution of this.solutions) {
      const [p, q] = scratch.slice(2 * basis.length);
      scaleFree(solution, 1 / (maxAbs(solution) || 1), fixed, p);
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
