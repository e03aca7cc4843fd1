import { clamp } from "../../support/numbers.ts";
import { DIVERGED, type InnerSolver } from "../inner.ts";
import { addScaled, dot, norm, scale } from "../vectors.ts";

/** y = A x */
export type LinearMap = (x: Float64Array, y: Float64Array) => void;

export interface Preconditioned {
  apply: LinearMap;
  precondition: LinearMap;
  /** 1 / √|pivot| for each unknown, which takes the units out of the residual's norm. */
  weights: Float64Array;
}

/** The basis may hold about this many numbers. A longer one helps with convection, and costs memory. */
const BASIS = { numbers: 2e7, least: 40, most: 200 };

/** A residual this small that so many iterations do not halve has met its rounding. The f64 loop then starts afresh. */
const FLOOR = { below: 1e-6, iterations: 8 };

/** min ‖β e₁ − H y‖ for a Hessenberg matrix that grows a column at a time, by Givens rotations. */
class LeastSquares {
  private readonly triangle: number[][] = [];
  private readonly rotations: { cos: number; sin: number }[] = [];
  private readonly side: number[];

  constructor(beta: number) {
    this.side = [beta];
  }

  /** Gives the least residual with this column added. */
  add(column: number[]): number {
    for (const [i, { cos, sin }] of this.rotations.entries())
      [column[i], column[i + 1]] = [cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]];
    const k = this.rotations.length;
    const length = Math.hypot(column[k], column[k + 1]);
    const [cos, sin] = [column[k] / length, column[k + 1] / length];
    column[k] = length;
    this.rotations.push({ cos, sin });
    this.triangle.push(column);
    this.side.push(-sin * this.side[k]);
    this.side[k] *= cos;
    return Math.abs(this.side[k + 1]);
  }

  solution(): number[] {
    const y = this.side.slice(0, -1);
    for (let k = y.length - 1; k >= 0; k--) {
      y[k] /= this.triangle[k][k];
      for (let i = 0; i < k; i++) y[i] -= this.triangle[k][i] * y[k];
    }
    return y;
  }
}

/**
 * Saad's flexible GMRES, restarted. It keeps the preconditioned directions, so the preconditioner may round as it likes.
 * They are rounded to f32 before they are used, which halves their room and loses nothing.
 */
export function gmres({ apply, precondition, weights }: Preconditioned): InnerSolver {
  const size = weights.length;
  const restart = clamp(Math.floor(BASIS.numbers / size), BASIS.least, BASIS.most);
  const basis = [new Float64Array(size)];
  const directions: Float32Array[] = [];
  const z = new Float64Array(size);

  /** Arnoldi's step: finds direction k and basis vector k + 1, and gives column k of H. */
  const extend = (k: number): number[] => {
    basis[k + 1] ??= new Float64Array(size);
    directions[k] ??= new Float32Array(size);
    const [v, w, direction] = [basis[k], basis[k + 1], directions[k]];
    for (let u = 0; u < size; u++) w[u] = v[u] / weights[u];
    precondition(w, z);
    for (let u = 0; u < size; u++) direction[u] = z[u] / weights[u];
    for (let u = 0; u < size; u++) z[u] = direction[u] * weights[u];
    apply(z, w);
    for (let u = 0; u < size; u++) w[u] *= weights[u];
    const column = basis.slice(0, k + 1).map((earlier) => {
      const along = dot(earlier, w);
      addScaled(w, -along, earlier);
      return along;
    });
    const length = norm(w);
    if (length > 0) scale(w, 1 / length);
    return [...column, length];
  };

  return {
    finest: 1e-12,
    async solve(b, x, { reduction: wanted, maxIterations, record, pace }) {
      x.fill(0);
      z.fill(0);
      let [first, reduction, iterations] = [0, 1, 0];
      const history: number[] = [];
      const atFloor = () => reduction < FLOOR.below && 2 * reduction > history[iterations - 1 - FLOOR.iterations];
      const goOn = () => reduction > wanted && iterations < maxIterations && !atFloor();
      while (goOn()) {
        if (iterations > 0) apply(x, z);
        for (let u = 0; u < size; u++) basis[0][u] = (b[u] - z[u]) * weights[u];
        const beta = norm(basis[0]);
        if (beta === 0) return { iterations, reduction: 0 };
        first ||= beta;
        scale(basis[0], 1 / beta);
        const fit = new LeastSquares(beta);
        for (let k = 0; k < restart && goOn(); k++) {
          reduction = fit.add(extend(k)) / first;
          iterations = history.push(reduction);
          if (!Number.isFinite(reduction)) return { iterations, reduction, failure: DIVERGED };
          record(reduction);
          await pace();
        }
        for (const [k, length] of fit.solution().entries()) {
          const direction = directions[k];
          for (let u = 0; u < size; u++) x[u] += length * direction[u] * weights[u];
        }
      }
      return { iterations, reduction };
    },
  };
}
