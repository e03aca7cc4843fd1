import type { Block } from "../../solver/eigen/blocks.ts";
import type { Pencil } from "../../solver/eigen/pencil.ts";
import { addScaled, dot, maxAbs, scale } from "../../solver/vectors.ts";
import { VfemError } from "../../support/errors.ts";

/*
 * A Hermitian eigenproblem is a symmetric one for the real and the imaginary parts. There each eigenvalue comes twice,
 * with a mode x and with i x.
 */

/** Eigenvalues that agree to this share may belong to one mode. */
const TWINS = 1e-7;
/** Of the vectors that have this share of the most that is new, the first is taken, which keeps the choice repeatable. */
const NEW_ENOUGH = 0.6;
/** K (i x) and i (K x) agree, but for rounding, to this share. */
const ROUNDING = 1e-10;

/** i x, where each node has m unknowns: real parts, and then as many imaginary ones. */
export function timesI(x: Float64Array, m: number): Float64Array {
  const half = m / 2;
  return x.map((_, u) => (u % m < half ? -x[u + half] : x[u - half]));
}

/** Refuses an operator that treats x and i x differently, so that its eigenvalues do not come in pairs. */
export function refuseUnpaired(pencil: Pencil): void {
  const { fixed, matrix } = pencil.system;
  const m = matrix.width;
  const x = Float64Array.from(fixed, (kind, u) => (kind ? 0 : Math.sin(1 + u * u)));
  const pair = [x, timesI(x, m)];
  for (const [image, turned] of [pencil.timesStiffness(pair), pencil.timesMass(pair)]) {
    addScaled(turned, -1, timesI(image, m));
    if (maxAbs(turned) <= ROUNDING * maxAbs(image)) continue;
    const reason = "Complex modes need an equation that is linear in its complex fields.";
    throw new VfemError("input", `${reason} This one takes conj, real or imag of one.`);
  }
}

/** One mode for each pair, with no mode a complex combination of the others. It takes over the vectors. */
export function onePerPair(pencil: Pencil, values: number[], vectors: Block): { values: number[]; vectors: Block } {
  const m = pencil.system.matrix.width;
  /** The square of what is left of each vector beside the modes so far. */
  const left = vectors.map(() => 1);
  const modes: Block = [];
  for (let k = 0; k + 1 < values.length; k += 2) {
    const isTwin = (j: number) => j >= k || Math.abs(values[j] - values[k]) <= TWINS * Math.abs(values[k]);
    const shares = left.slice(0, k + 2).map((share, j) => (isTwin(j) ? share : 0));
    const most = Math.max(...shares);
    const mode = vectors[shares.findIndex((share) => share >= NEW_ENOUGH * most)].slice();
    const [inertia] = pencil.timesMass([mode]);
    const size = Math.sqrt(dot(mode, inertia));
    for (const vector of [mode, inertia]) scale(vector, 1 / size);
    modes.push(mode);
    for (const [direction, weight] of [
      [mode, inertia],
      [timesI(mode, m), timesI(inertia, m)],
    ]) {
      for (const [j, vector] of vectors.entries()) {
        const along = dot(vector, weight);
        addScaled(vector, -along, direction);
        left[j] -= along * along;
      }
    }
  }
  return { values: modes.map((_, k) => values[2 * k]), vectors: modes };
}
